package solver

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/heuristic"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// A search is one call of Solve: what its workers share, and the goroutine that
// watches the clock for them.
type search struct {
	*space
	options    Options
	hooks      work.Hooks
	separators []separators.Separator

	incumbent *incumbent
	pool      *pool
	cuts      *cutPool
	nodes     nodeCounter
	workers   []*worker
	started   time.Time

	guide     *heuristic.Guide // nil if the root LP has no solution
	guideOnce sync.Once

	// halt asks every worker to put its open work in the pool and return.
	halt   atomic.Bool
	cancel context.CancelFunc
	ending sync.Mutex
	status Status // the first limit reached
	err    error  // the first failure
}

// tickEvery is how often progress is reported.
const tickEvery = 200 * time.Millisecond

func newSearch(s *Solver) (*search, error) {
	run := &search{options: s.options, hooks: s.hooks, separators: slices.Clone(s.separators), cuts: &cutPool{}, started: time.Now()}
	if run.options.Threads == 0 {
		run.options.Threads = runtime.GOMAXPROCS(0)
	}
	if run.options.Textbook {
		run.options.HighsOnly = true
		run.hooks.Off |= work.Tabu | work.CoreSearch | work.Fixing | work.BestFirst
	}
	literal := run.options.Textbook || run.hooks.Trace != nil
	if literal {
		run.options.Threads = 1
	}
	var lazy []separators.Lazy
	for _, separator := range run.separators {
		if l, ok := separator.(separators.Lazy); ok {
			lazy = append(lazy, l)
		}
		_, anonymous := separator.(separators.Anonymous)
		literal = literal || !anonymous
	}
	run.space = newSpace(s.model, s.program, !literal && lazy == nil)
	run.incumbent = newIncumbent(run.space, lazy, run.cuts, run.hooks.Improved)
	run.pool = newPool(run.options.Threads)
	run.nodes.limit = run.options.NodeLimit
	return run, run.seed()
}

// seed gives the search its first incumbent and its first open work.
func (s *search) seed() error {
	if resume := s.hooks.Resume; resume != nil {
		if err := s.checkResume(resume); err != nil {
			return err
		}
		if err := s.incumbent.offerOriginal(resume.Incumbent); err != nil {
			return err
		}
		for _, sub := range resume.Open {
			s.pool.put(task{Subproblem: sub})
		}
	} else {
		_, greatest := s.program.Objective.Range(s.program.Lower, s.program.Upper)
		s.pool.put(task{Subproblem: work.Subproblem{Bound: greatest}, care: root})
	}
	return s.incumbent.offerOriginal(s.options.Start)
}

func (s *search) solve(ctx context.Context) (*Result, error) {
	inner, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	s.cancel = cancel
	defer context.AfterFunc(ctx, func() { s.stop(Interrupted, nil) })()
	if ctx.Err() != nil {
		s.stop(Interrupted, nil)
	}
	if limit := s.options.TimeLimit; limit > 0 {
		timer := time.AfterFunc(limit-time.Since(s.started), func() { s.stop(TimeLimit, nil) })
		defer timer.Stop()
	}
	for id := range s.options.Threads {
		w, err := newWorker(inner, s, id)
		if err != nil {
			return nil, err
		}
		defer w.close()
		s.workers = append(s.workers, w)
	}

	for {
		s.runWorkers()
		s.pool.dropBelow(s.incumbent.cutoff.Load())
		status, err := s.ended()
		if err == nil && s.hooks.Save != nil {
			err = s.hooks.Save(s.state())
		}
		if err != nil {
			return nil, err
		}
		if status != "" || s.pool.size() == 0 {
			return s.result(status), nil
		}
	}
}

// runWorkers runs the workers until the work is done, the search is stopped, or it
// is time to save. All open work is then in the pool.
func (s *search) runWorkers() {
	s.ending.Lock()
	stopped := s.status != "" || s.err != nil
	if !stopped { // under the lock, so that a stop in between is not undone
		s.halt.Store(false)
		s.pool.open()
	}
	s.ending.Unlock()
	if stopped {
		return
	}
	var group sync.WaitGroup
	for _, w := range s.workers {
		group.Go(w.run)
	}
	done := make(chan struct{})
	go func() {
		group.Wait()
		close(done)
	}()
	defer func() { // should a callback panic, the workers must be gone before their LPs are freed
		s.pause()
		<-done
	}()

	var save <-chan time.Time
	if s.hooks.Save != nil && s.hooks.SaveEvery > 0 {
		save = time.After(s.hooks.SaveEvery)
	}
	tick := time.NewTicker(tickEvery)
	defer tick.Stop()
	for offers := s.hooks.Offers; ; {
		select {
		case <-done:
			return
		case <-save:
			s.pause()
		case <-tick.C:
			if s.options.Progress != nil {
				s.options.Progress(s.progress())
			}
		case x, more := <-offers:
			if !more {
				offers = nil
			} else if err := s.incumbent.offerOriginal(x); err != nil {
				s.stop("", err)
			}
		}
	}
}

func (s *search) pause() {
	s.halt.Store(true)
	s.pool.close()
}

// stop ends the search at a limit, or with an error.
func (s *search) stop(status Status, err error) {
	s.ending.Lock()
	defer s.ending.Unlock()
	if s.status == "" {
		s.status = status
	}
	if s.err == nil {
		s.err = err
	}
	s.pause()
	s.cancel()
}

func (s *search) ended() (Status, error) {
	s.ending.Lock()
	defer s.ending.Unlock()
	return s.status, s.err
}

// checkGap stops the search if the gap limit is met.
func (s *search) checkGap() {
	if s.options.Gap > 0 && s.progress().Gap() <= s.options.Gap {
		s.stop(GapLimit, nil)
	}
}
