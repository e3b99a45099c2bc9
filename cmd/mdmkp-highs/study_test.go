package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/instances"
)

// studyRows reads results.csv, and blanks the times.
func studyRows(t *testing.T, folder string) []map[string]string {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(contentOf(t, filepath.Join(folder, "results.csv")))).ReadAll()
	must(t, err)
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for k, name := range lines[0] {
			row[name] = line[k]
		}
		delete(row, "seconds")
		rows = append(rows, row)
	}
	return rows
}

// savedRuns returns the content of each finished run's file, which holds its time to the nanosecond.
func savedRuns(t *testing.T, folder string) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(folder, "runs", "[0-9a-f]*.json"))
	must(t, err)
	saved := map[string]string{}
	for _, path := range paths {
		saved[path] = contentOf(t, path)
	}
	return saved
}

func TestKilledStudyResumesToTheSameResults(t *testing.T) {
	const runs = 12 * 3 * 3
	args := []string{"study", "--conditions", "none,both,both-half", "--permutations", "3", "--jobs", "1", "--out"}
	unbroken, broken := t.TempDir(), t.TempDir()
	invoke(t, append(args, unbroken)...).wantOutput("108 ended with a proof", "No run contradicts another")

	victim := process(t, append(args, broken)...)
	must(t, victim.Start())
	for deadline := time.Now().Add(time.Minute); len(savedRuns(t, broken)) < runs/4 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	must(t, victim.Process.Kill())
	_ = victim.Wait()
	before := savedRuns(t, broken)
	t.Logf("killed after %d of %d runs", len(before), runs)

	invoke(t, append(args, broken)...).wantOutput()
	for path, content := range before {
		if contentOf(t, path) != content {
			t.Errorf("%s was made again", path)
		}
	}
	if got, want := studyRows(t, broken), studyRows(t, unbroken); len(got) != runs || !reflect.DeepEqual(got, want) {
		t.Errorf("resumed:\n%v\nunbroken:\n%v", got, want)
	}
}

func TestStudyNeverMixesResults(t *testing.T) {
	plan, out := tempFile(t, "plan.csv", townPlan), t.TempDir()
	again := func(flags ...string) outcome {
		return invoke(t, append([]string{"study", plan, "--out", out, "--conditions", "none,both"}, flags...)...)
	}
	again().wantOutput()
	results := contentOf(t, filepath.Join(out, "results.csv"))
	again("--time-limit", "1m").wantRefusal("--time-limit 0s, and not --time-limit 1m0s")
	again("--conditions", "none").wantRefusal("under both")
	must(t, writeFile(plan, strings.Replace(townPlan, "120", "121", 1)))
	again().wantRefusal("plan.csv has changed")
	if contentOf(t, filepath.Join(out, "results.csv")) != results {
		t.Error("a refused study changed the results")
	}

	must(t, writeFile(plan, townPlan))
	again("--conditions", "none,both,native").wantOutput("Of 3 runs")
	if grown := contentOf(t, filepath.Join(out, "results.csv")); !strings.HasPrefix(grown, results) {
		t.Errorf("adding a condition changed the earlier runs:\n%s", grown)
	}
	theirs := tempFile(t, "results.csv", "precious")
	invoke(t, "study", plan, "--out", filepath.Dir(theirs)).wantRefusal("results.csv")
	invoke(t, "study", filepath.Dir(plan), "--out", filepath.Dir(plan)).wantRefusal("also an input")
}

func TestStudyGoesOnPastBadFiles(t *testing.T) {
	folder := filepath.Dir(tempFile(t, "plan.csv", townPlan))
	must(t, writeFile(filepath.Join(folder, "broken.txt"), "3 1 1\n1 2"))
	must(t, writeFile(filepath.Join(folder, "mixed.lp"), mixedModel))
	must(t, os.Mkdir(filepath.Join(folder, "other"), 0o700))
	must(t, writeFile(filepath.Join(folder, "other", "plan.csv"), strings.Replace(townPlan, "120", "121", 1)))
	out := filepath.Join(folder, "out")
	for range 2 { // the second time, the study's own files lie among the inputs
		printed := invoke(t, "study", folder, "--out", out).wantOutput("Of 16 runs on 2 problems, 16 ended", "2 inputs")
		printed.wantIn(printed.stderr, []string{"broken.txt", "mixed.lp"})
	}
	if rows := studyRows(t, out); rows[0]["instance"] == rows[8]["instance"] || rows[0]["objective"] != "216" || rows[8]["objective"] != "215" {
		t.Errorf("got %v and %v", rows[0], rows[8])
	}
}

func TestStudyFailsIfOptimaDisagree(t *testing.T) {
	out := t.TempDir()
	args := []string{"study", tempFile(t, "plan.csv", townPlan), "--out", out, "--conditions", "none,both"}
	invoke(t, args...).wantOutput()
	for path, content := range savedRuns(t, out) {
		must(t, writeFile(path, regexp.MustCompile(`("objective"|"bound"):215`).ReplaceAllString(content, "$1:200")))
		break
	}
	failed := invoke(t, args...).wantCode(exitFailed)
	failed.wantIn(failed.stderr, []string{"plan.csv: the runs disagree", "200", "215"})
	failed.wantIn(contentOf(t, filepath.Join(out, "report.html")), []string{"The check of the optima failed"})
}

func TestStudySweepsDepthsAndSamplesNative(t *testing.T) {
	out := t.TempDir()
	invoke(t, "study", "--out", out, "--cases", "1-3,5", "--conditions", "none,both,native", "--min-depth", "0,29", "--native-sample", "2", "--node-limit", "20").wantOutput()
	counts := map[string]int{}
	for _, row := range studyRows(t, out) {
		counts[row["condition"]+" "+row["min_depth"]]++
	}
	if want := map[string]int{"none 0": 4, "both 0": 4, "both@29 29": 4, "native 0": 2}; !reflect.DeepEqual(counts, want) {
		t.Errorf("got %v, want %v", counts, want)
	}
}

func TestStoppedRunsAreInNoAverage(t *testing.T) {
	out := t.TempDir()
	hard := generatedFile(t, instances.Recipe{Items: 100, Budgets: 10, Demands: 1, Tightness: 0.5, Seed: 1})
	invoke(t, "study", tempFile(t, "plan.csv", townPlan), hard, "--out", out, "--conditions", "none,both", "--node-limit", "50").
		wantOutput("2 ended with a proof", "the 2")
	tables := contentOf(t, filepath.Join(out, "tables.md"))
	if !strings.Contains(tables, "| 100 items, 11 rows | 0 of 1 | - | - |") || !regexp.MustCompile(`generated.txt \| \d+\\\*`).MatchString(tables) {
		t.Errorf("got\n%s", tables)
	}
}

func TestThesisPlan(t *testing.T) {
	data := os.Getenv("ORLIB_DIR")
	if data == "" {
		t.Skip("set ORLIB_DIR to the folder of OR-Library's files")
	}
	out := t.TempDir()
	invoke(t, "study", data, "--plan", "thesis", "--conditions", "none", "--node-limit", "1", "--out", out).wantOutput("on 120 problems")
	printed := outcome{t: t}
	printed.wantIn(contentOf(t, filepath.Join(out, "tables.md")), []string{"| thesis (CPLEX) |  | 254,333 |", "| thesis (CPLEX) |  | 11,128,763 |"})
}
