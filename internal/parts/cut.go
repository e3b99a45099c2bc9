package parts

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

const (
	// The search for a first incumbent ends at whichever of these comes first.
	warmUpNodes = 500_000
	warmUpTime  = 30 * time.Second

	// A tree that closes as fast as it opens would never be wide enough, and
	// must not be searched to its end on a login node.
	cutNodesPerPart = 16

	// With so many subproblems a part, dealing them out anew divides the work well enough.
	plentyPerPart = 8

	// One task in so many runs the heuristics, which in all would only repeat each other.
	tasksPerScout = 8

	heuristics = work.Tabu | work.CoreSearch
)

// Cut searches from a state, or from the root if that is nil, until there are
// parts enough for the tasks. It returns the subproblems with the best bounds,
// and so the likely hardest, first.
func Cut(ctx context.Context, model *instances.Model, settings job.Settings, from *work.State, tasks int) (work.State, error) {
	wanted := tasks * PerTask
	settings = unlimited(settings)
	hooks := work.Hooks{Resume: from, SplitInto: wanted, Off: heuristics}
	var warmUp work.State
	if from == nil {
		// Its tree is dropped: one that is cut with its incumbent is smaller and more even.
		brief := settings
		brief.NodeLimit, brief.TimeLimit = warmUpNodes, warmUpTime
		var err error
		if warmUp, err = stateAfter(ctx, model, brief, work.Hooks{}); err != nil {
			return work.State{}, err
		}
		settings.Start = warmUp.Incumbent
	} else if len(from.Open) < plentyPerPart*wanted {
		hooks.SplitInto += len(from.Open)
	}

	settings.NodeLimit = int64(wanted) * cutNodesPerPart
	state, err := stateAfter(ctx, model, settings, hooks)
	state.Effort.Add(warmUp.Effort)
	slices.SortStableFunc(state.Open, func(a, b work.Subproblem) int { return cmp.Compare(b.Bound, a.Bound) })
	return state, err
}

func stateAfter(ctx context.Context, model *instances.Model, settings job.Settings, hooks work.Hooks) (state work.State, err error) {
	hooks.Save = func(s work.State) error { state = s; return nil }
	_, err = job.Run(ctx, model, settings, hooks)
	return state, err
}

// Hooks returns the hooks with which the task of an index searches a part. Depth
// first keeps the saved state small, which matters when thousands are merged.
func Hooks(part *work.State, index int) work.Hooks {
	hooks := work.Hooks{Resume: part, Off: work.BestFirst}
	if index%tasksPerScout != 0 {
		hooks.Off |= heuristics
	}
	return hooks
}

// unlimited drops the user's limits, which apply to the whole and not to a part.
func unlimited(s job.Settings) job.Settings {
	s.TimeLimit, s.NodeLimit, s.Gap, s.Progress = 0, 0, 0, nil
	return s
}
