package separators

import "math"

// Split imposes the thesis's equality from the root. Where ACE waits for the
// window to close by itself, Split branches on the number of items until it is
// pinned, so that each count gets a subtree of its own. The counts beyond the LP's
// window with the cutoff fall together, in the two outermost branches.
type Split struct{ builtin }

// Name returns "split".
func (Split) Name() string { return "split" }

// splitLevels is how far down Split goes. Knapsacks have a few counts only. Where
// there are many, as with large quantities, one unit more or less hardly moves the
// bound, and each count would repeat the same search.
const splitLevels = 12

// Separate branches on the count, next to the LP's own, unless it is pinned.
func (Split) Separate(node *Node) (Verdict, error) {
	lower, upper := node.Limits(node.Count())
	if lower == upper || node.Level() >= splitLevels {
		return NothingFound, nil
	}
	count := int64(math.Floor(node.Activity(node.Count()) + 1e-3))
	node.Branch(node.Count(), min(max(count, lower), upper-1))
	return Branched, nil
}
