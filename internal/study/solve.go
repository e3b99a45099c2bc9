package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/search"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// Refused is the status of a run whose solver could not take the model.
const Refused solver.Status = "refused"

// Solve makes one run and saves it. If ctx ends first, it saves nothing and
// returns ctx's error. Any number of calls may overlap, on any machines.
func (f *Folder) Solve(ctx context.Context, run Run) (*Record, error) {
	settings, record := run.Condition.apply(f.Plan.Settings), &Record{Run: run}
	if f.Plan.FromOptimum {
		optimum, err := f.optimum(ctx, run.Problem)
		if err != nil {
			return nil, err
		}
		settings.Start, record.Start = optimum.Point(), optimum.Status
	}
	return record, f.complete(ctx, record, settings)
}

// optimum returns the result of mode full on a problem. It is kept like a run, but is none of the plan's.
// Of the limits, only that on time holds for it.
func (f *Folder) optimum(ctx context.Context, problem *Problem) (*job.Report, error) {
	run := f.Plan.newRun(problem, Condition{Mode: job.Full, Fathom: job.Direct}, -1)
	stored, _ := f.optima.LoadOrStore(run.ID, new(sync.Mutex))
	if lock, ok := stored.(*sync.Mutex); ok {
		lock.Lock()
		defer lock.Unlock()
	}
	record, err := f.Record(run)
	if record == nil && err == nil {
		record = &Record{Run: run}
		err = f.complete(ctx, record, run.Condition.apply(job.Settings{TimeLimit: f.Plan.Settings.TimeLimit}))
	}
	if err != nil {
		return nil, err
	}
	return record.Result, nil
}

// complete makes a record's run, and saves it.
func (f *Folder) complete(ctx context.Context, record *Record, settings job.Settings) (err error) {
	if record.Result, err = f.solve(ctx, record.Run, settings); err != nil {
		return fmt.Errorf("%s under %s: %w", record.Problem.Name, record.Condition, err)
	}
	record.Software, record.Processor = f.software, ThisMachine().Processor
	return f.save(record)
}

func (f *Folder) solve(ctx context.Context, run Run, settings job.Settings) (*job.Report, error) {
	model, err := f.model(run.Problem)
	if err != nil {
		return nil, err
	}
	order := columnOrder(len(model.Variables), run.Permutation)
	settings.Start = moved(settings.Start, order)
	result, err := job.Run(ctx, permuted(model, order), settings, search.Hooks{})
	if refused, ok := errors.AsType[*job.RefusedError](err); ok {
		return &job.Report{Instance: model.Name, Mode: run.Condition.Mode, Fathom: run.Condition.Fathom, Status: Refused, Reason: new(refused.Error())}, nil
	}
	if err != nil {
		return nil, err
	}
	if result.Status == solver.Interrupted {
		return nil, context.Canceled
	}
	result.Solution = restored(result.Solution, order)
	return result, nil
}

// SolveAll makes the runs that are not finished, Plan.Jobs at a time, and calls
// show from time to time on the caller's goroutine. The first error stops it.
func (f *Folder) SolveAll(ctx context.Context, show func(Progress)) error {
	finished, pending, err := f.Inventory()
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	queue, results := make(chan Run, len(pending)), make(chan Record)
	for _, run := range pending {
		queue <- run
	}
	close(queue)
	var workers sync.WaitGroup
	for range min(max(f.Plan.Jobs, 1), len(pending)) {
		workers.Go(func() {
			for run := range queue {
				if ctx.Err() != nil {
					return
				}
				if record, err := f.Solve(ctx, run); err != nil {
					stop(err)
				} else {
					results <- *record
				}
			}
		})
	}
	go func() {
		workers.Wait()
		close(results)
	}()

	forecast := newForecast(finished, pending)
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case record, open := <-results:
			if !open {
				return context.Cause(ctx)
			}
			forecast.finish(record)
		case <-ticker.C:
			show(forecast.progress(f.Plan.Jobs))
		}
	}
}

// Conflicts returns a sentence for each run that another on its problem proves wrong.
func Conflicts(records []Record) []string {
	mixed := slices.ContainsFunc(records, func(r Record) bool { return r.Software != records[0].Software })
	var problems []*Problem
	runs := map[*Problem][]job.Labelled{}
	for _, record := range records {
		if runs[record.Problem] == nil {
			problems = append(problems, record.Problem)
		}
		label := record.Condition.String()
		if record.Permutation > 0 {
			label += fmt.Sprintf(" (permutation %d)", record.Permutation)
		}
		if mixed {
			label += fmt.Sprintf(" (version %s)", record.Software)
		}
		runs[record.Problem] = append(runs[record.Problem], job.Labelled{Label: label, Report: record.Result})
	}
	var conflicts []string
	for _, problem := range problems {
		for _, conflict := range job.Conflicts(problem.Minimize, runs[problem]) {
			conflicts = append(conflicts, problem.Name+": "+conflict)
		}
	}
	return conflicts
}
