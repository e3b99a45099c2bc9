package study

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/versioned"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/search"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func begun(t *testing.T, permutations int) *Folder {
	t.Helper()
	plan := &Plan{Conditions: []Condition{{Mode: job.Both, Fathom: job.Direct}}, Permutations: permutations, Jobs: 2}
	must(t, plan.Generate(func(k int) bool { return k == 6 }))
	f, err := Begin(t.TempDir(), plan, nil)
	must(t, err)
	t.Cleanup(f.Close)
	return f
}

func TestShuffledRunsReportInTheFilesOrder(t *testing.T) {
	f := begun(t, 4)
	must(t, f.SolveAll(t.Context(), func(Progress) {}))
	records, err := f.Records()
	must(t, err)
	model, err := f.model(&f.Plan.Problems[0])
	must(t, err)
	for _, record := range records {
		if value, err := model.Check(record.Result.Point()); err != nil || value != *records[0].Result.Objective {
			t.Errorf("permutation %d: worth %s, %v", record.Permutation, value, err)
		}
	}
	if len(records) != 4 || !slices.IsSorted(columnOrder(30, 0)) || slices.IsSorted(columnOrder(30, 1)) || slices.Equal(columnOrder(30, 1), columnOrder(30, 2)) {
		t.Errorf("%d runs, or orders that are not as promised", len(records))
	}
}

func TestOnlyFinishedRunsCount(t *testing.T) {
	f := begun(t, 1)
	task, err := Open(f.Path, Software{})
	must(t, err)
	run := task.Plan.Runs()[0]
	wantPending := func(want int) {
		t.Helper()
		if _, pending, err := f.Inventory(); err != nil || len(pending) != want {
			t.Errorf("%d runs are pending, %v; want %d", len(pending), err, want)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := task.Solve(stopped, run); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped run gave %v", err)
	}
	wantPending(1)
	_, err = task.Solve(t.Context(), run)
	must(t, err)
	wantPending(0)
	must(t, os.Truncate(f.recordPath(run), 40))
	wantPending(1)

	must(t, os.Truncate(f.modelPath(run.Problem), 40))
	if _, err := task.Solve(t.Context(), run); !errors.Is(err, versioned.ErrDamaged) {
		t.Errorf("a damaged model gave %v", err)
	}
}

func TestOneStudyAFolder(t *testing.T) {
	f := begun(t, 1)
	if _, err := Begin(f.Path, f.Plan, nil); err == nil || !strings.Contains(err.Error(), "another run") {
		t.Errorf("got %v", err)
	}
}

func TestVersion1OpensAndNewerIsRefused(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/version1")))
	f, err := Open(folder, Software{})
	must(t, err)
	finished, pending, err := f.Inventory()
	if err != nil || len(finished) != 1 || len(pending) != 1 || finished[0].Result.Objective.String() != "215" {
		t.Fatalf("%d finished and %d pending, %v", len(finished), len(pending), err)
	}
	if record, err := f.Solve(t.Context(), pending[0]); err != nil || record.Result.Objective.String() != "215" {
		t.Errorf("got %+v, %v", record, err)
	}

	for _, path := range []string{f.recordPath(pending[0]), filepath.Join(folder, planFile)} {
		must(t, os.WriteFile(path, []byte(`{"version": 2, "conditions": 7}`), 0o600))
		if _, err := Begin(folder, f.Plan, nil); err == nil || !strings.Contains(err.Error(), path+" has version 2") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAModelThatAnotherVersionWroteOtherwiseIsTheSame(t *testing.T) {
	folder := t.TempDir()
	begin := func(software string, edit func([]byte) []byte) (*Folder, error) {
		plan := &Plan{Software: Software{Program: software}, Conditions: []Condition{{Mode: job.None}}, Permutations: 1}
		must(t, plan.Generate(func(k int) bool { return k == 1 }))
		problem := &plan.Problems[0]
		problem.model = edit(problem.model)
		problem.Fingerprint = fingerprint(problem.model)
		return Begin(folder, plan, nil)
	}
	f, err := begin("old", func(model []byte) []byte { return append([]byte("\n "), model...) })
	must(t, err)
	must(t, f.SolveAll(t.Context(), func(Progress) {}))
	f.Close()

	if _, err := begin("new", func(model []byte) []byte { return bytes.Replace(model, []byte("x1"), []byte("y1"), 1) }); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("another model gave %v", err)
	}
	f, err = begin("new", bytes.Clone)
	must(t, err)
	defer f.Close()
	if finished, pending, err := f.Inventory(); err != nil || len(pending) > 0 || finished[0].Software.Program != "old" {
		t.Errorf("got %+v and %d pending, %v", finished, len(pending), err)
	}
}

func TestNativeSampleHasItsSize(t *testing.T) {
	for problems := 1; problems <= 20; problems++ {
		for sample := 1; sample <= 25; sample++ {
			plan := Plan{Problems: make([]Problem, problems), Conditions: []Condition{{Mode: job.Native}}, Permutations: 1, NativeSample: sample}
			if got := len(plan.Runs()); got != min(sample, problems) {
				t.Errorf("a sample of %d from %d has %d", sample, problems, got)
			}
		}
	}
}

func TestForecastGoesByLikeRuns(t *testing.T) {
	small, large := &Problem{Group: "small"}, &Problem{Group: "large"}
	ours, native := Condition{Mode: job.Both}, Condition{Mode: job.Native}
	took := func(p *Problem, c Condition, seconds float64) Record {
		return Record{Run: Run{Problem: p, Condition: c}, Result: &job.Report{Seconds: seconds}}
	}
	f := newForecast([]Record{took(small, ours, 1), took(small, native, 20)},
		[]Run{{Problem: large, Condition: ours}, {Problem: large, Condition: ours}, {Problem: large, Condition: native}})
	f.finish(took(large, ours, 6))
	if got, want := f.progress(2), (Progress{3, 5, 13 * time.Second}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestEveryRunStartsFromTheOptimum(t *testing.T) {
	conditions, err := Conditions([]string{job.None, "both+near+ace-half"}, nil)
	must(t, err)
	plan := &Plan{Conditions: conditions, Permutations: 3, Jobs: 2, FromOptimum: true, Settings: job.Settings{NodeLimit: 1}}
	must(t, plan.Generate(func(k int) bool { return k <= 6 }))
	f, err := Begin(t.TempDir(), plan, nil)
	must(t, err)
	must(t, f.SolveAll(t.Context(), func(Progress) {}))
	f.Close()
	records, err := f.Records()
	must(t, err)
	for _, record := range records {
		model, err := f.model(record.Problem)
		must(t, err)
		want, err := job.Run(t.Context(), model, job.Settings{Threads: 1}, search.Hooks{})
		must(t, err)
		if got := record.Result; record.Start != solver.Optimal || got.Nodes != 1 || got.Objective == nil || *got.Objective != *want.Objective {
			t.Errorf("%s under %s: %v after %d nodes from a start that is %q; the optimum is %v", model.Name, record.Condition, got.Objective, got.Nodes, record.Start, want.Objective)
		}
	}
	if last := records[len(records)-1]; len(records) != 36 || last.Condition.String() != "ace+acis+near-half" || len(last.Result.Separators) != 3 {
		t.Errorf("%d runs, the last under %s with %v", len(records), last.Condition, last.Result.Separators)
	}
	plan.FromOptimum = false
	if _, err := Begin(f.Path, plan, nil); err == nil || !strings.Contains(err.Error(), "made with --from-optimum") {
		t.Errorf("resumed from scratch: %v", err)
	}
}
