package solver

import (
	"context"

	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

// A worker is one thread. It takes the open subproblem with the best bound and
// dives in it, giving back the branches nearest the top as it goes.
type worker struct {
	search *search
	id     int
	diver  *diver
	quota  int64 // nodes claimed and not yet used
	giveAt int64 // the work at which the next branch goes back to the pool
}

func newWorker(ctx context.Context, s *search, id int) (*worker, error) {
	d, err := newDiver(ctx, s, s.separators, s.pool.put)
	if s.hooks.Trace != nil {
		d.tracer = &tracer{emit: s.hooks.Trace}
	}
	return &worker{search: s, id: id, diver: d}, err
}

func (w *worker) close() { w.diver.highs.Close() }

func (w *worker) effort() work.Effort { return w.diver.effort }

// run works until the pool is closed or all work is done.
func (w *worker) run() {
	s := w.search
	defer func() {
		s.nodes.refund(w.quota)
		w.quota = 0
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
}

func (w *worker) dive(t *task) (err error) {
	s, d := w.search, w.diver
	more := d.begin(t)
	w.giveAt = d.work() + w.patience()
	for more {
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
		case s.halt.Load() || s.hooks.SplitInto > 0:
			d.giveAll()
			return nil
		case d.work() >= w.giveAt || s.pool.hungry.Load() > 0:
			d.giveOldest()
			w.giveAt = d.work() + w.patience()
		}
	}
	return nil
}

func (w *worker) claimNodes() bool {
	w.search.nodes.refund(w.quota)
	w.quota = w.search.nodes.claim()
	return w.quota > 0
}


// patience returns the work between two branches given back.
func (w *worker) patience() int64 {
	if !w.diver.uses(work.BestFirst) {
		return 1 << 60
	}
	return min(5000+w.diver.work()/500, 1_000_000)
}
