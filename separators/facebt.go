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
	fewest, most := node.closedWindow()
	if fewest != most || most == 0 {
		return NothingFound, nil
	}
	return pinCount(node, most), nil
}

// closedWindow returns the ends of [Node.Window] if they meet or cross, and otherwise two that do not. That is far cheaper.
func (n *Node) closedWindow() (fewest, most int64) {
	c := n.context()
	return c.Windows.Ends(c.Domain, c.Kernel)
}

// pinCount sets the number of free items taken, unless a cut above already has.
func pinCount(node *Node, free int64) Verdict {
	c, count := node.context(), node.Taken()+free
	if column := c.CountColumn(); c.Lower[column] == count && c.Upper[column] == count {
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
	if fewest, most := node.closedWindow(); fewest > most {
		return Fathomed, nil
	}
	return NothingFound, nil
}
