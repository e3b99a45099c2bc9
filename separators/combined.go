package separators

import "math"

// Combined narrows the window with sums of rows. Any sum with positive multipliers
// is a valid row, and the LP's duals pick one that is far tighter than any row
// alone. It pins the count of items if the window closes, fathoms if it is empty,
// and otherwise limits the count where the LP's lies outside.
//
// Once the count is pinned it has nothing to add: the LP then implies it.
type Combined struct{ builtin }

// Name returns "combined".
func (Combined) Name() string { return "combined" }

// Fork returns a separator that keeps its tables from node to node.
func (Combined) Fork() Separator { return &combinedSearch{} }

// Separate works as a fork does, but builds the tables anew.
func (c Combined) Separate(node *Node) (Verdict, error) { return c.Fork().Separate(node) }

// blends lists the rows to try, as shares of the combined budgets and of the
// combined demands, which include the cutoff. Equal shares would give the reduced
// costs, which say little about the count; an excess of budgets caps it, and an
// excess of demands puts a floor under it.
var blends = [][2]int64{{4, 3}, {3, 4}}

// maxShare is the greatest share in blends.
const maxShare = 16

// A combination is the row weights·y ≤ room, on the units of the free variables in their order.
type combination struct {
	weights []int64
	room    int64
}

type combinedSearch struct {
	Combined
	residual
	duals      []float64      // by side
	parts      [2]combination // of budgets, and of demands
	take, omit []lot
}

func (c *combinedSearch) Separate(node *Node) (Verdict, error) {
	lower, upper := node.Limits(node.Count())
	if lower == upper || !c.visit(node) {
		return NothingFound, nil
	}
	var units int64
	counted := 0.0
	for _, j := range c.free {
		units, counted = units+c.units[j], counted+c.value[j]
	}
	if !c.combine(node, units) {
		return NothingFound, nil
	}
	below := c.sides[len(c.sides)-2].used
	fewest, most := max(lower-below, 0), min(upper-below, units)
	for _, blend := range blends {
		canTake, canOmit := c.limits(blend)
		fewest, most = max(fewest, units-canOmit), min(most, canTake)
	}
	switch {
	case fewest > most:
		return Fathomed, nil
	case fewest+below == lower && most+below == upper:
		return NothingFound, nil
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
	scale := (1 << 61) / maxShare / magnitude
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
		for k, j := range c.free {
			part.weights[k] += multiplier * s.weights[j]
		}
	}
	return true
}

// limits returns the most units that a blend lets be taken, and be left out.
func (c *combinedSearch) limits(blend [2]int64) (canTake, canOmit int64) {
	budgets, demands := &c.parts[0], &c.parts[1]
	slack := blend[0]*budgets.room + blend[1]*demands.room
	c.take, c.omit = c.take[:0], c.omit[:0]
	for k, j := range c.free {
		weight, units := blend[0]*budgets.weights[k]+blend[1]*demands.weights[k], c.units[j]
		if weight < 0 {
			slack -= weight * units
			c.omit, canTake = append(c.omit, lot{-weight, units}), canTake+units
		} else {
			c.take, canOmit = append(c.take, lot{weight, units}), canOmit+units
		}
	}
	if slack < 0 {
		return -1, -1
	}
	return canTake + fit(c.take, slack), canOmit + fit(c.omit, slack)
}
