package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// wrong is the status of a peer's run whose point fails the checker, or whose verdict a checked solution refutes.
const wrong solver.Status = "wrong"

// A run is one process, timed from its start to its end.
type run struct {
	Status    solver.Status      `json:"status"`
	Objective *instances.Decimal `json:"objective"`
	Bound     *instances.Decimal `json:"bound"`
	Nodes     int64              `json:"nodes"`
	Seconds   float64            `json:"seconds"`
	Megabytes float64            `json:"megabytes"` // of peak resident memory

	point []int64 // of a run of ours that has just been made
}

func (r run) proved() bool { return r.Status == solver.Optimal || r.Status == solver.Infeasible }

// time writes the seconds, marked if the run was capped.
func (r run) time() string {
	switch {
	case r.Status == wrong:
		return "wrong"
	case r.proved():
		return fmt.Sprintf("%.2f", r.Seconds)
	}
	return fmt.Sprintf("> %.0f", math.Floor(r.Seconds))
}

// ours runs a build of our program, and checks the result against what is known. A run of
// under two seconds is repeated, and the one of middling time counts.
func (b *bench) ours(program string, p problem, limit time.Duration, flags ...string) (run, error) {
	if limit > 0 {
		flags = append(flags, "--time-limit", limit.String())
	}
	r, err := b.journal.once(program, fmt.Sprint(p.label, flags), func() (run, error) {
		return b.median(func() (run, error) { return oursOnce(program, p, flags) })
	})
	if err != nil {
		return r, err
	}
	return r, p.agrees(r)
}

func oursOnce(program string, p problem, flags []string) (run, error) {
	r, output, err := execute(context.Background(), program, append([]string{"run", p.path, "--json"}, flags...)...)
	if err != nil {
		return r, err
	}
	var report job.Report
	if err := json.Unmarshal(output, &report); err != nil {
		return r, err
	}
	if report.Mode == job.Native {
		return r, fmt.Errorf("%s: our own search refused the model", p.label)
	}
	if r.Status, r.Objective, r.Bound, r.Nodes = report.Status, report.Objective, report.Bound, report.Nodes; report.Solution != nil {
		r.point = report.Point()
		if value, err := p.model.Check(r.point); err != nil || value != *r.Objective {
			return r, errors.Join(fmt.Errorf("%s: the solution is not worth %v", p.label, r.Objective), err)
		}
	}
	return r, nil
}

func (b *bench) median(once func() (run, error)) (run, error) {
	runs := make([]run, max(b.repeats, 1))
	for k := range runs {
		var err error
		if runs[k], err = once(); err != nil || !runs[0].proved() || runs[0].Seconds > 2 {
			return runs[k], err
		}
	}
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return runs[len(runs)/2], nil
}

// gain returns by what share of the known value another is better. Less than 10^-9 counts as 0.
func (p problem) gain(value *instances.Decimal) float64 {
	share := value.Sub(*p.known).Float64() / max(math.Abs(p.known.Float64()), 1)
	switch {
	case math.Abs(share) < 1e-9 && !p.isInteger():
		return 0
	case p.model.Minimize:
		return -share
	}
	return share
}

func (p problem) isInteger() bool {
	_, ok := p.known.Int64()
	return ok
}

// agrees checks that a run and the known value do not contradict each other.
func (p problem) agrees(r run) error {
	switch {
	case p.known == nil && p.proved && r.Objective != nil:
		return fmt.Errorf("%s: a solution worth %v, but it is known to have none", p.label, r.Objective)
	case p.known == nil:
	case r.proved() && (r.Objective == nil || p.gain(r.Objective) < 0), r.Bound != nil && p.gain(r.Bound) < 0:
		return fmt.Errorf("%s: %s with %v and bound %v, but %v is known", p.label, r.Status, r.Objective, r.Bound, p.known)
	case p.proved && r.Objective != nil && p.gain(r.Objective) > 0:
		return fmt.Errorf("%s: %v beats the optimum %v", p.label, r.Objective, p.known)
	}
	return nil
}

// learn makes a proof what later runs must agree with.
func (p *problem) learn(r run) {
	if r.proved() {
		p.known, p.proved = r.Objective, true
	}
}

// A total sums up one program's runs.
type total struct {
	seconds, logs, longest, megabytes float64
	runs, capped                      int
}

func (t *total) add(r run) {
	t.seconds, t.logs = t.seconds+r.Seconds, t.logs+math.Log(r.Seconds)
	t.longest, t.megabytes = max(t.longest, r.Seconds), max(t.megabytes, r.Megabytes)
	if t.runs++; !r.proved() {
		t.capped++
	}
}

func (t *total) atLeast() string {
	if t.capped > 0 {
		return "> "
	}
	return ""
}

// timesAsLongAs returns the geometric mean of the ratios to another's runs.
func (t *total) timesAsLongAs(other total) float64 {
	return math.Exp((t.logs - other.logs) / float64(t.runs))
}
