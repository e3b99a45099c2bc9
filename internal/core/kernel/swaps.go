package kernel

import "math"

// A Swaps table scores every swap of a tabu search: an item is dropped and a candidate is added. A row's weights
// are bytes, and a swap's excess over it is max(0, added − dropped − room + debt). The score is twice the
// sum of the excesses, plus the bases of the two items.
//
// As 2 max(0, x) = |x| + x, the inner loop is a sum of absolute differences: one instruction for 32 rows.
type Swaps struct {
	Groups int // of GroupRows rows

	// By row, padded with 0 to a multiple of SwapRows.
	Room, Debt []uint8 // at most one of the two is above 0
	Levels     []uint8 // scratch

	Items []uint8 // each item's weights, padded likewise
	Drops []Drop

	Candidates []uint64 // their weights, group after group, in the order of Slot
	Stride     int      // candidates in a group, a multiple of Lanes
	Bases      []int32  // by candidate, as keys; the length is a multiple of Lanes, up to Stride

	Keys  []int32 // drop after drop, each with one for each base
	Least []int32 // by drop
}

// A Drop is the item whose weights begin at Items[Start].
type Drop struct{ Start, Base int32 }

// The layout of a Swaps table. A key is a score times 2^SwapShift, plus the candidate's number.
const (
	GroupRows = 8
	SwapRows  = 32
	SwapShift = 8
)

// Slot returns where a candidate lies in a group. The even ones of each eight come first.
func Slot(candidate int) int { return candidate&^7 | candidate&1<<2 | candidate&7>>1 }

// The base of a candidate must include the sum of its weights.
func swapsGo(t *Swaps) {
	for k, drop := range t.Drops {
		offset := drop.Base
		for i, weight := range t.Items[drop.Start:][:len(t.Room)] {
			level := max(min(int32(weight)+int32(t.Room[i]), math.MaxUint8)-int32(t.Debt[i]), 0)
			t.Levels[i], offset = uint8(level), offset+2*max(int32(t.Debt[i])-int32(weight), 0)-level
		}
		keys, least := t.Keys[k*len(t.Bases):], int32(math.MaxInt32)
		for c, base := range t.Bases {
			score := offset
			for group := range t.Groups {
				weights := t.Candidates[group*t.Stride+Slot(c)]
				for _, level := range t.Levels[group*GroupRows:][:GroupRows] {
					difference := int32(weights&math.MaxUint8) - int32(level)
					score, weights = score+max(difference, -difference), weights>>8
				}
			}
			keys[c] = score<<SwapShift + base
			least = min(least, keys[c])
		}
		t.Least[k] = least
	}
}
