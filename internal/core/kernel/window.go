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

	Medians [WindowLanes]int16 // a weight below its lane's is light

	Rests []Rest // by the number of free items; Fits brings them up to date

	Spare [][WindowLanes]uint16 // scratch, one for each free item
}

// A Rest is what the fixed items leave. Its sums wrap round while more than MostWindowItems are free.
type Rest struct {
	Rooms              [WindowLanes]int32  // plus 1
	Lights, Light, All [WindowLanes]uint16 // the number of the free items that are light, their weight, and that of all
}

// Free adds an item to the rest, or with a sign of -1 takes it out.
func (r *Rest) Free(k *Knapsacks, item, sign int) {
	for lane, weight := range k.Weights[item] {
		if r.All[lane] += uint16(sign) * weight; int16(weight) < k.Medians[lane] {
			r.Lights[lane], r.Light[lane] = r.Lights[lane]+uint16(sign), r.Light[lane]+uint16(sign)*weight
		}
	}
}

const (
	// NoRoom is what Fits returns if some room is below 0.
	NoRoom = -1
	// MostWindowItems are free.
	MostWindowItems = 64
	// MostWindowWeight is such that their weights fit 16 bits together.
	MostWindowWeight = 1023
)

func fitsGo(k *Knapsacks, items []int, values []int64, free int, rough bool) (taken, leftOut int) {
	for at := len(items) - 1; at >= free; at-- {
		k.Rests[at] = k.Rests[at+1]
		k.Rests[at].Free(k, items[at], -1)
		for lane, weight := range k.Weights[items[at]] {
			k.Rests[at].Rooms[lane] -= int32(int16(weight) &^ k.Others[values[items[at]]][lane])
		}
	}
	rest := &k.Rests[free]
	if slices.Min(rest.Rooms[:]) <= 0 {
		return NoRoom, NoRoom
	}
	leastOfLanes := func(count func(lane, room int) int) (taken, leftOut int) {
		most := [2]int{free, free}
		for lane, room := range rest.Rooms {
			value := 1 + k.Others[1][lane]
			most[value] = min(most[value], count(lane, int(min(room, math.MaxUint16))-1))
		}
		return most[1], most[0]
	}
	// The light items go in first and then the others. Any number of either kind can be chosen at no more than its mean.
	taken, leftOut = leastOfLanes(func(lane, room int) int {
		lights, light, heavy := int(rest.Lights[lane]), int(rest.Light[lane])+1, int(rest.All[lane]-rest.Light[lane])+1
		return lights*min(room, light)/light + (free-lights)*max(room-light, 0)/heavy
	})
	if rough && taken+leftOut > free {
		return taken, leftOut
	}
	return leastOfLanes(func(lane, room int) int {
		weights := make([]int, free)
		for at, j := range items[:free] {
			weights[at] = int(k.Weights[j][lane])
		}
		slices.Sort(weights)
		for count, weight := range weights {
			if room -= weight; room < 0 {
				return count
			}
		}
		return free
	})
}
