package separators

import (
	"cmp"
	"math/bits"
	"slices"
)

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

// An equalitySearch is what the searches for equality sets among the free variables share.
type equalitySearch struct {
	residual
	sortedFor Sum
	quotas    [2][]quota // by way of counting
	ranks     []uint64

	// The equality that the LP breaks most.
	set       []int
	count     int64 // of units taken
	violation float64
}

// measureQuotas begins the work on a node that has been visited. It reports whether each quota can be kept.
func (s *equalitySearch) measureQuotas() bool {
	if s.sortedFor != s.objective {
		s.sortSides()
	}
	s.set, s.violation = s.set[:0], 0
	for _, quotas := range s.quotas {
		for i := range quotas {
			if q := &quotas[i]; !q.open {
				if q.slack = s.slack(q.side); q.slack < 0 {
					return false
				}
			}
		}
	}
	return true
}

// mostOf returns how many units a quota allows, up to enough, of the free variables whose rank is at least first.
func (s *equalitySearch) mostOf(q *quota, rank []int, first int, enough int64) (count int64) {
	slack := q.slack
	for _, j := range q.sorted {
		if rank[j] < first {
			continue
		}
		if q.cost[j]*s.units[j] > slack {
			count += slack / q.cost[j]
			break
		}
		if slack, count = slack-q.cost[j]*s.units[j], count+s.units[j]; count >= enough {
			break
		}
	}
	return min(count, enough)
}

// note keeps an equality on a set of so many units, if the LP breaks it more than any before.
func (s *equalitySearch) note(set []int, count int64, violation float64, units int64) {
	if violation >= noise(units) && violation > s.violation {
		s.set, s.count, s.violation = append(s.set[:0], set...), count, violation
	}
}

// pin imposes the equality, if one was noted, as a change of bounds where it is one.
func (s *equalitySearch) pin(node *Node) Verdict {
	if len(s.set) == 0 {
		return NothingFound
	}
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

func (s *equalitySearch) sortSides() {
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
func (s *equalitySearch) sortFree(q *quota) {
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
