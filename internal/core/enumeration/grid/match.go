package grid

import (
	"math/bits"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/kernel"
)

// A matcher joins one partition. The sets of the other side go in a Bloom filter and a hash table,
// which the copies look up.
type matcher struct {
	filter      kernel.Filter
	survivors   []kernel.Record
	heads, next []int32 // from 1
	pairs       [][2]kernel.Tag
	warmth      int32 // the sum of loads that only warm the cache
}

func (t *table) matchAll() bool {
	for k := range 1 << t.bits {
		if !t.match(k) {
			return false
		}
	}
	return t.examinePairs()
}

// match collects the pairs of one partition that share a cell.
func (t *table) match(k int) bool {
	copies, known := t.copies.blocks(k), uint(t.bits)
	survivors := t.survivors[:0]
	for at := range t.stream.blocks(k) {
		survivors = append(survivors, t.stream.block(k, at)...)
	}
	resetFilter(&t.filter, 2*len(survivors), known)
	t.Kernel.Mark(&t.filter, survivors)
	slotBits := uint(bits.Len(uint(len(survivors)))) + 1
	t.survivors, t.heads, t.next = survivors, kernel.Resized(t.heads, 1<<slotBits), kernel.Resized(t.next, len(survivors))
	clear(t.heads)
	for at, r := range survivors {
		head := &t.heads[r.Hash<<known>>(64-slotBits)]
		t.next[at], *head = *head, int32(at+1)
	}
	var buffer kernel.Block
	for at := range copies {
		gap, looked := int32(t.gap.Load()), 0
		for _, r := range buffer[:t.Kernel.Keep(&t.filter, t.copies.block(k, at), buffer[:])] {
			for link := t.heads[r.Hash<<known>>(64-slotBits)]; link != 0; link = t.next[link-1] {
				other := survivors[link-1]
				if looked++; other.Hash == r.Hash && other.Tag.Cost()+r.Tag.Cost() <= gap {
					if t.pairs = append(t.pairs, [2]kernel.Tag{r.Tag, other.Tag}); len(t.pairs) == kernel.BlockRecords && !t.examinePairs() {
						return false
					}
				}
			}
		}
		if !t.spend(filterTicks*kernel.BlockRecords + probeTicks*looked) {
			return false
		}
	}
	return true
}

// examinePairs offers the sets of the pairs that fit the rooms, and forgets the pairs.
func (t *table) examinePairs() bool {
	own, other := t.sides[t.copied], t.sides[1-t.copied]
	as, bs, cs, ds := own[0].vectors, own[1].vectors, other[0].vectors, other[1].vectors
	pairs, room := t.pairs, &t.Room
	var sum int32
	for _, p := range pairs { // these loads do not wait for each other, so their cache misses overlap
		sum += as[p[0].ID(0)][0] + bs[p[0].ID(1)][0] + cs[p[1].ID(0)][0] + ds[p[1].ID(1)][0]
	}
	t.warmth, t.pairs = t.warmth+sum, pairs[:0]
	for _, p := range pairs {
		a, b, c, d := &as[p[0].ID(0)], &bs[p[0].ID(1)], &cs[p[1].ID(0)], &ds[p[1].ID(1)]
		var over int32
		for lane := 0; lane <= Lanes-4 && over >= 0; lane += 4 {
			over = (room[lane] - a[lane] - b[lane] - c[lane] - d[lane]) | (room[lane+1] - a[lane+1] - b[lane+1] - c[lane+1] - d[lane+1]) |
				(room[lane+2] - a[lane+2] - b[lane+2] - c[lane+2] - d[lane+2]) | (room[lane+3] - a[lane+3] - b[lane+3] - c[lane+3] - d[lane+3])
		}
		if over < 0 {
			continue
		}
		var items []int
		for half := range 2 {
			items = other[half].appendItems(own[half].appendItems(items, p[0].ID(half)), p[1].ID(half))
		}
		if t.offer(items); t.ended.Load() {
			return false
		}
	}
	return t.spend(pairTicks * len(pairs))
}

// resetFilter empties a filter, for some number of hashes that have their top bits in common.
func resetFilter(f *kernel.Filter, hashes int, known uint) {
	wordBits := uint(max(bits.Len(uint(hashes/4)), 1)) // one or two in a hundred of other hashes then pass
	if cap(f.Words) < 1<<wordBits {
		f.Words = roomFor[uint64](1 << wordBits)
	}
	f.Words, f.Shift = f.Words[:1<<wordBits], uint64(64-known-wordBits)
	clear(f.Words)
}
