package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
	"github.com/mdmkphighs/mdmkp-highs/internal/study"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// findings say in a few sentences what the data show.
func (r *results) findings(conflicts int) []string {
	found := []string{r.extentFinding(conflicts), r.startFinding(), r.versionsFinding(), r.roundingFinding(), r.cutsFinding(), r.savingFinding(), r.workaroundFinding(), r.speedFinding(), r.chanceFinding()}
	return slices.DeleteFunc(found, func(finding string) bool { return finding == "" })
}

func (r *results) extentFinding(conflicts int) string {
	proved := 0
	for _, record := range r.records {
		if record.Result.Proved() {
			proved++
		}
	}
	finding := fmt.Sprintf("Of %s on %s, %s ended with a proof.", text.Plural(r.planned, "run"), text.Plural(len(r.problems), "problem"), text.Count(proved))
	if stopped := len(r.records) - proved; stopped > 0 {
		finding += fmt.Sprintf(" No average includes the %s that stopped without one.", text.Count(stopped))
	}
	if pending := r.planned - len(r.records); pending > 0 {
		finding += fmt.Sprintf(" The study is unfinished, with %s to go; the same command resumes it.", text.Plural(pending, "run"))
	}
	switch {
	case conflicts > 0:
		finding += fmt.Sprintf(" The check of the optima FAILED %s, so do not trust these figures.", text.Plural(conflicts, "time"))
	case len(r.records) > len(r.problems):
		finding += " No run contradicts another."
	}
	if len(r.plan.Skipped) > 0 {
		finding += fmt.Sprintf(" The report lists %s that had to be skipped.", text.Plural(len(r.plan.Skipped), "input"))
	}
	return finding
}

func (r *results) startFinding() string {
	if !r.plan.FromOptimum {
		return ""
	}
	unproved := map[*study.Problem]bool{}
	for _, record := range r.records {
		if record.Start != solver.Optimal && record.Start != solver.Infeasible {
			unproved[record.Problem] = true
		}
	}
	finding := "Each run starts from its problem's optimum, so only the proofs are compared."
	if len(unproved) > 0 {
		finding += fmt.Sprintf(" On %s, %q proved none first; those runs start from the best that it found, if any.", text.Plural(len(unproved), "problem"), job.Full)
	}
	return finding
}

func (r *results) cutsFinding() string {
	condition, ok := r.cutCondition()
	solved := r.solvedBy(r.problems, condition)
	if !ok || len(solved) == 0 {
		return ""
	}
	var clauses []string
	for _, kind := range [][2]metric{{aceCount, aceDepth}, {acisCount, acisDepth}} {
		if len(r.column(solved, condition, kind[0])) == 0 {
			continue
		}
		var shares []float64
		for _, problem := range solved {
			if depth := r.cell(problem, condition).mean(kind[1]); !math.IsNaN(depth) {
				shares = append(shares, depth/float64(problem.Items))
			}
		}
		clause := fmt.Sprintf("%s occurs in %s", kind[0].name, outOf(len(shares), len(solved)))
		if len(shares) > 0 {
			clause += fmt.Sprintf(" (first with %.0f%% of the variables fixed, on average)", 100*mean(shares))
		}
		clauses = append(clauses, clause)
	}
	return fmt.Sprintf("Among the problems solved under %q, %s.", condition, strings.Join(clauses, ", and "))
}

func (r *results) savingFinding() string {
	condition, hasCuts := r.cutCondition()
	none, hasNone := r.find(job.None)
	if !hasCuts || !hasNone {
		return ""
	}
	byNodes := r.compare(condition, none, nodes)
	if byNodes.problems == 0 {
		return ""
	}
	return fmt.Sprintf("Against no cuts, %q takes %s and %s. It has fewer nodes on %s problems, and more on %s.",
		condition, worded(byNodes.ratio, "nodes", "fewer"), worded(r.compare(condition, none, seconds).ratio, "time", "less"),
		outOf(byNodes.lower, byNodes.problems), text.Count(byNodes.more))
}

func (r *results) workaroundFinding() string {
	pairs := r.workaroundPairs()
	if len(pairs) == 0 {
		return ""
	}
	pair := pairs[max(0, slices.IndexFunc(pairs, func(p [2]study.Condition) bool { return p[0].Mode == job.Both }))]
	half, direct := pair[0], pair[1]
	if len(r.solvedBy(r.problems, half, direct)) == 0 {
		return ""
	}
	return fmt.Sprintf("Against direct fathoming under %q, the 0.5 workaround takes %s, %s and %s.", direct,
		worded(r.compare(half, direct, solves).ratio, "LP solves", "fewer"),
		worded(r.compare(half, direct, nodes).ratio, "nodes", "fewer"),
		worded(r.compare(half, direct, seconds).ratio, "time", "less"))
}

func (r *results) speedFinding() string {
	var sentences []string
	full, hasFull := r.find(job.Full)
	if base := r.baseline(); hasFull && base != full && len(r.solvedBy(r.problems, full, base)) > 0 {
		sentences = append(sentences, fmt.Sprintf("On the %s that it and %q solved, %q takes %s and %s.", text.Plural(len(r.solvedBy(r.problems, full, base)), "problem"), base, full,
			worded(r.compare(full, base, nodes).ratio, "nodes", "fewer"), worded(r.compare(full, base, seconds).ratio, "time", "less")))
	}
	if native, ours, ok := r.nativePair(); ok {
		if tried := r.where(r.problems, cell.finished, []study.Condition{native, ours}); len(tried) > 0 {
			sentence := fmt.Sprintf("Native HiGHS solved %s problems, and %q solved %s of the same", outOf(len(r.solvedBy(tried, native)), len(tried)), ours, text.Count(len(r.solvedBy(tried, ours))))
			if c := r.compare(native, ours, seconds); c.problems > 0 {
				sentence += "; where each did, native takes " + worded(c.ratio, "time", "less")
			}
			sentences = append(sentences, sentence+".")
		}
	}
	return strings.Join(sentences, " ")
}

// chanceFinding says how far node counts swing with the order of the columns alone.
func (r *results) chanceFinding() string {
	base := r.baseline()
	solved := r.solvedBy(r.problems, base)
	if r.plan.Permutations < 2 || len(solved) == 0 {
		return ""
	}
	var swings []float64
	for _, problem := range solved {
		counts := r.cell(problem, base).values(nodes)
		swings = append(swings, max(slices.Max(counts), 1)/max(slices.Min(counts), 1)-1)
	}
	return fmt.Sprintf("Across %d orders of the columns under %q, a problem's largest tree exceeds its smallest by %.1f%% in the median, and by %.1f%% at most.",
		r.plan.Permutations, base, 100*median(swings), 100*slices.Max(swings))
}

// worded puts a ratio as "8.1% fewer nodes (95% interval -9.0% to -7.2%)".
func worded(ratio estimate, noun, less string) string {
	var words string
	switch percent := 100 * (ratio.value - 1); {
	case math.Abs(percent) < 0.05:
		words = "the same " + noun
	case ratio.value >= 3:
		words = fmt.Sprintf("%s times as %s %s", strings.TrimPrefix(text.Change(ratio.value), "x"), map[string]string{"fewer": "many", "less": "much"}[less], noun)
	case percent > 0:
		words = fmt.Sprintf("%.1f%% more %s", percent, noun)
	default:
		words = fmt.Sprintf("%.1f%% %s %s", -percent, less, noun)
	}
	if !ratio.hasInterval() || ratio.low == ratio.high {
		return words
	}
	words += fmt.Sprintf(" (95%% interval %s to %s", text.Change(ratio.low), text.Change(ratio.high))
	if ratio.low <= 1 && 1 <= ratio.high {
		words += ", so within chance"
	}
	return words + ")"
}
