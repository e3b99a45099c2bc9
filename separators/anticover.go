package separators

import "slices"

// A Demand is the row Σ Weights[j] × x[j] ≥ Requirement over 0-1 items. Sets, and
// negative weights, are as for a [Budget].
type Demand struct {
	Weights     []int64
	Requirement int64
}

// Complement returns the budget that 1 − x meets exactly when x meets the demand.
//
// It carries anticovers to covers (Theorem 3.2.2). A set is an anticover with
// parameter p exactly when the budget's CoverWithin(set) has len(set) − p + 1 items.
func (d Demand) Complement() Budget { return Budget{d.Weights, total(d.Weights) - d.Requirement} }

// IsAnticover reports whether the demand cannot be met without the set's items.
func (d Demand) IsAnticover(set []int) bool { return d.Parameter(set) > 0 }

// Parameter returns p: how many of the set's items are needed, heaviest first,
// when all other items are taken. It is len(set) + 1 if no point meets the row.
func (d Demand) Parameter(set []int) int { return len(set) - d.Complement().Most(set) }

// AnticoverCut returns the valid inequality that at least Parameter(set) of the
// set's items are taken (Proposition 3.2.1).
func (d Demand) AnticoverCut(set []int) Row { return complementRow(d.Complement().CoverCut(set)) }

// LiftedCut is to AnticoverCut what [Budget.LiftedCut] is to CoverCut.
func (d Demand) LiftedCut(anticover []int) Row {
	return complementRow(d.Complement().LiftedCut(anticover))
}

// complementRow rewrites a row with an upper limit on 1 − x as a row on x.
func complementRow(row Row) Row {
	return row.Sum.AtLeast(total(row.Sum.unwrap().Weights) - row.Upper)
}

// MeetsFacetConditions reports whether an anticover meets the three conditions of
// Theorem 3.2.3, under which its cut is a facet of the row's hull. With all items
// outside the anticover taken, the demand must still be met when, among the p
// heaviest of the anticover,
//
//	(i)  the heaviest gives way to the next one after them, or
//	(ii) the last gives way to the anticover's lightest;
//
// and (iii) those p must meet it without the heaviest item outside. Where no item
// is needed by every solution, the conditions are necessary too.
func (d Demand) MeetsFacetConditions(anticover []int) bool {
	b, p := d.Complement(), d.Parameter(anticover)
	if p == 0 || p >= len(anticover) {
		return false
	}
	items := b.lightestFirst(anticover)
	slices.Reverse(items)
	surplus := b.room()
	for _, j := range items[p:] {
		surplus -= b.weight(j)
	}
	for j := range d.Weights {
		if b.weight(j) > surplus && !slices.Contains(anticover, j) {
			return false
		}
	}
	return b.weight(items[0])-b.weight(items[p]) <= surplus &&
		b.weight(items[p-1])-b.weight(items[len(items)-1]) <= surplus
}
