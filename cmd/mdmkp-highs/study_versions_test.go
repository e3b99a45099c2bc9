package main

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/mdmkphighs/mdmkp-highs/internal/cluster/slurm/slurmtest"
)

const firstRelease = "0.1.0+git202612211833.86616b9"

// inOldStudies changes to a copy of two studies that firstRelease made, less their
// pages and plots. Their command lines are oldFiles and oldGenerated.
func inOldStudies(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/study-0.1.0")))
	t.Chdir(folder)
}

const (
	oldFiles     = "study plan.csv thirds.csv --conditions none,both,native --native-sample 1 --time-limit 10m --out files"
	oldGenerated = "study --cases 1 --conditions none,both --out generated"
)

func TestAnOldStudyGivesItsReport(t *testing.T) {
	inOldStudies(t)
	for out, line := range map[string]string{"files": oldFiles, "generated": oldGenerated} {
		runs, rows := savedRuns(t, out), studyRows(t, out)
		for _, row := range rows {
			row["version"], row["highs_version"], row["start"] = firstRelease, "1.10.0", ""
		}
		if printed := invoke(t, strings.Fields(line)...).wantOutput("No run contradicts another").stdout; strings.Contains(printed, "mixes") {
			t.Errorf("one version counts as several:\n%s", printed)
		}
		if got := studyRows(t, out); !reflect.DeepEqual(got, rows) || !reflect.DeepEqual(savedRuns(t, out), runs) {
			t.Errorf("%s: the runs have changed from\n%v\nto\n%v", out, rows, got)
		}
	}
}

func TestAnOldStudyResumes(t *testing.T) {
	for name, flags := range map[string]string{"here": "", "on a cluster": " --slurm 2"} {
		t.Run(name, func(t *testing.T) {
			inOldStudies(t)
			fakeSlurm(t, slurmtest.Commands{Sbatch: slurmtest.RunArray})
			for path := range savedRuns(t, "generated") {
				must(t, os.Remove(path))
				break
			}
			for range 2 { // the second time, both runs are read from the folder
				printed := invoke(t, strings.Fields(oldGenerated+flags)...).wantOutput("2 ended with a proof", "mixes versions")
				printed.wantIn(contentOf(t, "generated/tables.md"), []string{"Runs by version"})
				printed.wantIn(contentOf(t, "generated/report.html"), []string{"mixes versions"})
			}
			rows := studyRows(t, "generated")
			got := map[string]string{rows[0]["version"]: rows[0]["objective"], rows[1]["version"]: rows[1]["objective"]}
			if got[firstRelease] == "" || got[firstRelease] != got[version()] || len(got) != 2 {
				t.Errorf("the optima by version are %v", got)
			}
		})
	}
}

func TestAnAddedProblemKeepsTheNativeSamplesRuns(t *testing.T) {
	inOldStudies(t)
	must(t, writeFile("first.csv", townPlan))
	for range 2 {
		invoke(t, strings.Fields(strings.Replace(oldFiles, "plan.csv", "first.csv plan.csv", 1))...).wantOutput("Of 8 runs on 3 problems, 8 ended")
	}
}

func TestAStudyStatesItsRounding(t *testing.T) {
	inOldStudies(t)
	printed := invoke(t, strings.Fields(oldFiles)...).wantOutput("In 2 runs the objective had too many digits")
	rounding := studyRows(t, "files")[3]["rounding"]
	if rounding == "" {
		t.Fatal("results.csv has no rounding")
	}
	for _, name := range []string{"tables.md", "tables.tex", "report.html"} {
		printed.wantIn(contentOf(t, filepath.Join("files", name)), []string{"Runs with a rounded objective", rounding})
	}
}
