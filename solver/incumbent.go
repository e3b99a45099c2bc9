package solver

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// A solution has passed every check, and never changes.
type solution struct {
	x, original []int64 // in the searched program's variables, and in the model's
	value       int64
	objective   instances.Decimal
}

// The incumbent is the one door by which a point becomes a solution.
type incumbent struct {
	*space
	lazy     []separators.Lazy
	cuts     *cutPool
	improved func([]int64)

	door   sync.Mutex
	best   atomic.Pointer[solution]
	cutoff atomic.Int64 // the least objective worth finding; at first, the least there is
}

func newIncumbent(s *space, lazy []separators.Lazy, cuts *cutPool, improved func([]int64)) *incumbent {
	in := &incumbent{space: s, lazy: lazy, cuts: cuts, improved: improved}
	least, _ := s.program.Objective.Range(s.program.Lower, s.program.Upper)
	in.cutoff.Store(least)
	return in
}

// offer makes x the incumbent if it is feasible and better. It reports whether x
// meets the searched program, which the model or a lazy row may still reject.
func (in *incumbent) offer(x []int64) (meetsProgram bool, err error) {
	if !in.program.Feasible(x) {
		return false, nil
	}
	value := in.program.Objective.At(x)
	if value < in.cutoff.Load() {
		return true, nil
	}
	original := in.merge.Spread(x)
	objective, err := in.model.Check(original)
	if err != nil {
		if in.program.Relaxed {
			return true, nil
		}
		return true, fmt.Errorf("internal error: the checker rejects a point of the search: %w", err)
	}
	return true, in.admit(&solution{slices.Clone(x), original, value, objective})
}

// offerOriginal is offer for a point in the model's variables, or for nil.
func (in *incumbent) offerOriginal(original []int64) error {
	if original == nil {
		return nil
	}
	objective, broken := in.model.Check(original)
	if broken != nil {
		return nil //nolint:nilerr // a point that is no solution is dropped
	}
	x := in.merge.Gather(original)
	return in.admit(&solution{x, slices.Clone(original), in.program.Objective.At(x), objective})
}

func (in *incumbent) admit(s *solution) error {
	in.door.Lock()
	defer in.door.Unlock()
	if s.value < in.cutoff.Load() {
		return nil
	}
	for _, lazy := range in.lazy {
		if accepted, err := in.review(lazy, s.x); !accepted {
			return err
		}
	}
	in.best.Store(s)
	in.cutoff.Store(s.value + 1)
	if in.improved != nil {
		in.improved(slices.Clone(s.original))
	}
	return nil
}

func (in *incumbent) review(lazy separators.Lazy, x []int64) (accepted bool, err error) {
	defer blame(lazy, &err)
	rows, err := lazy.Review(slices.Clone(x))
	if err != nil {
		return false, err
	}
	accepted = true
	for _, r := range rows {
		row := program.Row{Sum: node.SumView(r.Sum).Sum(), Lower: r.Lower, Upper: r.Upper}
		if err := in.program.CheckSum(row.Sum); err != nil {
			return false, err
		}
		in.cuts.add(row)
		accepted = accepted && row.Holds(x)
	}
	return accepted, nil
}

// blame, deferred, turns a panic into an error, and names the separator in either.
func blame(separator separators.Separator, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
	if *err != nil {
		*err = fmt.Errorf("separator %s: %w", separator.Name(), *err)
	}
}
