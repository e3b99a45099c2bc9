package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/app/modelfile"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

const defaultAgainst = "none,half,native"

// A rival is one run of --against.
type rival struct {
	label    string
	settings job.Settings
}

func (r rival) usesOwnSearch() bool { return r.settings.Mode != job.Native }

// rivalsOf changes only the mode and the way to fathom.
func rivalsOf(main job.Settings, labels []string) ([]rival, error) {
	rivals := make([]rival, len(labels))
	for i, label := range labels {
		settings, ok := main.Under(label)
		if !ok {
			return nil, usagef("--against names %q, but takes only %s, %s, and separators joined by +", label, strings.Join(job.Modes(), ", "), job.Half)
		}
		rivals[i] = rival{label, settings}
	}
	return rivals, nil
}

// solveRivals returns the main run and the rivals', as far as they got.
func solveRivals(c *cli.Context, loaded *modelfile.Loaded, main job.Labelled, rivals []rival, start []int64) ([]job.Labelled, error) {
	runs := []job.Labelled{main}
	for _, r := range rivals {
		if c.Err() != nil {
			break
		}
		r.settings.Start = start
		report, err := solveShown(c, job.Run, loaded, r.label, r.settings)
		if err != nil {
			return runs, fmt.Errorf("--against %s: %w", r.label, err)
		}
		runs = append(runs, job.Labelled{Label: r.label, Report: report})
	}
	return runs, nil
}

// comparison sets the runs side by side, with the change against the first.
// The work of a run that was stopped is not compared.
func comparison(runs []job.Labelled) string {
	main := runs[0]
	rows := [][]string{{"run", "status", "objective", "nodes", "change", "LP solves", "ACE", "depth", "ACIS", "depth", "seconds", "change"}}
	for i, run := range runs {
		var nodeChange, timeChange string
		if i > 0 && run.Proved() && main.Proved() {
			nodeChange, timeChange = text.Change(float64(run.Nodes)/float64(main.Nodes)), text.Change(run.Seconds/main.Seconds)
		}
		solves := text.Missing
		if run.LPSolves != nil {
			solves = text.Count(run.LPSolves.Total())
		}
		rows = append(rows, slices.Concat(
			[]string{run.Label, string(run.Status), text.Decimal(run.Objective), text.Count(run.Nodes), nodeChange, solves},
			tallyCells(run.Finds(job.ACE)), tallyCells(run.Finds(job.ACIS)),
			[]string{text.Seconds(run.Seconds), timeChange}))
	}
	if slices.ContainsFunc(runs, isRounded) {
		const afterObjective = 3
		rows[0] = slices.Insert(rows[0], afterObjective, "rounding")
		for i, run := range runs {
			rows[i+1] = slices.Insert(rows[i+1], afterObjective, text.Decimal(run.Rounding))
		}
	}
	return text.Table(2, rows)
}

func isRounded(run job.Labelled) bool { return run.Rounding != nil }

func tallyCells(finds job.Finds) []string {
	switch {
	case finds.Name == "":
		return []string{text.Missing, text.Missing}
	case finds.MinDepth == nil:
		return []string{"0", text.Missing}
	}
	return []string{text.Count(finds.Count), strconv.Itoa(*finds.MinDepth)}
}

func verdict(runs []job.Labelled, conflicts []string) string {
	if len(conflicts) > 0 {
		return "The check FAILED: " + text.Plain(strings.Join(conflicts, "; ")) + "."
	}
	var stopped []string
	for _, run := range runs {
		if !run.Proved() {
			stopped = append(stopped, run.Label)
		}
	}
	switch main := runs[0]; {
	case len(stopped) > 0:
		return "No solution passes another run's bound, but " + strings.Join(stopped, ", ") + " stopped before a proof."
	case main.Status == solver.Infeasible:
		return "All runs agree that the model is infeasible."
	case slices.ContainsFunc(runs, func(run job.Labelled) bool { return isRounded(run) || *run.Objective != *main.Objective }):
		return "The optima agree to within rounding."
	}
	return "The optima agree."
}
