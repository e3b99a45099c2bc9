package kernel

import (
	"math"
	"slices"
)

// WindowLanes is the number of knapsacks that one Knapsacks holds.
const WindowLanes = 16

// Knapsacks are rows on 0-1 items, one in each lane. A budget's room is used by the items that are
// taken, and a demand's, which is its surplus, by those that are left out.
type Knapsacks struct {
	Weights [][WindowLanes]uint16 // by item; none is above MostWindowWeight
	Others  [2][WindowLanes]int16 // by an item's value: -1 in the lanes whose room that value does not use

	// Rooms has one more than the room that is left, for each number of free items. Fits brings it up to date.
	Rooms [][WindowLanes]int32

	Spare [][WindowLanes]uint16 // scratch, one for each free item
}

const (
	// NoRoom is what Fits returns if some room is below 0.
	NoRoom = -1
	// MostWindowItems are free, so that their weights fit 16 bits together.
	MostWindowItems  = 64
	MostWindowWeight = 1023
	// With fewer items than pairsFrom, the window is closed too often for a rough count to pay.
	pairsFrom = 10
)

func fitsGo(k *Knapsacks, items []int, values []int64, free int) (taken, leftOut int) {
	for at := len(items) - 1; at >= free; at-- {
		for lane, weight := range k.Weights[items[at]] {
			k.Rooms[at][lane] = k.Rooms[at+1][lane] - int32(int16(weight)&^k.Others[values[items[at]]][lane])
		}
	}
	if slices.Min(k.Rooms[free][:]) <= 0 {
		return NoRoom, NoRoom
	}
	leastOfLanes := func(count func(weights []int, room int) int) (taken, leftOut int) {
		most, weights := [2]int{free, free}, make([]int, free)
		for lane, room := range k.Rooms[free] {
			for at, j := range items[:free] {
				weights[at] = int(k.Weights[j][lane])
			}
			value := 1 + k.Others[1][lane]
			most[value] = min(most[value], count(weights, int(min(room, math.MaxUint16))-1))
		}
		return most[1], most[0]
	}
	if taken, leftOut = leastOfLanes(countByPairs); free >= pairsFrom && taken+leftOut > free {
		return taken, leftOut
	}
	return leastOfLanes(countBySorting)
}

// countByPairs returns a number of weights that are sure to fit, or more than there are if all do. The lighter of each
// pair go in first and then the others; any number of either kind can be chosen at no more than that kind's mean.
func countByPairs(weights []int, room int) int {
	pairs, light, heavy := len(weights)/2, 1, 1+len(weights)%2*weights[len(weights)-1]
	for p, weight := range weights[:pairs] {
		light, heavy = light+min(weight, weights[pairs+p]), heavy+max(weight, weights[pairs+p])
	}
	return pairs*min(room, light)/light + (len(weights)-pairs)*max(room-light, 0)/heavy
}

func countBySorting(weights []int, room int) int {
	slices.Sort(weights)
	for count, weight := range weights {
		if room -= weight; room < 0 {
			return count
		}
	}
	return len(weights)
}
