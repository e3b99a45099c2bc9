package tree

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/lp/relax"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/mip"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/search"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/tuning"
	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// A separation calls one worker's separators, and applies their requests.
type separation struct {
	*relaxation
	cuts *cutPool

	separators []separators.Separator
	present    int // the one that is being called
	context    node.Context
	view       *separators.Node
	rounds     int  // of cuts at the present node
	windowOnly bool // the separators are ACE or ACIS, which find nothing in an open window
}

// newSeparation takes its own fork of each separator that has forks.
func newSeparation(r *run, x *relaxation, list []separators.Separator) (*separation, error) {
	s := &separation{relaxation: x, cuts: r.cuts}
	s.context = node.Context{Domain: x.domain, Windows: node.NewWindows(r.sides, x.domain.Variables()), Kernel: r.kernel(), Stopping: &r.stopping, Joiner: r.joiner, Several: r.Best > 1}
	s.context.Offer = func(point []int64) error {
		_, err := s.incumbent.offer(point, cmp.Or(s.source, s.name()))
		s.showIncumbent()
		return err
	}
	s.view = (*separators.Node)(node.NewView(&s.context))
	s.windowOnly = !slices.ContainsFunc(list, looksBeyondWindow)
	for _, separator := range list {
		own, name, err := fork(separator)
		if err != nil {
			return nil, err
		}
		s.separators = append(s.separators, own)
		s.effort.Tallies = append(s.effort.Tallies, search.Tally{Name: name})
	}
	return s, nil
}

func looksBeyondWindow(separator separators.Separator) bool {
	switch separator.(type) {
	case separators.ACE, separators.ACIS:
		return false
	}
	return true
}

func fork(separator separators.Separator) (own separators.Separator, name string, err error) {
	defer recoverFrom(separator, &err)
	own = separator
	if forker, ok := separator.(separators.Forker); ok {
		own = forker.Fork()
	}
	return own, own.Name(), nil
}

// recoverFrom, deferred, turns a panic into an error, and names the separator in either.
func recoverFrom(separator separators.Separator, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
	if *err != nil {
		*err = blame(separator, *err)
	}
}

func blame(separator separators.Separator, err error) error {
	return fmt.Errorf("separator %s: %w", separator.Name(), err)
}

func (s *separation) name() string { return s.effort.Tallies[s.present].Name }

// separate calls the separators in order, until one of them changes the node.
func (s *separation) separate() (choice relax.Choice, end ending, err error) {
	depth := s.domain.Depth()
	if len(s.separators) == 0 || depth < s.MinDepth || s.rounds == tuning.CutRounds {
		return choice, undecided, nil
	}
	if s.windowOnly {
		s.monitor.enter(stepSeparator)
		if fewest, most := s.context.Windows.Ends(s.domain, s.context.Kernel); fewest < most {
			return choice, undecided, nil
		}
	}
	s.rounds++
	s.context.LP, s.context.Level, s.context.Bound = s.lp, s.level, s.bound
	s.showIncumbent()
	if choice, end, err = s.callInOrder(); err != nil {
		return choice, end, err
	}
	if end != undecided {
		s.effort.Tallies[s.present].Count(depth, 1)
	}
	if end == fathomed {
		s.tracer.fathomedBy(s.name())
	}
	return choice, end, nil
}

func (s *separation) showIncumbent() {
	c := &s.context
	c.Cutoff, c.Least = mip.NoLower, s.least()
	if best := s.incumbent.best.Load(); best != nil {
		c.Incumbent, c.Cutoff = best.x, c.Least
	}
}

func (s *separation) callInOrder() (choice relax.Choice, end ending, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
		if err != nil {
			err = blame(s.separators[s.present], err)
		}
	}()
	for k, separator := range s.separators {
		s.monitor.enter(stepSeparator + step(k))
		s.present, s.context.Requests = k, s.context.Requests[:0]
		verdict, err := separator.Separate(s.view)
		if err == nil && (verdict != separators.NothingFound || len(s.context.Requests) > 0) {
			choice, end, err = s.applyRequests(verdict)
		}
		if err != nil || end != undecided {
			return choice, end, err
		}
	}
	return choice, undecided, nil
}

func (s *separation) applyRequests(verdict separators.Verdict) (choice relax.Choice, end ending, err error) {
	var split *mip.Row
	postpone := false
	for k := range s.context.Requests {
		request := &s.context.Requests[k]
		row := request.Row
		if request.Kind != node.Branch && s.cuts.isCeiling(row) {
			if request.Kind == node.Global {
				s.cuts.lowerCeiling(row.Upper)
			} else if row.Upper < s.bound {
				s.bound, postpone = row.Upper, s.tracer == nil
			}
			continue
		}
		if request.Kind == node.Tighten {
			row.Sum = s.domain.Single(request.Variable)
		} else if err := s.checkSum(row.Sum); err != nil {
			return choice, end, err
		}
		switch request.Kind {
		case node.Branch:
			split = &request.Row
			continue
		case node.Global:
			s.cuts.add(row)
		case node.Local, node.Tighten:
		}
		if end != infeasible && verdict != separators.Fathomed {
			if effect := s.impose(row); effect != undecided {
				end = effect
				s.tracer.cut(s.name(), row)
			}
		}
	}
	switch {
	case verdict < separators.NothingFound || verdict > separators.Fathomed:
		return choice, end, fmt.Errorf("%d is not a verdict", verdict)
	case verdict == separators.Fathomed:
		return choice, fathomed, nil
	case (verdict == separators.Branched) != (split != nil):
		return choice, end, errors.New("the verdict Branched and a call of Branch must go together")
	case split != nil && end != infeasible:
		// If no cut has outdated the LP's solution, the side nearer to it goes first.
		upFirst := end == undecided && s.view.Activity(separators.Sum(node.ViewSum(split.Sum))) > float64(split.Upper)+0.5
		if choice, ok := s.branchOn(split.Sum, split.Upper, upFirst); ok {
			return choice, branched, nil
		}
	case postpone && end != infeasible:
		return choice, postponed, nil
	}
	return choice, end, nil
}

// checkSum spares the sums that the node already has, which are most of them.
func (s *separation) checkSum(sum *mip.Sum) error {
	if sum != nil && s.domain.ColumnOf(sum) >= 0 {
		return nil
	}
	return s.domain.Problem.CheckSum(sum)
}
