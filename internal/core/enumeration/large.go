package enumeration

import (
	"math"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/enumeration/grid"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/kernel"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/tuning"
)

// The cost of a large subtree doubles with every few percent of its gap, so a poor incumbent is
// ruinous. It is therefore searched by iterative deepening: a pass looks only for points near the
// node's bound, and if there are none it lowers that bound and leaves the node for later. Each pass
// costs several times the last, and often meets points far beyond its own gap on the way.

// deepen makes one pass over the priced node. It returns the node's new bound.
func (s *Search) deepen() (bound int64, err error) {
	c := s.node
	p := s.gridProblem()
	plan, target := s.nextPass(p)
	if plan == nil {
		s.lastSkip = min(2*s.lastSkip+1, tuning.ExactMostSkipped)
		s.skip = s.lastSkip
		return c.Bound, nil
	}
	s.lastSkip = 0
	if plan.Ticks >= tuning.CentreFrom {
		p, plan = s.centre(p, plan, target)
	}
	if c.Joiner.Contest.Open() && plan.Ticks >= tuning.ContestFrom {
		ticks, finished, err := c.TryTree(target, int64(tuning.ContestShare*plan.Ticks))
		if c.Ticks += ticks; err != nil {
			return c.Bound, err
		}
		if c.Joiner.Contest.Record(float64(ticks), plan.Ticks, finished); finished {
			return target - 1, nil
		}
	}
	ticks, complete, err := c.Joiner.Run(p, plan, grid.Client{
		Gap: s.gap, Stopping: c.Stopping, Kernel: c.Kernel, Budget: int64(tuning.GridOverrun * (1e6 + plan.Ticks)),
		Offer: func(items []int) (float64, error) {
			s.point = append(s.point[:0], s.start...)
			for _, k := range items {
				s.flip(k)
			}
			err := s.offer()
			return s.gap, err
		},
	})
	if c.Ticks, c.Joined = c.Ticks+ticks, c.Joined+ticks; complete || err != nil {
		return target - 1, err
	}
	c.Joiner.Contest.Overran()
	return c.Bound, nil
}

// centre prices the node by centred duals if they make a pass cheaper, and returns its problem and plan.
func (s *Search) centre(p *grid.Problem, plan *grid.Plan, target int64) (*grid.Problem, *grid.Plan) {
	if s.saving = 0; s.centreDuals(target, plan.Cheap) {
		if s.price(); len(s.items) > 0 {
			centred := s.gridProblem()
			if cheaper := grid.NewPlan(centred, s.bound-float64(target)); cheaper.Ticks < plan.Ticks {
				s.saving = min(1-cheaper.Ticks/plan.Ticks, 0.9)
				return centred, cheaper
			}
		}
	}
	s.takeDuals()
	s.price()
	return p, plan
}

// nextPass returns the plan for the next pass and the least objective that it looks for, or nil
// if the node should be branched on.
func (s *Search) nextPass(p *grid.Problem) (*grid.Plan, int64) {
	c := s.node
	plan := func(target int64) *grid.Plan {
		c.Ticks += int64(100_000 + 400*len(p.Items))
		return grid.NewPlan(p, s.bound-float64(target))
	}
	allowed, high := max(tuning.GridFirstTicks, float64(c.Ticks)*tuning.GridFirstShare/(1-s.saving)), min(c.Bound, int64(math.Floor(s.bound)))
	if float64(c.Bound+1) < s.bound {
		allowed = max(allowed, tuning.GridGrowth*plan(c.Bound+1).Ticks)
	}
	most := tuning.GridMostTicks / (1 - s.saving)
	allowed = min(allowed, most)
	finishing := min(tuning.GridFinish*allowed, most)
	if c.Joiner.Contest.Open() { // the tree may have to try this pass, at a cost in line with it
		finishing = max(allowed, min(finishing, tuning.ContestUntil))
	}
	if whole := plan(s.cutoff); whole.Ticks <= finishing {
		return whole, s.cutoff
	}
	// No pass can afford a gap that pays for very many of the cheapest items together.
	low, affordable := s.cutoff, 0.0
	for _, it := range s.items[:min(len(s.items), 90)] {
		affordable += it.loss
	}
	if s.bound-affordable > float64(low) {
		low = int64(s.bound - affordable)
	}
	var best *grid.Plan
	for high++; high-low > 1 && (best == nil || best.Ticks < 0.7*allowed); {
		middle := low + (high-low)/2
		if candidate := plan(middle); candidate.Ticks <= allowed {
			best, high = candidate, middle
		} else {
			low = middle
		}
	}
	if best == nil || allowed == most && best.Ticks < 2*plan(c.Bound+1).Ticks {
		return nil, 0
	}
	return best, high
}

// gridProblem writes the priced node for the grid.
func (s *Search) gridProblem() *grid.Problem {
	s.inner = min(len(s.items), 24) // about the cheap items, whose spread ranks the sides
	s.chooseSides()
	s.round()
	p := &grid.Problem{Items: make([]grid.Item, len(s.items)), Count: int(s.missing())}
	lanes := func(to *grid.Vector, from []int32) { copy(to[:], from[kernel.KeyLane:][:len(s.sides)]) }
	lanes(&p.Room, s.rooms)
	for _, d := range s.sides {
		if d.price > 0 {
			p.Priced = append(p.Priced, d.price*float64(d.room))
		}
	}
	priced := make([]float64, 0, len(s.items)*len(p.Priced))
	for k, it := range s.items {
		for _, d := range s.sides {
			if d.price > 0 {
				priced = append(priced, d.price*float64(d.weights[k]))
			}
		}
		p.Items[k] = grid.Item{Loss: it.loss, Count: int(it.direction), Priced: priced[k*len(p.Priced):]}
		lanes(&p.Items[k].Vector, s.vectors[k*s.lanes:])
	}
	return p
}
