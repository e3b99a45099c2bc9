package solver

import (
	"slices"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

// progress may be called while the workers run.
func (s *search) progress() Progress {
	// Work leaves the pool only for an incumbent found before, so read the bound first.
	bound, open := s.pool.bound()
	p := Progress{Nodes: s.nodes.claimed.Load(), Elapsed: time.Since(s.started)}
	if resume := s.hooks.Resume; resume != nil {
		p.Nodes += resume.Effort.Nodes
		p.Elapsed += time.Duration(resume.Effort.Seconds * float64(time.Second))
	}
	if best := s.incumbent.best.Load(); best != nil {
		p.Objective = new(best.objective)
		if !open || bound < best.value {
			bound, open = best.value, true
		}
	}
	if open {
		p.Bound = new(s.program.Units.Bound(bound))
	}
	return p
}

// effort, state and result need the workers to be at rest.
func (s *search) effort() work.Effort {
	total := work.Effort{Seconds: time.Since(s.started).Seconds()}
	for _, w := range s.workers {
		total.Add(w.effort())
	}
	if s.hooks.Resume != nil {
		total.Add(s.hooks.Resume.Effort)
	}
	return total
}

func (s *search) state() work.State {
	state := work.State{Space: s.program.Hash(), Open: s.pool.subproblems(), Effort: s.effort()}
	if best := s.incumbent.best.Load(); best != nil {
		state.Incumbent = slices.Clone(best.original)
	}
	return state
}

func (s *search) result(limit Status) *Result {
	effort := s.effort()
	r := &Result{
		Progress: s.progress(), Status: limit, Rounding: s.program.Units.Rounding(),
		HighsSolves: effort.HighsSolves, DenseSolves: effort.DenseSolves, HeuristicNodes: effort.HeuristicNodes,
	}
	r.Nodes = effort.Nodes
	if best := s.incumbent.best.Load(); best != nil {
		r.Solution = slices.Clone(best.original)
	}
	switch {
	case s.pool.size() > 0:
	case r.Solution != nil:
		r.Status = Optimal
	default:
		r.Status = Infeasible
		r.Reason = whyInfeasible(s.model, s.whole)
	}
	for _, tally := range effort.Tallies {
		t := Tally{Name: tally.Name, Depths: tally.Depths}
		t.MinDepth = slices.IndexFunc(t.Depths, func(count int64) bool { return count > 0 })
		for _, count := range t.Depths {
			t.Count += count
		}
		r.Tallies = append(r.Tallies, t)
	}
	return r
}
