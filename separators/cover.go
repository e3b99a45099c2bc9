package separators

import (
	"cmp"
	"slices"
)

// A Budget is the row Σ Weights[j] × x[j] ≤ Limit over 0-1 items. Its numbers must
// add up to less than 2^62 in magnitude, as those of a [Node] do.
//
// A set is a list of distinct items. An item with a negative weight is
// complemented: in a set it stands for leaving the item out, 1 − x[j], which
// weighs −Weights[j].
type Budget struct {
	Weights []int64
	Limit   int64
}

// room is the limit once the items with negative weights are complemented.
func (b Budget) room() int64 {
	room := b.Limit
	for _, weight := range b.Weights {
		room -= min(weight, 0)
	}
	return room
}

func (b Budget) weight(j int) int64 { return abs(b.Weights[j]) }

func abs(n int64) int64 { return max(n, -n) }

func (b Budget) lightestFirst(set []int) []int {
	return slices.SortedStableFunc(slices.Values(set), func(i, j int) int { return cmp.Compare(b.weight(i), b.weight(j)) })
}

// IsCover reports whether the set's items weigh too much together.
func (b Budget) IsCover(set []int) bool { return b.Most(set) < len(set) }

// IsSupportingCover reports whether the set is a cover that fits without its heaviest item.
func (b Budget) IsSupportingCover(set []int) bool { return b.Most(set) == len(set)-1 }

// IsMinimalCover reports whether the set is a cover that fits without any one item.
func (b Budget) IsMinimalCover(set []int) bool {
	return b.IsCover(set) && (len(set) == 0 || !b.IsCover(b.lightestFirst(set)[1:]))
}

// Most returns how many of the set's items fit, taken lightest first, or -1 if
// no point meets the row.
func (b Budget) Most(set []int) int {
	lots := make([]lot, len(set))
	for k, j := range set {
		lots[k] = lot{b.weight(j), 1}
	}
	return int(fit(lots, b.room()))
}

// CoverWithin returns the set's lightest items, up to the first that does not
// fit, or false if all do. They are a supporting cover, and the set lies within
// its extension.
func (b Budget) CoverWithin(set []int) ([]int, bool) {
	most := b.Most(set)
	if most == len(set) {
		return nil, false
	}
	return slices.Sorted(slices.Values(b.lightestFirst(set)[:most+1])), true
}

// Extend returns E(C): the cover, and every item as heavy as its heaviest.
func (b Budget) Extend(cover []int) []int {
	var heaviest int64
	inCover := make([]bool, len(b.Weights))
	for _, j := range cover {
		heaviest, inCover[j] = max(heaviest, b.weight(j)), true
	}
	var extended []int
	for j := range b.Weights {
		if inCover[j] || b.weight(j) >= heaviest {
			extended = append(extended, j)
		}
	}
	return extended
}

// CoverCut returns the valid inequality that at most Most(set) of the set's items
// are taken. For a supporting cover C, and for its extension, that is |C| − 1.
func (b Budget) CoverCut(set []int) Row {
	sum, complemented := b.signedSum(set, slices.Repeat([]int64{1}, len(set)))
	return sum.AtMost(int64(b.Most(set)) - complemented)
}

// LiftedCut returns CoverCut(cover) with every other item lifted into it, heaviest
// first, each with the greatest coefficient that keeps it valid. It is a facet of
// the row's hull if the cover is minimal and each item fits by itself.
func (b Budget) LiftedCut(cover []int) Row {
	l := lifting{room: b.room(), limit: int64(b.Most(cover))}
	l.clear()
	items, coefficients := slices.Clone(cover), slices.Repeat([]int64{1}, len(cover))
	for _, j := range cover {
		l.add(b.weight(j), 1)
	}
	var others []int
	for j := range b.Weights {
		if !slices.Contains(cover, j) {
			others = append(others, j)
		}
	}
	for _, j := range slices.Backward(b.lightestFirst(others)) {
		if coefficient := l.liftUp(b.weight(j)); coefficient > 0 {
			items, coefficients = append(items, j), append(coefficients, coefficient)
		}
	}
	sum, complemented := b.signedSum(items, coefficients)
	return sum.AtMost(l.limit - complemented)
}

// signedSum writes a sum over complemented items in the variables themselves, as
// sum + constant.
func (b Budget) signedSum(items []int, coefficients []int64) (sum Sum, constant int64) {
	for k, j := range items {
		if b.Weights[j] < 0 {
			constant += coefficients[k]
			coefficients[k] = -coefficients[k]
		}
	}
	return WeightedSum(items, coefficients), constant
}

// Complement returns the demand that 1 − x meets exactly when x meets the budget.
func (b Budget) Complement() Demand { return Demand{b.Weights, total(b.Weights) - b.Limit} }

func total(weights []int64) (sum int64) {
	for _, weight := range weights {
		sum += weight
	}
	return sum
}

// A lot is some units that each have the same cost, which is not negative.
type lot struct{ cost, units int64 }

// fit returns how many units fit in room, cheapest first, or -1 if room is
// negative. It overwrites the lots, whose costs must add up to an int64.
func fit(lots []lot, room int64) (taken int64) {
	if room < 0 {
		return -1
	}
	// As in quickselect, only the part in which the room runs out is divided further.
	for len(lots) > 0 {
		lots[len(lots)/2], lots[len(lots)-1] = lots[len(lots)-1], lots[len(lots)/2]
		pivot, cheaper := lots[len(lots)-1], 0
		var load, units int64
		for k, l := range lots[:len(lots)-1] {
			below := (l.cost - pivot.cost - int64(k&1)) >> 63 // all ones, or 0; ties go each way in turn
			lots[k], lots[cheaper] = lots[cheaper], l
			load, units, cheaper = load+l.cost*l.units&below, units+l.units&below, cheaper-int(below)
		}
		switch {
		case load > room:
			lots = lots[:cheaper]
		case load+pivot.cost*pivot.units > room:
			return taken + units + (room-load)/pivot.cost
		default:
			lots, room, taken = lots[cheaper:len(lots)-1], room-load-pivot.cost*pivot.units, taken+units+pivot.units
		}
	}
	return taken
}
