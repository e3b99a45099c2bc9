package separators

import (
	"math"

)

// Split imposes the thesis's equality from the root.
type Split struct{ builtin }

// Name returns "split".
func (Split) Name() string { return "split" }

// Separate branches on the number of items until it is pinned.
func (Split) Separate(node *Node) (Verdict, error) {
	lower, upper := node.Limits(node.Count())
	if lower == upper {
		return NothingFound, nil
	}
	k := int64(math.Floor(node.Activity(node.Count()) + 1e-3))
	node.Branch(node.Count(), min(max(k, lower), upper-1))
	return Branched, nil
}

