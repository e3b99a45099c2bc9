package grid

import (
	"sync"
	"sync/atomic"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/tuning"
)

// A Contest chooses between the grid and the tree for large subtrees, by their cost on the same passes.
// All workers enter it, and all follow its result.
type Contest struct {
	lock       sync.Mutex
	tree, grid float64 // ticks
	overruns   int
	won, lost  atomic.Bool
}

// Open reports whether neither has won yet.
func (c *Contest) Open() bool { return !c.won.Load() && !c.lost.Load() }

// Lost reports whether the tree has won.
func (c *Contest) Lost() bool { return c.lost.Load() }

// Record adds the ticks that the tree took on a pass, and those of the grid's plan for it.
func (c *Contest) Record(tree, grid float64, treeFinished bool) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.tree, c.grid = c.tree+tree, c.grid+grid
	switch ratio := c.tree / c.grid; {
	case !c.Open():
	case ratio > tuning.ContestRatio && (c.grid >= tuning.ContestUntil || !treeFinished):
		c.won.Store(true)
	case c.grid >= tuning.ContestUntil || ratio < tuning.ContestRatio/8:
		c.lost.Store(true)
	}
}

// Overran records a pass that was given up. A few of those show that the plans do not describe the model.
func (c *Contest) Overran() {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.overruns++; c.overruns == tuning.GridOverruns {
		c.lost.Store(true)
	}
}
