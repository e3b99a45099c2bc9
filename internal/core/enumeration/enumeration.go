// Package enumeration ends a subtree without an LP, by meeting in the middle.
//
// Take a node's duals y and reduced costs d, and start each free item at the
// bound that its reduced cost prefers. Any point then falls short of the node's
// Lagrangian bound by exactly
//
//	Σ |dⱼ| over the items flipped + Σ |yᵢ| × the slack of row i,
//
// so a point that reaches the cutoff spends at most the gap on the two sums
// together. The items of least loss |dⱼ| form the inner set, whose subsets go in
// an index. Each subset of the other items that the gap pays for is one query:
// which inner subsets have just the count that is missing, and fit the room that
// is left in every row and in the objective? The index answers for 256 subsets
// with one vector operation a row. The work is thus near the square root of the
// number of points, where a tree pays a pivot or more for each few.
//
// That index stays in the cache, so it suits small subtrees. Package grid joins the two
// sides of large ones.
//
// The index rounds every weight down and all room up, so it misses nothing. What
// it lets through is checked exactly by whoever takes the offer.
package enumeration

import (
	"math/bits"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/kernel"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/tuning"
)

// A Search holds the scratch space of one worker.
type Search struct {
	node *node.Context

	items   []item // by rising loss
	inner   int    // items[:inner] are in the index
	start   []int64
	duals   []float64 // by row
	reduced []float64 // by variable
	column  []int64   // scratch, by variable
	sides   []side
	exact   []int64 // the sides' weights
	bound   float64 // proved, with its margin
	gap     float64
	cutoff  int64

	lanes   int
	vectors []int32 // each item's rounded weights
	rooms   []int32 // a stack of what the flips so far leave of each lane
	halves  [2]subsets
	middle  subsets
	spare   subsets
	index   kernel.Index
	entries []kernel.Entry
	keys    []uint16
	cursor  []int32

	saving         float64 // the share of the last pass that centred duals saved
	skip, lastSkip int     // nodes for which the grid is not asked, after it had no plan

	sampled, binding int // nodes, and their rows with a dual

	flipped []int // the outer items above the middle
	point   []int64
	spent   int64 // on queries and what they hit
	budget  int64
	backOff float64 // divides the limit after searches that were given up
}

// An item is a flip of some units of a free variable. A quantity has items of 1, 2, 4 and more units.
type item struct {
	variable  int
	direction int64 // what the flip adds to it
	loss      float64
}

// fewRowsBind reports whether, over the first nodes seen, few enough rows have a
// dual. Each such row doubles the subsets to go through and makes the LP's bound
// sharper, so with many of them the tree is the faster.
func (s *Search) fewRowsBind() bool {
	if s.sampled < tuning.EnumerateSample {
		s.sampled++
		for column := s.node.Variables(); column < len(s.node.Lower); column++ {
			if s.node.LP.ReducedCost(column) != 0 {
				s.binding++
			}
		}
	}
	return s.binding <= tuning.EnumerateBindingRows*s.sampled
}

// Run searches the node's subtree, if that looks cheaper than branching, and offers every point
// that it finds to reach the cutoff. It returns a bound for the points that it has not offered: one
// below the cutoff if it came to the end, and the node's own if it did nothing. The count of items
// must be pinned.
func (s *Search) Run(c *node.Context) (bound int64, err error) {
	s.node = c
	if count := c.CountColumn(); c.Lower[count] != c.Upper[count] || len(c.Free) == 0 {
		return c.Bound, nil
	}
	limit := min(tuning.EnumerateFirst+float64(c.Ticks), tuning.EnumerateMost) / (1 + s.backOff)
	deepens := c.TryTree != nil && !c.Joiner.Contest.Lost()
	if deepens {
		limit = min(limit, tuning.EnumerateBesideGrid)
	}
	small := s.fewRowsBind() && s.listItems() && s.plan() <= limit
	if !small && (!deepens || !s.suitsGrid()) {
		return c.Bound, nil
	}
	s.takeDuals()
	if s.price(); s.gap < 0 {
		return s.cutoff - 1, nil
	}
	if len(s.items) == 0 {
		s.point = append(s.point[:0], s.start...)
		err := s.offer()
		return s.cutoff - 1, err
	}
	if !small {
		return s.deepen()
	}
	// The proved gap may be far wider than the LP's, where the margin is large.
	if ticks := s.plan(); ticks <= 2*limit {
		return s.searchIndex(ticks)
	}
	return c.Bound, nil
}

// suitsGrid reports whether the node has few enough items, and the grid is not resting.
func (s *Search) suitsGrid() bool {
	c, items := s.node, 0
	for _, j := range c.Free {
		items += bits.Len64(uint64(c.Upper[j] - c.Lower[j]))
		if items > maxItems || c.Upper[j]-c.Lower[j] > maxUnits {
			return false
		}
	}
	if s.skip > 0 {
		s.skip--
		return false
	}
	return true
}

// searchIndex searches the whole priced subtree through the bitmap index.
func (s *Search) searchIndex(ticks float64) (bound int64, err error) {
	c := s.node
	if s.chooseSides(); ticks >= tuning.CentreIndexFrom && s.centreDuals(s.cutoff, s.inner) {
		if s.price(); len(s.items) == 0 || s.plan() > ticks {
			s.takeDuals()
			s.price()
			s.plan()
		}
		s.chooseSides()
	}
	s.round()
	if !s.buildIndex() {
		return c.Bound, nil
	}
	s.spent, s.budget = 0, 200_000+8*int64(ticks)
	err = s.descend(len(s.items), 0, 0)
	c.Ticks += s.spent + 5*int64(c.Problem.Nonzeros())
	if !s.mayGoOn() {
		s.backOff = 2*s.backOff + 1
		return c.Bound, err
	}
	s.backOff *= tuning.EnumerateRecovery
	return s.cutoff - 1, err
}
