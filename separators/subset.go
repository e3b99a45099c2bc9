package separators

import "math"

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

type subsetSearch struct {
	Subset
	equalitySearch
}

func (s *subsetSearch) Separate(node *Node) (Verdict, error) {
	if !s.visit(node) {
		return NothingFound, nil
	}
	if !s.measureQuotas() {
		return Fathomed, nil
	}
	for _, quotas := range s.quotas {
		for i := range quotas {
			if q := &quotas[i]; !q.open {
				s.sortFree(q)
			}
		}
	}
	for way, quotas := range s.quotas {
		for i := range quotas {
			if q := &quotas[i]; q.leads && !q.open && s.tryHeaviest(q, way) {
				return Fathomed, nil
			}
		}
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
		case rest == units-most && way == taken:
			s.note(q.sorted[start:], most, violation, units)
		case rest == units-most:
			s.note(q.sorted[start:], rest, violation, units)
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
		if q := &s.quotas[way][i]; !q.open {
			most = s.mostOf(q, lead.rank, first, most)
		}
	}
	return most
}
