package tree

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/heuristic"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/lp/highs"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/lp/relax"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/search"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/tuning"
)

// heuristics schedule one worker's primal heuristics between its nodes.
type heuristics struct {
	run    *run
	random *rand.Rand
	rootLP *heuristic.RootLP // nil until it is solved
	tabu   *heuristic.Tabu   // nil if the model does not suit it
	cores  *coreSearch

	tabuShare float64 // of the heuristics' ticks; it drifts towards the one that finds more
	tabuDue   float64 // the ticks that tabu search is owed by that share
	credit    float64 // the ticks that the heuristics may still spend
	credited  int64   // the tree's ticks that credit has been given for
	joined    int64   // those of them that the grid spent

	ctx                 context.Context //nolint:containedctx // it lives as long as one search
	dives               bool            // the problem has rows that propagate
	dense               bool            // none of its rows is sparse
	diveTicks           int64
	highsAt, highsNodes int64 // the ticks at which HiGHS is next asked, and for how many nodes; 0 for never

	judged   *solution // the incumbent that log2Sets is for
	log2Sets float64
}

func newHeuristics(ctx context.Context, r *run, id int) (*heuristics, error) {
	n := float64(len(r.problem.Lower))
	cores, err := newCoreSearch(ctx, r)
	if err != nil {
		return nil, err
	}
	h := &heuristics{
		ctx: ctx, dense: !r.problem.HasSparseRows(), dives: r.uses(search.Diving) && cores.propagator != nil,
		run: r, random: rand.New(rand.NewPCG(uint64(id), r.Seed)), cores: cores,
		tabuShare: tuning.TabuShare, credit: min(tuning.HeuristicStartPerPair*n*n, tuning.HeuristicStartMost),
	}
	if id == 0 && r.uses(search.Diving) {
		h.highsAt, h.highsNodes = tuning.HighsFirstTicksDense, tuning.HighsFirstNodes
		if !h.dense {
			h.highsAt = tuning.HighsFirstTicks
		}
	}
	return h, nil
}

func (h *heuristics) ticks() int64 {
	if h.tabu == nil {
		return h.cores.ticks()
	}
	return h.cores.ticks() + h.tabu.Ticks
}

// catchUp gives the heuristics their share of the ticks that the tree has spent.
func (h *heuristics) catchUp(tree *diver) error {
	r := h.run
	searchesCores := r.uses(search.CoreSearch) && !r.HighsOnly && len(r.problem.Lower) >= tuning.CoreSearchFrom
	if h.rootLP == nil {
		if !searchesCores && !h.dives && !r.uses(search.Tabu) {
			return nil
		}
		if err := h.takeRootLP(tree); h.rootLP == nil {
			return err
		}
	}
	treeTicks := tree.ticks()
	share, earned := h.share(treeTicks), treeTicks-h.credited
	if share < 1 { // the grid's passes find good solutions by themselves
		earned -= tree.separation.context.Joined - h.joined
	}
	h.credit = min(h.credit+share*float64(earned), tuning.HeuristicCreditMost)
	h.credited, h.joined = treeTicks, tree.separation.context.Joined
	if err := h.findFirst(tree); err != nil {
		return err
	}
	for h.credit > 0 && !r.halt.Load() && (h.tabu != nil || searchesCores) {
		before, cutoff := h.ticks(), r.incumbent.cutoff.Load()
		call, as, isTabu := h.searchCore, stepCoreSearch, 0.0
		if h.tabu != nil && (!searchesCores || h.tabuDue >= 0) {
			call, as, isTabu = h.searchTabu, stepTabu, 1
		}
		tree.monitor.enter(as)
		if err := call(); err != nil {
			return err
		}
		spent := float64(h.ticks() - before)
		h.credit -= spent
		h.tabuDue += (h.tabuShare - isTabu) * spent
		if r.incumbent.cutoff.Load() > cutoff {
			h.tabuShare += tuning.TabuShareStep * (tuning.TabuShareLeast + (1-2*tuning.TabuShareLeast)*isTabu - h.tabuShare)
			r.checkGap()
		}
	}
	return nil
}

// findFirst runs the heuristics that are meant for a first solution, as far as they are due.
func (h *heuristics) findFirst(tree *diver) error {
	r, share := h.run, tuning.DiveShare
	if r.incumbent.best.Load() == nil {
		share = 0.5
	}
	if before := h.ticks(); h.dives && h.credit > 0 && float64(h.diveTicks) < share*float64(before) {
		tree.monitor.enter(stepDiving)
		if err := h.cores.diveForSolution(h.random); err != nil {
			return err
		}
		h.diveTicks, h.credit = h.diveTicks+h.ticks()-before, h.credit-float64(h.ticks()-before)
	}
	if h.highsAt == 0 || r.incumbent.best.Load() != nil || tree.ticks()+h.ticks() < h.highsAt {
		return nil
	}
	var limit time.Duration
	if r.TimeLimit > 0 {
		limit = max(r.TimeLimit-time.Since(r.Started), 1)
	}
	tree.monitor.enter(stepHighsMIP)
	x := highs.Propose(h.ctx, r.problem, h.highsNodes, limit)
	if h.highsAt, h.highsNodes = h.highsAt*tuning.HighsGrowth, h.highsNodes*tuning.HighsGrowth; x == nil {
		return nil
	}
	_, err := r.incumbent.offer(x, stepNames[stepHighsMIP])
	return err
}

// takeRootLP gets the root LP's solution, which the first worker to ask works out.
// That is before its first dive, which then finds HiGHS warm.
func (h *heuristics) takeRootLP(d *diver) (err error) {
	r := h.run
	r.rootLPOnce.Do(func() {
		if !d.subproblems.enter(&search.Subproblem{}) {
			return
		}
		d.monitor.enter(stepHighsLP)
		d.highs.Load()
		var status relax.Status
		if status, err = d.highs.Solve(math.Inf(-1)); status == relax.Solved {
			r.rootLP = heuristic.NewRootLP(r.problem, d.highs)
		}
	})
	if h.rootLP = r.rootLP; h.rootLP != nil && r.uses(search.Tabu) {
		h.tabu = heuristic.NewTabu(r.problem, h.rootLP, r.kernel(), h.random.Uint64())
	}
	return err
}

// proofOutOfReach judges by the root's gap, once the tree has had a fair try.
func (h *heuristics) proofOutOfReach(treeTicks int64) bool {
	best := h.run.incumbent.best.Load()
	if h.rootLP == nil || best == nil || treeTicks < tuning.ProvableTrial {
		return false
	}
	if !h.dense { // most reduced costs are then 0, and say nothing
		return treeTicks > tuning.ProvableSparse
	}
	if best != h.judged {
		h.judged, h.log2Sets = best, h.rootLP.Log2Sets(h.rootLP.Bound-float64(best.value))
	}
	return h.log2Sets > tuning.ProvableLog2Sets
}

// share returns the heuristics' ticks for each of the tree's.
func (h *heuristics) share(treeTicks int64) float64 {
	switch {
	case h.run.incumbent.best.Load() == nil:
		return tuning.HeuristicShareUnsolved
	case h.proofOutOfReach(treeTicks):
		return tuning.HeuristicShareUnprovable
	case treeTicks > tuning.HeuristicLateTicks && h.dense:
		return tuning.HeuristicShareLate
	}
	return tuning.HeuristicShare
}

func (h *heuristics) searchTabu() error {
	in := h.run.incumbent
	var best []int64
	if s := in.best.Load(); s != nil {
		best = s.x
	}
	x := h.tabu.Run(h.tabu.Ticks+int64(min(h.credit+1, tuning.TabuSlice)), in.cutoff.Load(), best)
	if x == nil {
		return nil
	}
	h.tabu.Ticks += int64(20 * h.run.problem.Nonzeros()) // for the checks
	_, err := in.offer(x, stepNames[stepTabu])
	return err
}

func (h *heuristics) searchCore() error { return h.cores.searchOne(h.rootLP, h.random, h.ticks) }
