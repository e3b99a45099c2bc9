package separators

import (
	"cmp"
	"slices"
)

// Lifted finds lifted cover and anticover inequalities on the rows that bind, and
// adds the one that the LP's solution breaks most, if that is by enough. Where
// another row keeps the same sum from falling below its limit, the cut is an
// equality, or the node is infeasible. Only variables with two values left take
// part in a cut.
type Lifted struct{ builtin }

// Name returns "lifted".
func (Lifted) Name() string { return "lifted" }

// Fork returns a separator that keeps its tables from node to node.
func (Lifted) Fork() Separator { return &liftedSearch{} }

// Separate works as a fork does, but builds the tables anew.
func (l Lifted) Separate(node *Node) (Verdict, error) { return l.Fork().Separate(node) }

const (
	// How far the LP must break an equality, and a mere inequality, to be given it.
	// Weaker inequalities make the tree of a benchmark instance larger.
	equalityViolation   = 0.3
	inequalityViolation = 0.9
	// maxLeftSide caps the total of a cut's coefficients, and so the work of lifting.
	maxLeftSide = 1 << 10
)

// A literal is a 0-1 variable, complemented if its weight in the side is negative.
type literal struct {
	variable    int
	weight      int64
	value       float64 // in the LP
	coefficient int64
}

type liftedSearch struct {
	Lifted
	residual
	lifting
	ones, fractions, zeros []literal // by their value in the LP
}

func (l *liftedSearch) Separate(node *Node) (Verdict, error) {
	if !l.visit(node) {
		return NothingFound, nil
	}
	var best *side
	greatest := equalityViolation
	for i := range l.knapsacks() {
		s := &l.sides[i]
		if s.row < 0 || node.Dual(s.row)*float64(s.sign) <= 0 {
			continue
		}
		if violation := l.seed(s); violation > greatest {
			best, greatest = s, violation
		}
	}
	if best == nil {
		return NothingFound, nil
	}
	l.seed(best)
	cut, ok := l.liftRest()
	if !ok {
		return NothingFound, nil
	}
	least := l.leastOf(cut, best)
	if least > l.limit {
		return Fathomed, nil
	}
	if least < l.limit && greatest < inequalityViolation {
		return NothingFound, nil
	}
	node.AddLocal(l.row(cut, best, least == l.limit))
	return CutAdded, nil
}

// seed holds the literals that are 1 or 0 in the LP at those values, finds a minimal
// cover among the fractions, and lifts the other fractions into it. It returns by
// how much the LP breaks the result, which further lifting does not change (Gu,
// Nemhauser and Savelsbergh, 1998).
func (l *liftedSearch) seed(s *side) (violation float64) {
	l.sortLiterals(s)
	size, load := 0, int64(0)
	for ; size < len(l.fractions) && load <= l.room; size++ {
		load += l.fractions[size].weight
	}
	if l.room < 0 || load <= l.room {
		return 0
	}
	l.clear()
	l.limit = -1
	for k := size - 1; k >= 0; k-- {
		if z := &l.fractions[k]; load-z.weight > l.room {
			load -= z.weight
		} else {
			z.coefficient = 1
			l.limit++
			l.add(z.weight, 1)
		}
	}
	for k := range l.fractions {
		z := &l.fractions[k]
		if z.coefficient == 0 && len(l.lightest) <= maxLeftSide {
			z.coefficient = l.liftUp(z.weight)
		}
		violation += float64(z.coefficient) * z.value
	}
	return violation - float64(l.limit)
}

// sortLiterals sorts a side's literals by value, and sets the room that the ones leave.
func (l *liftedSearch) sortLiterals(s *side) {
	const whole = 1e-4
	l.ones, l.fractions, l.zeros, l.room = l.ones[:0], l.fractions[:0], l.zeros[:0], l.slack(s)
	for _, j := range l.free {
		z := literal{variable: j, weight: s.weights[j], value: l.value[j]}
		if z.weight < 0 {
			z.weight, z.value = -z.weight, 1-z.value
		}
		switch {
		case z.weight == 0 || l.units[j] > 1:
		case z.value < whole:
			l.zeros = append(l.zeros, z)
		case z.value > 1-whole:
			l.ones, l.room = append(l.ones, z), l.room-z.weight
		default:
			l.fractions = append(l.fractions, z)
		}
	}
	slices.SortFunc(l.fractions, func(a, b literal) int { return cmp.Compare(b.value, a.value) })
}

// liftRest releases the ones and then the zeros, and returns the literals of the
// cut. It gives up if the coefficients grow too large.
func (l *liftedSearch) liftRest() (cut []literal, ok bool) {
	cut = l.fractions
	for k, z := range append(l.ones, l.zeros...) {
		if len(l.lightest) > maxLeftSide {
			return nil, false
		}
		if k < len(l.ones) {
			z.coefficient = l.liftDown(z.weight)
		} else {
			z.coefficient = l.liftUp(z.weight)
		}
		cut = append(cut, z)
	}
	l.fractions = cut
	return slices.DeleteFunc(cut, func(z literal) bool { return z.coefficient == 0 }), true
}

// leastOf returns the least value of a cut's left side that every side, taken by
// itself, allows; below the cut's limit, any such value will do. To lower the left
// side is to set literals to 0, and that is a knapsack on the side's slack.
func (l *liftedSearch) leastOf(cut []literal, source *side) (least int64) {
	var whole int64
	for _, z := range cut {
		whole += z.coefficient
	}
	for i := range l.sides {
		s := &l.sides[i]
		if s.open || s == source {
			continue
		}
		slack := l.slack(s)
		l.clear()
		for _, z := range cut {
			cost := s.weights[z.variable]
			if source.weights[z.variable] > 0 {
				cost = -cost
			}
			l.add(max(cost, 0), z.coefficient)
			if below := whole - l.limit + 1; below < int64(len(l.lightest)) && l.lightest[max(below, 0)] <= slack {
				break
			}
		}
		least = max(least, whole-l.best(slack))
	}
	return least
}

// row writes a cut in the node's variables.
func (l *liftedSearch) row(cut []literal, source *side, equality bool) Row {
	slices.SortFunc(cut, func(a, b literal) int { return cmp.Compare(a.variable, b.variable) })
	variables, weights, limit := make([]int, len(cut)), make([]int64, len(cut)), l.limit
	for k, z := range cut {
		variables[k], weights[k] = z.variable, z.coefficient
		if source.weights[z.variable] < 0 {
			weights[k], limit = -z.coefficient, limit-z.coefficient
		}
		limit += weights[k] * l.lower[z.variable]
	}
	row := WeightedSum(variables, weights).AtMost(limit)
	if equality {
		row.Lower = limit
	}
	return row
}
