package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// A Solver searches one model.
type Solver struct {
	model      *instances.Model
	program    *program.Program
	options    Options
	separators []separators.Separator
	hooks      work.Hooks
}

// New returns a solver for a model, which must not change while it is in use.
// It fails for bad options, a start that is infeasible, and a variable that is
// continuous or that nothing bounds.
func New(model *instances.Model, options Options) (*Solver, error) {
	if model == nil {
		return nil, errors.New("there is no model")
	}
	if err := options.validate(); err != nil {
		return nil, err
	}
	p, err := program.Compile(model)
	if err != nil {
		return nil, err
	}
	if options.Start != nil {
		if _, err := model.Check(options.Start); err != nil {
			return nil, err
		}
	}
	return &Solver{model: model, program: p, options: options}, nil
}

// Register adds separators, which are called in this order. With none, the search
// is plain branch and bound; [separators.Full] is the fastest set.
func (s *Solver) Register(list ...separators.Separator) {
	s.separators = append(s.separators, list...)
}

// Steer serves this module's own commands, for checkpoints, clusters and drawings.
// Its argument's type is internal, so other programs cannot depend on it.
func (s *Solver) Steer(hooks work.Hooks) { s.hooks = hooks }

// Solve searches until it has a proof, reaches a limit, or ctx ends. Each of
// these gives a result with a valid bound, and no error.
func (s *Solver) Solve(ctx context.Context) (*Result, error) {
	if slices.Contains(s.separators, nil) {
		return nil, errors.New("a registered separator is nil")
	}
	run, err := newSearch(s)
	if err != nil {
		return nil, err
	}
	return run.solve(ctx)
}
