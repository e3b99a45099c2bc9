package solver

import (
	"context"
	"errors"
	"math"

	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

// A worker is one thread. It takes the open subproblem with the best bound and
// dives in it, giving back the branches nearest the top as it goes. The top of
// the tree is thus searched best first, and the bottom depth first.
type worker struct {
	search    *search
	id        int
	diver     *diver
	scout     *scout
	quota     int64 // nodes claimed and not yet used
	briefWork int64 // in dives of one node
	giveAt    int64 // the work at which the next branch goes back to the pool
}

// poolBytes is about the most that the pool holds. Tests lower it.
var poolBytes float64 = 64 << 20

func newWorker(ctx context.Context, s *search, id int) (*worker, error) {
	d, err := newDiver(ctx, s, s.separators, s.pool.put)
	if err != nil {
		return nil, err
	}
	if s.hooks.Trace != nil {
		d.tracer = &tracer{emit: s.hooks.Trace}
	}
	c, err := newScout(ctx, s, id)
	return &worker{search: s, id: id, diver: d, scout: c}, err
}

func (w *worker) close() { w.diver.highs.Close() }

func (w *worker) effort() work.Effort {
	effort := w.diver.effort
	effort.HeuristicNodes = w.scout.cores.effort.Nodes
	return effort
}

// run works until the pool is closed or all work is done.
func (w *worker) run() {
	s := w.search
	returned := false
	defer func() {
		s.nodes.refund(w.quota)
		if w.quota = 0; !returned { // the dive in hand is lost, so nothing is proved
			s.stop("", errors.New("a callback ended its goroutine"))
		}
	}()
	for t := s.pool.take(w.id); t != nil; t = s.pool.take(w.id) {
		// A drawing shows even the subproblems that the incumbent has overtaken.
		if t.Bound >= s.incumbent.cutoff.Load() || w.diver.tracer != nil {
			if err := w.dive(t); err != nil {
				s.stop("", err)
			}
		}
		s.pool.finish(w.id)
		s.checkGap()
		if s.hooks.SplitInto > 0 && s.pool.size() >= s.hooks.SplitInto {
			s.stop(NodeLimit, nil)
		}
	}
	returned = true
}

func (w *worker) dive(t *task) (err error) {
	s, d := w.search, w.diver
	if err := w.scout.run(d); err != nil {
		return err
	}
	brief := w.owesBound()
	if brief {
		defer func(before int64) { w.briefWork += d.work() - before }(d.work())
	}
	if t.care == doubted && w.crowding() > 0.5 {
		t.care = shunned // or doubts below it could fill the pool, one a node
	}
	more := d.begin(t)
	for w.setPatience(); more; {
		if w.quota <= 0 && !w.claimNodes() {
			s.stop(NodeLimit, nil)
			d.giveAll()
			return nil
		}
		before := d.effort.Nodes
		if more, err = d.step(); err != nil {
			return err
		}
		w.quota -= d.effort.Nodes - before
		switch {
		case !more:
		case brief || s.halt.Load() || d.overfull() && w.crowding() < 0.5:
			d.giveAll()
			return nil
		case d.overfull():
			d.shed()
		case s.pool.hungry.Load() > 0:
			d.giveOldest()
		case d.work() >= w.giveAt:
			if d.uses(work.BestFirst) {
				d.giveOldest()
			}
			w.setPatience()
			if err := w.scout.run(d); err != nil {
				return err
			}
		}
	}
	return nil
}

// owesBound reports whether the next dive should be of one node only. Such dives
// cost a reload each, but nothing lowers the search's bound faster, so they get a
// small share of the work, and most of it where the bound is all the tree can give.
func (w *worker) owesBound() bool {
	if w.search.hooks.SplitInto > 0 {
		return true
	}
	done, share := w.diver.work(), 0.05
	if w.scout.hopeless(done) {
		share = 0.9
	}
	return w.diver.uses(work.BestFirst) && float64(w.briefWork) < share*float64(done)*(1-4*w.crowding())
}

func (w *worker) claimNodes() bool {
	w.search.nodes.refund(w.quota)
	w.quota = w.search.nodes.claim()
	return w.quota > 0
}

// crowding returns how much of poolBytes the pool holds, roughly.
func (w *worker) crowding() float64 {
	return float64(w.search.pool.bytes.Load()) / poolBytes
}

// setPatience sets when the next branch goes back to the pool. That is soon in a
// young search, where order matters most, and later as a reload comes to cost more
// than order gains. The wait doubles again and again as the pool fills, so memory
// stays flat and the search turns depth first.
func (w *worker) setPatience() {
	done := w.diver.work()
	patience := float64(min(5000+done/100, 2e6)) * math.Exp2(math.Floor(min(20*w.crowding(), 30)))
	w.giveAt = done + int64(patience)
}
