package separators

// maxTable is the most weights, zeros included, that a residual keeps. On a
// larger model the separators that need one find nothing.
const maxTable = 1 << 19

// A side is one limit of a row, written as weights·x ≤ limit.
type side struct {
	row     int   // of the model; -1 for the cutoff and the count
	sign    int64 // -1 where the row was negated
	weights []int64
	widest  int64 // the greatest magnitude among the weights

	open bool  // the side has no limit at this node
	used int64 // by the lower bounds
	room int64 // left for the units above them
}

// A residual is what is left of the model at a node: the units that the free
// variables may add to their lower bounds, and the room that each side has for
// them. It follows a search from node to node, and pays only for what changed.
//
// A node's sums stay below 2^53, so no sum of weights times units passes 2^55.
type residual struct {
	objective Sum    // tells one model from another
	sides     []side // the rows', then the cutoff, then the count's two; nil past maxTable
	lower     []int64

	free  []int
	units []int64   // by variable, for the free ones
	value []float64 // the LP's units, likewise
}

func (r *residual) cutoff() *side { return &r.sides[len(r.sides)-3] }

// knapsacks returns the sides whose weights differ: all but the count's.
func (r *residual) knapsacks() []side { return r.sides[:len(r.sides)-2] }

// visit moves to a node and its LP's solution, and reports whether there is anything to look at.
func (r *residual) visit(node *Node) bool {
	if !r.moveTo(node) {
		return false
	}
	for _, j := range r.free {
		r.value[j] = node.Value(j) - float64(r.lower[j])
	}
	return true
}

// moveTo is visit without the LP's solution.
func (r *residual) moveTo(node *Node) bool {
	if r.objective != node.Objective() {
		r.load(node)
	}
	r.free = node.Free()
	if r.sides == nil || len(r.free) == 0 {
		return false
	}
	c := node.context()
	for j, lower := range c.Lower[:len(r.lower)] {
		if was := r.lower[j]; lower != was {
			for s := range r.sides {
				r.sides[s].used += r.sides[s].weights[j] * (lower - was)
			}
			r.lower[j] = lower
		}
	}
	for _, j := range r.free {
		r.units[j] = c.Upper[j] - c.Lower[j]
	}

	last := len(r.sides) - 1
	for s := range r.sides[:last-2] {
		row := node.Row(r.sides[s].row)
		r.sides[s].limitBy(row.Lower, row.Upper)
	}
	r.cutoff().limitBy(node.Cutoff(), NoUpper)
	fewest, most := node.Limits(node.Count())
	r.sides[last-1].limitBy(fewest, most)
	r.sides[last].limitBy(fewest, most)
	return true
}

func (s *side) limitBy(lower, upper int64) {
	limit := upper
	if s.sign < 0 {
		limit = lower
	}
	s.open = limit == NoLower || limit == NoUpper
	if !s.open {
		s.room = s.sign*limit - s.used
	}
}

func (r *residual) load(node *Node) {
	n := node.Variables()
	*r = residual{objective: node.Objective()}
	if n*(node.Rows()+3) > maxTable {
		return
	}
	r.lower, r.units, r.value = make([]int64, n), make([]int64, n), make([]float64, n)
	add := func(row int, sum Sum, sign int64) {
		s := side{row: row, sign: sign, weights: make([]int64, n)}
		for j, weight := range sum.Terms() {
			s.weights[j], s.widest = sign*weight, max(s.widest, abs(weight))
		}
		r.sides = append(r.sides, s)
	}
	for i := range node.Rows() {
		row := node.Row(i)
		if row.Upper != NoUpper {
			add(i, row.Sum, 1)
		}
		if row.Lower != NoLower {
			add(i, row.Sum, -1)
		}
	}
	add(-1, node.Objective(), -1)
	add(-1, node.Count(), 1)
	add(-1, node.Count(), -1)
}

// slack returns a side's room once every unit of negative weight is taken.
// From there, taking a unit of positive weight uses it up, and so does leaving
// one of negative weight.
func (r *residual) slack(s *side) int64 {
	slack := s.room
	for _, j := range r.free {
		slack -= min(s.weights[j], 0) * r.units[j]
	}
	return slack
}

// noise is how far the LP's value for a count of so many units may be off.
func noise(units int64) float64 { return 0.01 + 1e-5*float64(units) }
