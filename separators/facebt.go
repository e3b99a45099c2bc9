package separators

// builtin marks the separators of this package as [Anonymous].
type builtin struct{}

func (builtin) Anonymous() {}

// ACE finds the thesis's anticover-cover equality on all free variables.
type ACE struct{ builtin }

// Name returns "ace".
func (ACE) Name() string { return "ace" }

// Separate pins the number of free items when the most that fit every budget
// equals the fewest that meet every demand.
func (ACE) Separate(node *Node) (Verdict, error) {
	w := node.Window()
	if w.Fewest != w.Most || w.Most == 0 {
		return NothingFound, nil
	}
	return pinCount(node, w.Most), nil
}

// pinCount sets the number of free items taken, unless a cut above already has.
func pinCount(node *Node, free int64) Verdict {
	count := node.Taken() + free
	if lower, upper := node.Limits(node.Count()); lower == count && upper == count {
		return NothingFound
	}
	node.AddLocal(node.Count().EqualTo(count))
	return CutAdded
}

// ACIS finds the thesis's anticover-cover infeasible set on all free variables.
type ACIS struct{ builtin }

// Name returns "acis".
func (ACIS) Name() string { return "acis" }

// Separate fathoms a node where the demands need more items than the budgets allow.
func (ACIS) Separate(node *Node) (Verdict, error) {
	if w := node.Window(); w.Fewest > w.Most {
		return Fathomed, nil
	}
	return NothingFound, nil
}
