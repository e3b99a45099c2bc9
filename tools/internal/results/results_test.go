package results

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/solver"
	"github.com/mdmkphighs/mdmkp-highs/tools/internal/reference"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestRowsComeBackAsTheyWereWritten(t *testing.T) {
	x := []int64{1, 0, 1, 1, 0, 1}
	rows := []Row{
		{"a.txt", instances.Choice{Case: 2, Objective: 3}, solver.Optimal, new(instances.Int(7)), new(instances.Int(7)), Encode(x), 10, 1, 0.25, "abc"},
		{"b.txt", instances.Choice{Case: 1, Objective: 1}, solver.TimeLimit, nil, new(instances.Int(-4)), "", 60, 2, 60, "abc"},
	}
	path := filepath.Join(t.TempDir(), "results.csv")
	must(t, Write(path, rows))
	got, err := Read(path)
	must(t, err)
	point, err := got[0].Point(len(x))
	if !reflect.DeepEqual(got, rows) || got[0].Solution != "b4" || err != nil || !slices.Equal(point, x) {
		t.Errorf("got %+v, with the point %v (%v)", got, point, err)
	}
}

// Each solution passes the checker at its value, and no bound is below a value that anyone has found.
func TestTheProjectsResultsHold(t *testing.T) {
	rows, err := Read(filepath.Join("../../..", Path))
	must(t, err)
	folder := os.Getenv("ORLIB_DIR")
	if folder == "" {
		t.Skip("set ORLIB_DIR to the folder of OR-Library's files")
	}
	known, err := reference.Read(folder)
	must(t, err)
	var file *instances.File
	for k, row := range rows {
		if path := filepath.Join(folder, row.File); k == 0 || row.File != rows[k-1].File {
			data, err := os.ReadFile(path)
			must(t, err)
			file, err = instances.Parse(path, data, "")
			must(t, err)
		}
		model, err := file.Model(row.Choice)
		must(t, err)
		if row.Value != nil {
			x, err := row.Point(len(model.Variables))
			must(t, err)
			if value, err := model.Check(x); err != nil || value != *row.Value || row.Proved() != (value == *row.Bound) || value.Cmp(*row.Bound) > 0 {
				t.Errorf("%s: %s at %v with the bound %v, but the solution is worth %v (%v)", model.Name, row.Status, row.Value, row.Bound, value, err)
			}
		}
		if other, ok := known.Find(row.File, row.Choice); ok && (row.Bound == nil || row.Bound.Cmp(instances.Int(other.Value)) < 0) {
			t.Errorf("%s: the bound is %v, but %d is known", model.Name, row.Bound, other.Value)
		}
	}
}
