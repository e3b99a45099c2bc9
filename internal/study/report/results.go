package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
	"github.com/mdmkphighs/mdmkp-highs/internal/study"
)

// results index a study's runs. The unit of every statistic is the problem, not
// the run: a problem's figure under a condition is its mean over the permutations.
type results struct {
	plan     *study.Plan
	records  []study.Record
	planned  int
	problems []*study.Problem
	groups   []group
	cells    map[cellKey]cell
}

type group struct {
	name     string
	problems []*study.Problem
}

type cellKey struct {
	problem   *study.Problem
	condition study.Condition
}

// A cell holds the runs of one problem under one condition.
type cell struct {
	planned int
	runs    []*job.Report
}

func newResults(plan *study.Plan, records []study.Record) *results {
	r := &results{plan: plan, records: records, cells: map[cellKey]cell{}}
	for k := range plan.Problems {
		problem := &plan.Problems[k]
		r.problems = append(r.problems, problem)
		at := slices.IndexFunc(r.groups, func(g group) bool { return g.name == problem.Group })
		if at < 0 {
			at, r.groups = len(r.groups), append(r.groups, group{name: problem.Group})
		}
		r.groups[at].problems = append(r.groups[at].problems, problem)
	}
	for _, run := range plan.Runs() {
		r.cells[cellKey{run.Problem, run.Condition}] = cell{planned: plan.Permutations}
		r.planned++
	}
	for _, record := range records {
		c := r.cell(record.Problem, record.Condition)
		c.runs = append(c.runs, record.Result)
		r.cells[cellKey{record.Problem, record.Condition}] = c
	}
	return r
}

func (r *results) cell(problem *study.Problem, condition study.Condition) cell {
	return r.cells[cellKey{problem, condition}]
}

func (c cell) finished() bool { return c.planned > 0 && len(c.runs) == c.planned }

func (c cell) solved() bool {
	return c.finished() && !slices.ContainsFunc(c.runs, func(r *job.Report) bool { return !r.Proved() })
}

// values lists the metric for each run that has it.
func (c cell) values(m metric) []float64 {
	var values []float64
	for _, run := range c.runs {
		if value := m.of(run); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

func (c cell) mean(m metric) float64 { return mean(c.values(m)) }

const (
	unsolvedMark = "*"
	unsolvedNote = unsolvedMark + " marks a run that stopped at a limit or gave no proof. It is in no average."
)

// show writes the cell's figure, marked if it is not that of a solved problem.
func (c cell) show(m metric) string {
	if len(c.runs) == 0 || c.solved() {
		return m.show(c.mean(m))
	}
	return m.show(c.mean(m)) + unsolvedMark
}

// solvedBy keeps the problems that every one of the conditions solved.
func (r *results) solvedBy(problems []*study.Problem, conditions ...study.Condition) []*study.Problem {
	return r.where(problems, cell.solved, conditions)
}

func (r *results) where(problems []*study.Problem, holds func(cell) bool, conditions []study.Condition) []*study.Problem {
	return slices.DeleteFunc(slices.Clone(problems), func(p *study.Problem) bool {
		return slices.ContainsFunc(conditions, func(c study.Condition) bool { return !holds(r.cell(p, c)) })
	})
}

// column lists a metric for each of the problems that has it.
func (r *results) column(problems []*study.Problem, condition study.Condition, m metric) []float64 {
	var values []float64
	for _, problem := range problems {
		if value := r.cell(problem, condition).mean(m); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

// A comparison sets a condition against a base, on the problems that both solved.
type comparison struct {
	problems    int
	mean, base  float64 // arithmetic means
	ratio       estimate
	lower, more int // problems on which the condition took less, and more
}

func (r *results) compare(condition, base study.Condition, m metric) comparison {
	return r.compareOn(r.problems, condition, base, m)
}

func (r *results) compareOn(problems []*study.Problem, condition, base study.Condition, m metric) comparison {
	problems = r.solvedBy(problems, condition, base)
	a, b := r.column(problems, condition, m), r.column(problems, base, m)
	c := comparison{problems: len(problems), mean: mean(a), base: mean(b), ratio: shiftedRatio(a, b, m.shift)}
	for k := range a {
		if a[k] < b[k] {
			c.lower++
		} else if a[k] > b[k] {
			c.more++
		}
	}
	return c
}

// find returns the first of the labelled conditions that the plan has, at any least depth.
func (r *results) find(labels ...string) (study.Condition, bool) {
	for _, label := range labels {
		for _, c := range r.plan.Conditions {
			if (study.Condition{Mode: c.Mode, Fathom: c.Fathom, Separators: c.Separators}).String() == label {
				return c, true
			}
		}
	}
	return study.Condition{}, false
}

// conditionsBut lists the plan's conditions that have none of the modes.
func (r *results) conditionsBut(modes ...string) []study.Condition {
	return slices.DeleteFunc(slices.Clone(r.plan.Conditions), func(c study.Condition) bool { return slices.Contains(modes, c.Mode) })
}

// baseline is what the other conditions are measured against.
func (r *results) baseline() study.Condition {
	if none, ok := r.find(job.None); ok {
		return none
	}
	return append(r.conditionsBut(job.Native), r.plan.Conditions...)[0]
}

// A metric is a figure of a run, NaN if the run has none.
type metric struct {
	name   string
	shift  float64 // for geometric means
	of     func(*job.Report) float64
	format func(float64) string
}

func (m metric) show(value float64) string {
	if math.IsNaN(value) {
		return text.Missing
	}
	return m.format(value)
}

func rounded(value float64) string {
	if value < 10 && value != math.Trunc(value) {
		return fmt.Sprintf("%.1f", value)
	}
	return text.Count(int64(math.Round(value)))
}

var (
	nodes   = metric{"nodes", 10, func(r *job.Report) float64 { return float64(r.Nodes) }, rounded}
	seconds = metric{"seconds", 0.001, func(r *job.Report) float64 { return r.Seconds }, text.Seconds}
	perNode = metric{"microseconds per node", 0, func(r *job.Report) float64 { return 1e6 * r.Seconds / float64(max(r.Nodes, 1)) }, rounded}
	solves  = metric{"LP solves", 10, func(r *job.Report) float64 {
		if r.LPSolves == nil {
			return math.NaN()
		}
		return float64(r.LPSolves.Total())
	}, rounded}

	aceCount, aceDepth   = tallyMetrics("ACE", job.ACE)
	acisCount, acisDepth = tallyMetrics("ACIS", job.ACIS)
)

func tallyMetrics(name, separator string) (count, depth metric) {
	count = metric{name: name, format: rounded, of: func(r *job.Report) float64 {
		if finds := r.Finds(separator); finds.Name != "" {
			return float64(finds.Count)
		}
		return math.NaN()
	}}
	depth = metric{name: "least depth", format: rounded, of: func(r *job.Report) float64 {
		if least := r.Finds(separator).MinDepth; least != nil {
			return float64(*least)
		}
		return math.NaN()
	}}
	return count, depth
}

// interval writes an estimate, and its interval if it has one.
func (e estimate) interval(format func(float64) string) string {
	if !e.hasInterval() {
		return format(e.value)
	}
	return fmt.Sprintf("%s (%s to %s)", format(e.value), format(e.low), format(e.high))
}
