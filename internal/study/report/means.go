package report

import (
	"fmt"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
	"github.com/mdmkphighs/mdmkp-highs/internal/study"
)

func (r *results) meansSection() (section, error) {
	base, conditions := r.baseline(), r.conditionsBut(job.Native)
	if len(conditions) == 0 {
		conditions = r.plan.Conditions
	}
	common := r.solvedBy(r.problems, conditions...)
	s := section{
		Title: "Means and profiles",
		Intro: fmt.Sprintf("Shifted geometric means (by %g nodes and %g s) with 95%% confidence intervals. A profile gives the share of problems that a condition solved within a factor of the best.", nodes.shift, seconds.shift),
	}
	for _, m := range []metric{nodes, seconds, perNode} {
		t := table{
			Title: "Shifted geometric mean of " + m.name, Labels: 1,
			Head: []string{"condition", "solved", m.name + " (95% interval)", fmt.Sprintf("against %s (95%% interval)", base)},
			Note: fmt.Sprintf("Means are over the %s that all these conditions solved. Each change is over those that it and %s solved, pair by pair.", text.Plural(len(common), "problem"), base),
		}
		for _, c := range conditions {
			change := ""
			if c != base {
				change = r.compare(c, base, m).ratio.interval(text.Change)
			}
			solved := outOf(len(r.solvedBy(r.problems, c)), len(r.problems))
			t.Rows = append(t.Rows, []string{c.String(), solved, shiftedMean(r.column(common, c, m), m.shift).interval(m.show), change})
		}
		s.Tables = append(s.Tables, t)
	}
	if t := r.filesTable(base, conditions); t.Rows != nil {
		s.Tables = append(s.Tables, t)
	}
	var err error
	s.Figures, err = r.meansFigures()
	return s, err
}

// filesTable gives the changes within each file that holds several problems, if the study has others too.
func (r *results) filesTable(base study.Condition, conditions []study.Condition) table {
	t := table{
		Title: fmt.Sprintf("Changes against %s, by file", base), Labels: 2,
		Head: []string{"file", "condition", "problems", "nodes (95% interval)", "seconds (95% interval)"},
	}
	var files []string
	byFile := map[string][]*study.Problem{}
	for _, problem := range r.problems {
		if byFile[problem.File] = append(byFile[problem.File], problem); len(byFile[problem.File]) == 2 {
			files = append(files, problem.File)
		}
	}
	if len(byFile) < 2 {
		return t
	}
	for _, file := range files {
		for _, c := range slices.DeleteFunc(slices.Clone(conditions), func(c study.Condition) bool { return c == base }) {
			byNodes, byTime := r.compareOn(byFile[file], c, base, nodes), r.compareOn(byFile[file], c, base, seconds)
			t.Rows = append(t.Rows, []string{file, c.String(), text.Count(byNodes.problems), byNodes.ratio.interval(text.Change), byTime.ratio.interval(text.Change)})
		}
	}
	return t
}
