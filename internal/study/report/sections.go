package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
	"github.com/mdmkphighs/mdmkp-highs/internal/study"
)

const (
	thesisRow  = "thesis (CPLEX)"
	thesisNote = " The thesis's rows are its published means over all 15 cases, in CPLEX's tree."
)

func outOf(some, all int) string { return fmt.Sprintf("%s of %s", text.Count(some), text.Count(all)) }

// cutCondition is the one whose cuts are tabled: the thesis's, or the nearest to it.
func (r *results) cutCondition() (study.Condition, bool) {
	return r.find(job.Both, "both-half", job.ACE, job.ACIS, "acis-half")
}

func (r *results) cutsSection() (section, error) {
	condition, ok := r.cutCondition()
	if !ok {
		return section{}, nil
	}
	metrics := []metric{aceCount, aceDepth, acisCount, acisDepth}
	head := []string{aceCount.name, aceDepth.name, acisCount.name, acisDepth.name}
	s := section{
		Title: "Cuts",
		Intro: fmt.Sprintf("How often each kind fires under %q, and how early. Depth is the number of fixed variables, those fixed by reduced cost included.", condition),
	}
	summary := table{Title: "Cuts, mean per problem", Note: "Means are over the solved problems.", Labels: 1, Head: append([]string{"problems", "solved"}, head...)}
	if r.plan.Thesis {
		summary.Note += thesisNote
	}
	for _, g := range r.groups {
		solved := r.solvedBy(g.problems, condition)
		var means []string
		for _, m := range metrics {
			means = append(means, m.show(mean(r.column(solved, condition, m))))
		}
		summary.Rows = append(summary.Rows, append([]string{g.name, outOf(len(solved), len(g.problems))}, means...))
		if p, ok := r.plan.Published(g.problems[0]); ok {
			summary.Rows = append(summary.Rows, []string{thesisRow, "", rounded(p.ACECount), rounded(p.ACEDepth), rounded(p.ACISCount), rounded(p.ACISDepth)})
		}

		detail := table{Title: "Cuts: " + g.name, Note: unsolvedNote, Labels: 1, Head: append([]string{"problem"}, head...)}
		for _, problem := range g.problems {
			row := []string{problem.Name}
			for _, m := range metrics {
				row = append(row, r.cell(problem, condition).show(m))
			}
			detail.Rows = append(detail.Rows, row)
		}
		detail.Rows = append(detail.Rows, append([]string{fmt.Sprintf("mean of %d solved", len(solved))}, means...))
		s.Details = append(s.Details, detail)
	}
	s.Tables = []table{summary}
	var err error
	s.Figures, err = r.depthFigure(condition)
	return s, err
}

func (r *results) nodesSection() section {
	base := r.baseline()
	if base.Mode == job.Native {
		return section{}
	}
	others := slices.DeleteFunc(r.conditionsBut(job.Native), func(c study.Condition) bool { return c == base })
	conditions := append([]study.Condition{base}, others...)
	var head []string
	for _, c := range conditions {
		head = append(head, c.String())
	}
	s := section{Title: "Nodes", Intro: fmt.Sprintf("The nodes of %q, and each other condition's change against them. Below zero is a saving.", base)}
	summary := table{
		Title: "Nodes, mean per problem", Labels: 1, Head: append([]string{"problems", "solved"}, head...),
		Note: "Arithmetic means, as in the thesis, over the problems that all these conditions solved.",
	}
	if r.plan.Thesis {
		summary.Note += thesisNote + " It fathomed only by the 0.5 workaround."
	}
	for _, g := range r.groups {
		solved := r.solvedBy(g.problems, conditions...)
		var means []float64
		var meanCells []string
		for _, c := range conditions {
			means = append(means, mean(r.column(solved, c, nodes)))
			meanCells = append(meanCells, withChange(means[len(means)-1], means[0], c != base))
		}
		summary.Rows = append(summary.Rows, append([]string{g.name, outOf(len(solved), len(g.problems))}, againstFirst(means)...))
		if p, ok := r.plan.Published(g.problems[0]); ok {
			summary.Rows = append(summary.Rows, append([]string{thesisRow, ""}, againstFirst(publishedNodes(p, conditions))...))
		}

		detail := table{Title: "Nodes: " + g.name, Note: unsolvedNote, Labels: 1, Head: append([]string{"problem"}, head...)}
		for _, problem := range g.problems {
			row, first := []string{problem.Name}, r.cell(problem, base)
			for _, c := range conditions {
				if own := r.cell(problem, c); own.solved() {
					row = append(row, withChange(own.mean(nodes), first.mean(nodes), c != base && first.solved()))
				} else {
					row = append(row, own.show(nodes))
				}
			}
			detail.Rows = append(detail.Rows, row)
		}
		detail.Rows = append(detail.Rows, append([]string{fmt.Sprintf("mean of %d solved by all", len(solved))}, meanCells...))
		s.Details = append(s.Details, detail)
	}
	s.Tables = []table{summary}
	return s
}

func withChange(count, base float64, compared bool) string {
	if !compared || math.IsNaN(count/base) {
		return nodes.show(count)
	}
	return fmt.Sprintf("%s (%s)", nodes.show(count), text.Change(count/base))
}

// againstFirst writes the first count, and the others as changes against it.
func againstFirst(counts []float64) []string {
	cells := []string{nodes.show(counts[0])}
	for _, count := range counts[1:] {
		cells = append(cells, text.Change(count/counts[0]))
	}
	return cells
}

func publishedNodes(p study.Published, conditions []study.Condition) []float64 {
	byLabel := map[string]float64{job.None: p.None, job.ACE: p.ACE, "acis-half": p.ACIS, "both-half": p.Both}
	counts := make([]float64, len(conditions))
	for k, c := range conditions {
		var ok bool
		if counts[k], ok = byLabel[c.String()]; !ok {
			counts[k] = math.NaN()
		}
	}
	return counts
}

// workaroundPairs lists each condition with the workaround whose direct twin is in the plan too.
func (r *results) workaroundPairs() (pairs [][2]study.Condition) {
	for _, half := range r.plan.Conditions {
		direct := half
		direct.Fathom = job.Direct
		if half.Fathom == job.Half && slices.Contains(r.plan.Conditions, direct) {
			pairs = append(pairs, [2]study.Condition{half, direct})
		}
	}
	return pairs
}

func (r *results) workaroundSection() section {
	t := table{
		Title: "The 0.5 workaround against direct fathoming", Labels: 2,
		Head: []string{"condition", "mean per problem", "problems", "direct", "workaround", "extra", "more on", "fewer on", "change (95% interval)"},
		Note: "Over the problems that the two solved. The change is the shifted geometric mean of their ratios.",
	}
	for _, pair := range r.workaroundPairs() {
		for _, m := range []metric{solves, nodes, seconds} {
			c := r.compare(pair[0], pair[1], m)
			extra := m.show(math.Abs(c.mean - c.base))
			if c.mean < c.base {
				extra = "-" + extra
			}
			t.Rows = append(t.Rows, []string{
				pair[1].String(), m.name, text.Count(c.problems), m.show(c.base), m.show(c.mean), extra,
				text.Count(c.more), text.Count(c.lower), c.ratio.interval(text.Change),
			})
		}
	}
	if t.Rows == nil {
		return section{}
	}
	return section{
		Title:  "The 0.5 workaround",
		Intro:  "The thesis could not drop a node that holds an ACIS. It fixed every free variable to 0.5 and let the LP and branching find out.",
		Tables: []table{t},
	}
}

// nativePair returns native and the fastest condition of ours, if the plan has both.
func (r *results) nativePair() (native, ours study.Condition, ok bool) {
	native, ok = r.find(job.Native)
	ours, found := r.find(job.Full, job.Both)
	if !found {
		ours = r.baseline()
	}
	return native, ours, ok && ours != native
}

func (r *results) nativeSection() section {
	native, ours, ok := r.nativePair()
	if !ok {
		return section{}
	}
	summary := table{
		Title: fmt.Sprintf("Native HiGHS against %s", ours), Labels: 1,
		Head: []string{"mean per problem", "problems", ours.String(), "native", "native's change (95% interval)"},
		Note: "Over the problems that the two solved. HiGHS does far more at a node than we do, so time is the fair measure.",
	}
	for _, m := range []metric{nodes, seconds} {
		c := r.compare(native, ours, m)
		summary.Rows = append(summary.Rows, []string{m.name, text.Count(c.problems), m.show(c.base), m.show(c.mean), c.ratio.interval(text.Change)})
	}
	detail := table{
		Title: "Native HiGHS, problem by problem", Note: unsolvedNote, Labels: 1,
		Head: []string{"problem", ours.String() + " objective", "native objective", ours.String() + " nodes", "native nodes", ours.String() + " seconds", "native seconds"},
	}
	for _, problem := range r.problems {
		if a, b := r.cell(problem, ours), r.cell(problem, native); b.planned > 0 {
			detail.Rows = append(detail.Rows, []string{problem.Name, a.objective(), b.objective(), a.show(nodes), b.show(nodes), a.show(seconds), b.show(seconds)})
		}
	}
	return section{
		Title:  "Against native HiGHS",
		Intro:  fmt.Sprintf("HiGHS's own MIP solver, on one thread and at the same gap, on %s problems.", outOf(len(detail.Rows), len(r.problems))),
		Tables: []table{summary}, Details: []table{detail},
	}
}

// objective writes that of the cell's first run, or its status if it has none.
func (c cell) objective() string {
	if len(c.runs) == 0 {
		return text.Missing
	}
	written := string(c.runs[0].Status)
	if objective := c.runs[0].Objective; objective != nil {
		written = objective.String()
	}
	if rounding := c.runs[0].Rounding; rounding != nil {
		written += fmt.Sprintf(" (rounding %s)", rounding)
	}
	if !c.solved() {
		written += unsolvedMark
	}
	return written
}
