package solver

import (
	"errors"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

// A space is the program that is searched, after presolve. Nothing in it changes.
type space struct {
	model   *instances.Model
	whole   *program.Program // before presolve
	merge   program.Merge
	program *program.Program
	count   *program.Sum
	sides   *node.Sides
}

func newSpace(model *instances.Model, p *program.Program, presolve bool) *space {
	s := &space{model: model, whole: p, merge: program.NoMerge(p), program: p}
	if presolve {
		s.merge = program.MergeIdentical(p)
		s.program = program.ShrinkRows(s.merge.Program())
	}
	s.count, s.sides = node.CountSum(len(s.program.Lower)), node.SortRows(s.program)
	return s
}

// checkResume reports why a saved state cannot be searched in this space.
func (s *space) checkResume(state *work.State) error {
	if state.Space != s.program.Hash() {
		return work.ErrOtherSpace
	}
	if state.Incumbent != nil {
		if _, err := s.model.Check(state.Incumbent); err != nil {
			return errors.Join(work.ErrOtherSpace, err)
		}
	}
	checked := map[*program.Sum]bool{}
	for _, sub := range state.Open {
		if !fitsVariables(sub.AtLower, len(s.program.Lower)) || !fitsVariables(sub.AtUpper, len(s.program.Lower)) {
			return work.ErrOtherSpace
		}
		for _, row := range sub.Rows {
			if !checked[row.Sum] && s.program.CheckSum(row.Sum) != nil {
				return work.ErrOtherSpace
			}
			checked[row.Sum] = true
		}
	}
	return nil
}
