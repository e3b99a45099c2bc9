package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/textfile"
	"github.com/mdmkphighs/mdmkp-highs/internal/study"
)

type field struct{ name, value string }

// writeResults writes one row per run. What does not exist is an empty cell.
func writeResults(w io.Writer, records []study.Record) error {
	separators := []string{job.ACE, job.ACIS}
	for _, record := range records {
		for _, finds := range record.Result.Separators {
			if !slices.Contains(separators, finds.Name) {
				separators = append(separators, finds.Name)
			}
		}
	}
	rows := make([][]string, 1+len(records))
	for _, f := range fields(study.Record{Run: study.Run{Problem: &study.Problem{}}, Result: &job.Report{}}, separators) {
		rows[0] = append(rows[0], f.name)
	}
	for k, record := range records {
		for _, f := range fields(record, separators) {
			rows[k+1] = append(rows[k+1], f.value)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func fields(record study.Record, separators []string) []field {
	r := record.Result
	var highs, dense *int64
	if r.LPSolves != nil {
		highs, dense = &r.LPSolves.Highs, &r.LPSolves.Dense
	}
	list := []field{
		{"instance", textfile.SpreadsheetText(record.Problem.Name)},
		{"condition", record.Condition.String()},
		{"status", string(r.Status)},
		{"objective", orEmpty(r.Objective)},
		{"nodes", strconv.FormatInt(r.Nodes, 10)},
		{"seconds", strconv.FormatFloat(r.Seconds, 'f', 6, 64)},
		{"permutation", strconv.Itoa(record.Permutation)},
		{"mode", r.Mode},
		{"fathom", r.Fathom},
		{"min_depth", strconv.Itoa(record.Condition.MinDepth)},
		{"bound", orEmpty(r.Bound)},
		{"gap", orEmpty(r.Gap)},
		{"lp_solves_highs", orEmpty(highs)},
		{"lp_solves_dense", orEmpty(dense)},
		{"heuristic_nodes", orEmpty(r.HeuristicNodes)},
	}
	for _, name := range separators {
		finds := r.Finds(name)
		list = append(list, field{name + "_count", strconv.FormatInt(finds.Count, 10)}, field{name + "_min_depth", orEmpty(finds.MinDepth)})
	}
	solution := make([]string, len(r.Solution))
	for j, value := range r.Solution {
		solution[j] = value.String()
	}
	return append(list,
		field{"kernel", orEmpty(r.Kernel)},
		field{"rounding", orEmpty(r.Rounding)},
		field{"reason", textfile.SpreadsheetText(orEmpty(r.Reason))},
		field{"solution", textfile.SpreadsheetText(strings.Join(solution, " "))},
		field{"version", textfile.SpreadsheetText(record.Software.Program)},
		field{"highs_version", textfile.SpreadsheetText(record.Software.Highs)},
		field{"start", string(record.Start)})
}

func orEmpty[T any](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}
