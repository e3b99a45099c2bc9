package separators

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Subset finds ACE and ACIS on subsets of the free variables. It tries, for each
// row and for the cutoff, the sets of that row's heaviest items: those that it
// limits most. It adds only an equality that the LP's solution breaks.
type Subset struct{ builtin }

// Name returns "subset".
func (Subset) Name() string { return "subset" }

// Fork returns a separator that keeps its sorted rows from node to node.
func (Subset) Fork() Separator { return &subsetSearch{} }

// Separate works as a fork does, but sorts the rows anew.
func (s Subset) Separate(node *Node) (Verdict, error) { return s.Fork().Separate(node) }

// The ways to count a set: the units taken, which budgets cap, and the units
// left out, which demands cap.
const (
	taken = iota
	leftOut
)

// A quota is a side seen as a cap on one way of counting.
type quota struct {
	*side
	cost        []int64 // by variable: how much slack a unit uses
	order, rank []int   // the variables by rising cost, and each one's place there
	leads       bool    // its heaviest items are tried as sets

	slack  int64
	sorted []int // the free variables by rising cost
}

type subsetSearch struct {
	Subset
	residual
	sortedFor Sum
	quotas    [2][]quota // by way of counting
	ranks     []uint64

	// The equality that the LP breaks most.
	set       []int
	count     int64 // of units taken
	violation float64
}

func (s *subsetSearch) Separate(node *Node) (Verdict, error) {
	if !s.visit(node) {
		return NothingFound, nil
	}
	if s.sortedFor != s.objective {
		s.sortSides()
	}
	for _, quotas := range s.quotas {
		for i := range quotas {
			if q := &quotas[i]; !q.open {
				if q.slack = s.slack(q.side); q.slack < 0 {
					return Fathomed, nil
				}
				s.sortFree(q)
			}
		}
	}
	s.set, s.violation = nil, 0
	for way, quotas := range s.quotas {
		for i := range quotas {
			if q := &quotas[i]; q.leads && !q.open && s.tryHeaviest(q, way) {
				return Fathomed, nil
			}
		}
	}
	if s.set == nil {
		return NothingFound, nil
	}
	return s.pin(node), nil
}

// tryHeaviest grows a set from a quota's heaviest item down. It notes equalities,
// and reports whether it met an infeasible set.
func (s *subsetSearch) tryHeaviest(q *quota, way int) (infeasible bool) {
	// The set is sorted[start:], and its part sorted[start:end] fits whole.
	var units, fitting, load int64
	counted, end := 0.0, len(q.sorted)
	for start := end - 1; start >= 0 && q.cost[q.sorted[start]] > 0; start-- {
		j := q.sorted[start]
		units, fitting, load = units+s.units[j], fitting+s.units[j], load+q.cost[j]*s.units[j]
		if way == taken {
			counted += s.value[j]
		} else {
			counted += float64(s.units[j]) - s.value[j]
		}
		for load > q.slack {
			end--
			last := q.sorted[end]
			fitting, load = fitting-s.units[last], load-q.cost[last]*s.units[last]
		}
		most := fitting
		if end < len(q.sorted) && s.units[q.sorted[end]] > 1 {
			most += (q.slack - load) / q.cost[q.sorted[end]]
		}
		// The LP meets every row, so no row asks for more than the LP's count rounded
		// up. The window can close only on that, or on the count rounded down.
		violation := math.Abs(float64(most) - counted)
		if most == units || violation < noise(units) || float64(most)-counted > 1-noise(0) {
			continue
		}
		switch rest := min(units, s.mostWithin(1-way, q, start, units-most)); {
		case rest < units-most:
			return true
		case rest == units-most && violation > s.violation:
			s.set, s.count, s.violation = q.sorted[start:], most, violation
			if way == leftOut {
				s.count = rest
			}
		}
	}
	return false
}

// mostWithin returns the most units of the set lead.sorted[start:] that every quota
// of one way allows, or some greater number if that is above enough.
func (s *subsetSearch) mostWithin(way int, lead *quota, start int, enough int64) int64 {
	first := lead.rank[lead.sorted[start]]
	most := enough + 1
	for i := range s.quotas[way] {
		q := &s.quotas[way][i]
		if q.open {
			continue
		}
		slack, count := q.slack, int64(0)
		for _, j := range q.sorted {
			if lead.rank[j] < first {
				continue
			}
			if q.cost[j]*s.units[j] > slack {
				count += slack / q.cost[j]
				break
			}
			if slack, count = slack-q.cost[j]*s.units[j], count+s.units[j]; count >= most {
				break
			}
		}
		most = min(most, count)
	}
	return most
}

// pin imposes the equality, as a change of bounds where it is one.
func (s *subsetSearch) pin(node *Node) Verdict {
	var units, below int64
	for _, j := range s.set {
		units, below = units+s.units[j], below+s.lower[j]
	}
	switch {
	case s.count == 0 || s.count == units:
		for _, j := range s.set {
			value := s.lower[j] + min(s.count, s.units[j])
			node.Tighten(j, value, value)
		}
	case len(s.set) == len(s.free):
		return pinCount(node, s.count)
	default:
		node.AddLocal(SumOf(slices.Sorted(slices.Values(s.set))...).EqualTo(below + s.count))
	}
	return CutAdded
}

func (s *subsetSearch) sortSides() {
	n := len(s.lower)
	s.sortedFor, s.quotas, s.ranks = s.objective, [2][]quota{}, make([]uint64, (n+63)/64)
	for i := range s.sides {
		for way, sign := range [2]int64{taken: 1, leftOut: -1} {
			q := quota{side: &s.sides[i], cost: make([]int64, n), order: make([]int, n), rank: make([]int, n), leads: i < len(s.knapsacks())}
			for j, weight := range q.weights {
				q.cost[j], q.order[j] = max(sign*weight, 0), j
			}
			if slices.Max(q.cost) == 0 {
				continue
			}
			slices.SortStableFunc(q.order, func(a, b int) int { return cmp.Compare(q.cost[a], q.cost[b]) })
			for rank, j := range q.order {
				q.rank[j] = rank
			}
			s.quotas[way] = append(s.quotas[way], q)
		}
	}
}

// sortFree sorts the free variables without comparing any: it marks their ranks
// and reads the marks back.
func (s *subsetSearch) sortFree(q *quota) {
	clear(s.ranks)
	for _, j := range s.free {
		rank := uint(q.rank[j])
		s.ranks[rank/64] |= 1 << (rank % 64)
	}
	sorted := q.sorted[:0]
	for word, marks := range s.ranks {
		for ; marks != 0; marks &= marks - 1 {
			sorted = append(sorted, q.order[word*64+bits.TrailingZeros64(marks)])
		}
	}
	q.sorted = sorted
}
