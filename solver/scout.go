package solver

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/mdmkphighs/mdmkp-highs/internal/heuristic"
	"github.com/mdmkphighs/mdmkp-highs/internal/relax"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// A scout runs one worker's heuristics between its nodes. Work is counted and not
// timed, so that a search on one thread repeats exactly.
type scout struct {
	search *search
	random *rand.Rand
	guide  *heuristic.Guide // nil until the root LP is solved
	tabu   *heuristic.Tabu  // nil if the model does not suit it
	cores  *diver

	coreSize  float64
	tabuShare float64 // of the heuristics' work; it drifts towards the one that finds more
	tabuDue   float64 // the work that tabu search is owed by that share
	credit    float64 // the work that the heuristics may still do
	credited  int64   // the tree's work that credit has been given for

	judged   *solution // the incumbent that log2Sets is for
	log2Sets float64
}

// coreSearchFrom is the fewest variables at which core search pays. Below it, a core
// is so much of the model that the tree does the same work better.
const coreSearchFrom = 150

func newScout(ctx context.Context, s *search, id int) (*scout, error) {
	seed := uint64(0)
	if s.hooks.Resume != nil { // each part of a split search, and each restart, walks its own way
		seed = rand.Uint64() //nolint:gosec // not a secret
	}
	n := float64(len(s.program.Lower))
	c := &scout{
		search: s, random: rand.New(rand.NewPCG(uint64(id), seed)), //nolint:gosec // not a secret
		coreSize: 16 + float64(len(s.program.Rows)), tabuShare: 0.6, credit: min(100*n*n, 1e6),
	}
	var err error
	c.cores, err = newDiver(ctx, s, separators.Full(), func(task) {})
	c.cores.options = Options{}
	return c, err
}

func (c *scout) work() int64 {
	if c.tabu == nil {
		return c.cores.work()
	}
	return c.cores.work() + c.tabu.Work
}

// run gives the heuristics their share of the work that the tree has done.
func (c *scout) run(tree *diver) error {
	s := c.search
	searchesCores := c.cores.uses(work.CoreSearch) && !s.options.HighsOnly && len(s.program.Lower) >= coreSearchFrom
	if c.guide == nil {
		if !searchesCores && !c.cores.uses(work.Tabu) {
			return nil
		}
		if err := c.takeGuide(tree); c.guide == nil {
			return err
		}
	}
	treeWork := tree.work()
	c.credit = min(c.credit+c.share(treeWork)*float64(treeWork-c.credited), 1e9)
	c.credited = treeWork
	for c.credit > 0 && !s.halt.Load() && (c.tabu != nil || searchesCores) {
		before, cutoff := c.work(), s.incumbent.cutoff.Load()
		heuristic, side := c.searchCore, 0.0
		if c.tabu != nil && (!searchesCores || c.tabuDue >= 0) {
			heuristic, side = c.walk, 1
		}
		if err := heuristic(); err != nil {
			return err
		}
		spent := float64(c.work() - before)
		c.credit -= spent
		c.tabuDue += (c.tabuShare - side) * spent
		if s.incumbent.cutoff.Load() > cutoff {
			c.tabuShare += 0.3 * (0.05 + 0.9*side - c.tabuShare)
			s.checkGap()
		}
	}
	return nil
}

// takeGuide gets the root LP's solution, which the first worker to ask works out.
// That is before its first dive, which then finds HiGHS warm.
func (c *scout) takeGuide(d *diver) (err error) {
	s := c.search
	s.guideOnce.Do(func() {
		if !d.enter(&work.Subproblem{}) {
			return
		}
		d.highs.Load()
		var status relax.Status
		if status, err = d.highs.Solve(math.Inf(-1)); status == relax.Solved {
			s.guide = heuristic.NewGuide(s.program, d.highs)
		}
	})
	if c.guide = s.guide; c.guide != nil && d.uses(work.Tabu) {
		c.tabu = heuristic.NewTabu(s.program, c.guide, kernelSet(d.off), c.random.Uint64())
	}
	return err
}

// reach is the logarithm to base 2 of the most sets of flips that the root's gap may
// pay for with a proof in reach. Problems that take minutes have about 55.
const reach = 70

// hopeless reports whether a proof is out of reach, once the tree has had a fair try.
func (c *scout) hopeless(treeWork int64) bool {
	best := c.search.incumbent.best.Load()
	if c.guide == nil || best == nil || treeWork < 2e7 {
		return false
	}
	if best != c.judged {
		c.judged, c.log2Sets = best, c.guide.Log2Sets(c.guide.Bound-float64(best.value))
	}
	return c.log2Sets > reach
}

// share returns the heuristics' work for each unit of the tree's.
func (c *scout) share(treeWork int64) float64 {
	switch {
	case c.search.incumbent.best.Load() == nil:
		return 2
	case c.hopeless(treeWork):
		return 5
	}
	return 0.1
}

// walk runs the tabu search for a moment.
func (c *scout) walk() error {
	in := c.search.incumbent
	var best []int64
	if s := in.best.Load(); s != nil {
		best = s.x
	}
	x := c.tabu.Run(c.tabu.Work+int64(min(c.credit+1, 200_000)), in.cutoff.Load(), best)
	if x == nil {
		return nil
	}
	c.tabu.Work += int64(20 * in.program.Nonzeros()) // for the checks
	_, err := in.offer(x)
	return err
}

// searchCore frees the variables of least reduced cost and those where the incumbent
// and the root LP differ, fixes the rest, and searches that exactly. The core grows
// while such searches end within their budget.
func (c *scout) searchCore() error {
	s, d := c.search, c.cores
	rounded := c.guide.Rounded(s.program)
	centre := rounded
	if best := s.incumbent.best.Load(); best != nil {
		centre = best.x
	}
	free := make([]bool, len(centre))
	for _, j := range c.guide.Pick(c.random, int(c.coreSize), 0.5) {
		free[j] = true
	}
	d.domain.Undo(d.rootMark)
	for j, value := range centre {
		var play int64
		if free[j] || value != rounded[j] {
			play = 8
		}
		d.domain.Intersect(j, value-play, value+play)
	}
	d.dense.Work += int64(20_000 + 50*len(centre))
	finished, err := c.finishCore()
	if err != nil {
		return err
	}
	if finished {
		c.coreSize = min(c.coreSize*1.05+1, float64(len(centre)))
	} else {
		c.coreSize = max(c.coreSize*0.95, 8)
	}
	return nil
}

// finishCore searches the core that the diver's domain holds, and reports whether
// it came to the end within the budget.
func (c *scout) finishCore() (bool, error) {
	d := c.cores
	if !d.suitsDense() {
		return false, nil
	}
	d.start(&task{Subproblem: work.Subproblem{Bound: math.MaxInt64}})
	until := d.work() + int64(min(200_000+0.1*float64(c.work()), 3e8))
	for d.work() < until && !d.overfull() && !c.search.halt.Load() {
		if more, err := d.step(); !more {
			return err == nil, err
		}
	}
	return false, nil
}
