// Package reference reads the known values of benchmark problems, for tests and
// benchmarks to compare with. Only code under tools/ can import it, so the solver
// never sees them.
//
// They stand beside the benchmark files, in two tables with a header line. Either
// may be absent.
//
//	reference.csv   file, case, objective, demands (library or all), value, kind (optimal or best-known)
//	best-known.csv  file, case, objective, value, proved (yes, or empty), source
//
// Without a demands column, a problem has the demands that OR-Library pairs with its objective.
package reference

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/instances"
)

// A Problem is one model of a benchmark file, with its known value.
type Problem struct {
	File string // in the folder
	instances.Choice
	Value  int64
	Proved bool   // Value is the optimum, and not just the best known
	Source string // who found it, if the table says
}

// A Table holds each problem once, in the order of the files.
type Table []Problem

// Read returns the known values in a folder, which may have none. Of two values
// for one problem, the first stands unless only the second is proved.
func Read(folder string) (Table, error) { return read(folder, "reference.csv", bestKnown) }

// ReadBestKnown returns only the values that others have published.
func ReadBestKnown(folder string) (Table, error) { return read(folder, bestKnown) }

const bestKnown = "best-known.csv"

func read(folder string, names ...string) (Table, error) {
	if _, err := os.Stat(folder); err != nil {
		return nil, err
	}
	var table Table
	for _, name := range names {
		problems, err := readFile(filepath.Join(folder, name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, p := range problems {
			if k := table.index(p.File, p.Choice); k < 0 {
				table = append(table, p)
			} else if p.Proved && !table[k].Proved {
				table[k] = p
			}
		}
	}
	return table, nil
}

// Find returns a problem with its known value, or false if it has none.
func (t Table) Find(file string, choice instances.Choice) (Problem, bool) {
	choice.Case, choice.Objective = max(choice.Case, 1), max(choice.Objective, 1)
	if k := t.index(file, choice); k >= 0 {
		return t[k], true
	}
	return Problem{}, false
}

func (t Table) index(file string, choice instances.Choice) int {
	return slices.IndexFunc(t, func(p Problem) bool { return p.Choice == choice && p.File == file })
}

func readFile(path string) ([]Problem, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(data), "\ufeff")))
	header, err := reader.Read()
	var problems []Problem
	for err == nil {
		var record []string
		if record, err = reader.Read(); err != nil {
			break
		}
		row := map[string]string{}
		for k, column := range header {
			row[strings.ToLower(strings.TrimSpace(column))] = strings.TrimSpace(record[k])
		}
		p, err := parseRow(row)
		if err != nil {
			line, _ := reader.FieldPos(0)
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
		problems = append(problems, p)
	}
	if !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return problems, nil
}

func parseRow(row map[string]string) (Problem, error) {
	var faults []error
	integer := func(column string) int64 {
		n, err := strconv.ParseInt(row[column], 10, 64)
		if err != nil {
			faults = append(faults, fmt.Errorf("%s is %q, which is not an integer", column, row[column]))
		}
		return n
	}
	is := func(column, yes, no string) bool {
		cell := strings.ToLower(row[column])
		if cell != yes && cell != no && cell != "" {
			faults = append(faults, fmt.Errorf("%s is %q, and not %s or %s", column, row[column], yes, no))
		}
		return cell == yes
	}
	if row["file"] == "" {
		faults = append(faults, errors.New("the row names no file"))
	}
	p := Problem{
		File:   row["file"],
		Choice: instances.Choice{Case: int(integer("case")), Objective: int(integer("objective")), AllDemands: is("demands", "all", "library")},
		Value:  integer("value"),
		Proved: is("kind", "optimal", "best-known") || is("proved", "yes", "no"),
		Source: row["source"],
	}
	return p, errors.Join(faults...)
}
