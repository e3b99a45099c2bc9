package separators

// WindowOn returns the range of how many of a set's items are taken, row by row.
// Its witnesses are MostRow, which counts among the budgets, and FewestRow, which
// counts among the demands; an end that no row narrows has -1.
//
// Here a set's items count as themselves, whatever the signs of their weights.
// Each end is exact for its row.
func WindowOn(budgets []Budget, demands []Demand, set []int) Window {
	w := Window{Most: int64(len(set)), FewestRow: -1, MostRow: -1}
	for i, b := range budgets {
		if most := b.mostAtOne(set); most < w.Most {
			w.Most, w.MostRow = most, i
		}
	}
	for i, d := range demands {
		if fewest := int64(len(set)) - d.Complement().mostAtOne(set); fewest > w.Fewest {
			w.Fewest, w.FewestRow = fewest, i
		}
	}
	return w
}

// mostAtOne is Most with no item complemented. The room already allows for
// taking the items of negative weight, so they cost nothing.
func (b Budget) mostAtOne(set []int) int64 {
	lots := make([]lot, len(set))
	for k, j := range set {
		lots[k] = lot{max(b.Weights[j], 0), 1}
	}
	return fit(lots, b.room())
}

// IsACE reports whether the window's set has an anticover-cover equality: every
// feasible point takes exactly Most of its items (Theorem 3.2.4, Corollary 3.2.5).
func (w Window) IsACE() bool { return w.Fewest == w.Most && w.Most > 0 }

// IsACIS reports whether the window's set is an anticover-cover infeasible set.
func (w Window) IsACIS() bool { return w.Fewest > w.Most }
