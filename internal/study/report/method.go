package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
	"github.com/mdmkphighs/mdmkp-highs/internal/study"
)

func (r *results) methodSection() section {
	plan := r.plan
	var programs, libraries, processors, kernels []string
	for _, record := range r.records {
		programs, libraries = append(programs, record.Software.Program), append(libraries, record.Software.Highs)
		processors = append(processors, record.Processor)
		if record.Result.Kernel != nil {
			kernels = append(kernels, *record.Result.Kernel)
		}
	}
	var conditions []string
	for _, c := range plan.Conditions {
		conditions = append(conditions, c.String())
	}
	t := table{Title: "Versions, settings and hardware", Labels: 2, Head: []string{"what", "value"}, Rows: [][]string{
		{"mdmkp-highs", distinct(programs)},
		{"HiGHS", distinct(libraries)},
		{"started on", plan.Machine.String()},
		{"runs made on", distinct(processors)},
		{"dense kernel", distinct(kernels)},
		{"conditions", strings.Join(conditions, ", ")},
		{"orders of the columns", text.Count(plan.Permutations)},
		{"runs start from", map[bool]string{false: "scratch", true: "the optimum"}[plan.FromOptimum]},
		{"runs at a time", fmt.Sprintf("%d, on one thread each", plan.Jobs)},
		{"LP engine", plan.Settings.LP},
		{"time limit", orNone(plan.Settings.TimeLimit)},
		{"node limit", orNone(plan.Settings.NodeLimit)},
		{"gap", fmt.Sprint(plan.Settings.Gap)},
	}}
	s := section{Title: "Method", Intro: "Every run is a row of results.csv, and the settings are in study.json.", Tables: []table{t}}
	if versions := r.versions(); len(versions) > 1 {
		s.Tables = append(s.Tables, versionsTable(versions))
	}
	if len(plan.Skipped) > 0 {
		skipped := table{Title: "Input that was skipped", Labels: 1, Head: []string{"file and cause"}}
		for _, cause := range plan.Skipped {
			skipped.Rows = append(skipped.Rows, []string{cause})
		}
		s.Tables = append(s.Tables, skipped)
	}
	return s
}

func distinct(names []string) string {
	if len(names) == 0 {
		return text.Missing
	}
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), "; ")
}

func orNone[N ~int64](limit N) string {
	if limit == 0 {
		return "none"
	}
	return fmt.Sprint(limit)
}

// A version is the software that made some of the runs.
type version struct {
	study.Software
	runs       int
	conditions []string
}

// versions lists the software behind the finished runs.
func (r *results) versions() []version {
	var versions []version
	for _, record := range r.records {
		at := slices.IndexFunc(versions, func(v version) bool { return v.Software == record.Software })
		if at < 0 {
			at, versions = len(versions), append(versions, version{Software: record.Software})
		}
		v := &versions[at]
		if v.runs++; !slices.Contains(v.conditions, record.Condition.String()) {
			v.conditions = append(v.conditions, record.Condition.String())
		}
	}
	return versions
}

func (r *results) versionsFinding() string {
	var shares []string
	for _, v := range r.versions() {
		shares = append(shares, fmt.Sprintf("%s by %s", text.Plural(v.runs, "run"), v.Software))
	}
	if len(shares) < 2 {
		return ""
	}
	return fmt.Sprintf("This study mixes versions: %s. Nodes and times differ between versions, so a change below may be due to the version and not the condition. results.csv gives each run's version.", strings.Join(shares, "; "))
}

func versionsTable(versions []version) table {
	t := table{Title: "Runs by version", Labels: 3, Head: []string{"mdmkp-highs", "HiGHS", "conditions", "runs"}}
	for _, v := range versions {
		t.Rows = append(t.Rows, []string{v.Program, v.Highs, strings.Join(v.conditions, ", "), text.Count(v.runs)})
	}
	return t
}

const roundingMeaning = "The best solution may be better than such a run's optimum by up to its rounding."

func (r *results) roundedRuns() []study.Record {
	return slices.DeleteFunc(slices.Clone(r.records), func(record study.Record) bool { return record.Result.Rounding == nil })
}

func (r *results) roundingFinding() string {
	rounded := r.roundedRuns()
	if len(rounded) == 0 {
		return ""
	}
	most := slices.MaxFunc(rounded, func(a, b study.Record) int { return a.Result.Rounding.Cmp(*b.Result.Rounding) })
	return fmt.Sprintf("In %s the objective had too many digits to search exactly. %s The largest is %s, on %s with the objective %s.",
		text.Plural(len(rounded), "run"), roundingMeaning, most.Result.Rounding, most.Problem.Name, text.Decimal(most.Result.Objective))
}

func (r *results) roundingSection() section {
	t := table{Title: "Runs with a rounded objective", Labels: 3, Head: []string{"problem", "condition", "status", "permutation", "objective", "rounding"}}
	for _, record := range r.roundedRuns() {
		result := record.Result
		t.Rows = append(t.Rows, []string{
			record.Problem.Name, record.Condition.String(), string(result.Status), strconv.Itoa(record.Permutation), text.Decimal(result.Objective), result.Rounding.String(),
		})
	}
	if t.Rows == nil {
		return section{}
	}
	return section{Title: "Rounding", Intro: "These objectives had too many digits to search exactly. " + roundingMeaning, Tables: []table{t}}
}
