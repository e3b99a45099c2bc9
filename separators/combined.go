package separators

import "math"

// Combined takes the window of two rows: the sum of the budgets, and the sum of the
// demands and the cutoff, each weighted by the LP's duals. An item that is light in
// one budget is seldom light in all, so the sum lets fewer items fit. It pins the
// count of items if the window closes, fathoms if it is empty, and otherwise limits
// the count where the LP's lies outside.
//
// Once the count is pinned it has nothing to add: the LP then implies it.
type Combined struct{ builtin }

// Name returns "combined".
func (Combined) Name() string { return "combined" }

// Fork returns a separator that keeps its tables from node to node.
func (Combined) Fork() Separator { return &combinedSearch{} }

// Separate works as a fork does, but builds the tables anew.
func (c Combined) Separate(node *Node) (Verdict, error) { return c.Fork().Separate(node) }

// A combination is the row weights·y ≤ room, on the units of the free variables in their order.
type combination struct {
	weights []int64
	room    int64
}

type combinedSearch struct {
	Combined
	residual
	duals []float64      // by side
	parts [2]combination // of budgets, and of demands
	lots  []lot
}

func (c *combinedSearch) Separate(node *Node) (Verdict, error) {
	lower, upper := node.Limits(node.Count())
	if lower == upper || !c.moveTo(node) {
		return NothingFound, nil
	}
	var units int64
	for _, j := range c.free {
		units += c.units[j]
	}
	if !c.combine(node, units) {
		return NothingFound, nil
	}
	below := c.sides[len(c.sides)-2].used
	counted := node.Activity(node.Count()) - float64(below)
	fewest := max(lower-below, units-c.most(&c.parts[1], -1))
	most := min(upper-below, c.most(&c.parts[0], 1))
	switch {
	case fewest > most:
		return Fathomed, nil
	case fewest == most || counted < float64(fewest)-noise(units) || counted > float64(most)+noise(units):
		node.AddLocal(Row{node.Count(), below + fewest, below + most})
		return CutAdded, nil
	}
	return NothingFound, nil
}

// combine adds up the sides that bind. The multipliers are the duals, scaled as far
// as an int64 allows and rounded down, so the sums are exact whatever the duals are.
func (c *combinedSearch) combine(node *Node, units int64) bool {
	c.duals = c.duals[:0]
	magnitude := 0.0
	for i := range c.knapsacks() {
		s, dual := &c.sides[i], 0.0
		if s.row >= 0 {
			dual = max(node.Dual(s.row)*float64(s.sign), 0)
		} else if !s.open {
			dual = 1
		}
		c.duals = append(c.duals, dual)
		magnitude += dual * (1 + math.Abs(float64(s.room)) + float64(s.widest)*float64(units))
	}
	scale := (1 << 61) / magnitude
	if !(scale > 0) || math.IsInf(scale, 0) {
		return false
	}
	for k := range c.parts {
		c.parts[k] = combination{weights: append(c.parts[k].weights[:0], make([]int64, len(c.free))...)}
	}
	for i, dual := range c.duals {
		s, multiplier := &c.sides[i], int64(dual*scale)
		if multiplier == 0 {
			continue
		}
		part := &c.parts[(1-s.sign)/2]
		part.room += multiplier * s.room
		sums, weights := part.weights[:len(c.free)], s.weights
		for k, j := range c.free {
			sums[k] += multiplier * weights[j]
		}
	}
	return true
}

// most returns how many units a combination lets be taken, or, with a sign of -1, be
// left out. It is -1 if no choice meets the combination.
func (c *combinedSearch) most(part *combination, sign int64) int64 {
	slack := part.room
	c.lots = c.lots[:0]
	for k, j := range c.free {
		slack -= min(part.weights[k], 0) * c.units[j]
		c.lots = append(c.lots, lot{max(sign*part.weights[k], 0), c.units[j]})
	}
	return fit(c.lots, slack)
}
