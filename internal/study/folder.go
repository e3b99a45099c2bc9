package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/atomicfile"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/lockfile"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/versioned"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// A study's folder holds the plan, a copy of each model, and a file for each
// finished run. Every file is put in place atomically, by a rename, and no two runs
// write the same one. So tasks on other machines need no lock, and a run that is
// made twice does no harm.
const (
	folderVersion = 1

	planFile     = "study.json"
	lockFile     = ".study.lock"
	modelsFolder = "models"
	runsFolder   = "runs"
	modelFormat  = "json"
)

// A Folder is a study on disk.
type Folder struct {
	Path string
	Plan *Plan

	software Software // that makes new runs
	lock     *lockfile.Lock
	optima   sync.Map // by run ID: a *sync.Mutex, held while that optimum is sought
}

// A Record is a finished run.
type Record struct {
	Run       `json:"-"`
	Software  Software    `json:"software"`
	Processor string      `json:"processor"`
	Result    *job.Report `json:"report"`
	// Start is the status of the search that gave the run its start, if the plan has one.
	Start solver.Status `json:"start,omitempty"`
}

type storedPlan struct {
	Version int `json:"version"`
	*Plan
}

type storedRecord struct {
	Version int    `json:"version"`
	ID      string `json:"id"`
	*Record
}

// Begin starts the plan in a folder, or resumes it there whatever version began it,
// and keeps other callers of Begin out until Close. The plan's Software must be the
// caller's. Begin refuses a folder with a finished run that
// the plan does not have, and one that is no study but holds any of outputs.
func Begin(path string, plan *Plan, outputs []string) (*Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("cannot write the study: %w", err)
	}
	lock, err := lockfile.Acquire(filepath.Join(path, lockFile))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	plan.Machine = ThisMachine()
	f := &Folder{Path: path, Plan: plan, software: plan.Software, lock: lock}
	if err = f.checkEarlier(outputs); err == nil {
		err = f.store()
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Open returns a study that Begin has set up, to read it or to make some of its
// runs with this software.
func Open(path string, software Software) (*Folder, error) {
	stored := storedPlan{Plan: &Plan{}}
	file := filepath.Join(path, planFile)
	if err := versioned.ReadFile(file, folderVersion, &stored); err != nil {
		return nil, err
	}
	if len(stored.Conditions) == 0 || stored.Permutations < 1 {
		return nil, fmt.Errorf("%s: %w", file, versioned.ErrDamaged)
	}
	return &Folder{Path: path, Plan: stored.Plan, software: software}, nil
}

// Locked reports whether the file system keeps other callers of Begin out.
func (f *Folder) Locked() bool { return f.lock != nil && f.lock.Enforced }

// Close lets others begin in the folder.
func (f *Folder) Close() {
	if f.lock != nil {
		f.lock.Release()
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// store writes the plan first: it marks the folder as a study's.
func (f *Folder) store() error {
	if err := writeJSON(filepath.Join(f.Path, planFile), storedPlan{folderVersion, f.Plan}, " "); err != nil {
		return err
	}
	for _, name := range []string{modelsFolder, runsFolder} {
		if err := os.MkdirAll(filepath.Join(f.Path, name), 0o777); err != nil {
			return err
		}
	}
	for k := range f.Plan.Problems {
		problem := &f.Plan.Problems[k]
		if _, err := f.storedModel(problem); err != nil {
			err := atomicfile.Write(f.modelPath(problem), func(w io.Writer) error {
				_, err := w.Write(problem.model)
				return err
			})
			if err != nil {
				return err
			}
		}
		problem.model = nil
	}
	return nil
}

func (f *Folder) modelPath(problem *Problem) string {
	return filepath.Join(f.Path, modelsFolder, fmt.Sprintf("%.32s.%s", filepath.Base(problem.Fingerprint), modelFormat))
}

func (f *Folder) storedModel(problem *Problem) ([]byte, error) {
	stored, err := os.ReadFile(f.modelPath(problem))
	if err == nil && fingerprint(stored) != problem.Fingerprint {
		err = fmt.Errorf("%s: %w", f.modelPath(problem), versioned.ErrDamaged)
	}
	return stored, err
}

func (f *Folder) model(problem *Problem) (*instances.Model, error) {
	stored, err := f.storedModel(problem)
	if err != nil {
		return nil, err
	}
	file, err := instances.Parse(f.modelPath(problem), stored, modelFormat)
	if err != nil {
		return nil, err
	}
	model, err := file.Model(instances.Choice{})
	if err == nil {
		model.Name = problem.Name
	}
	return model, err
}

func (f *Folder) recordPath(run Run) string { return filepath.Join(f.Path, runsFolder, run.ID+".json") }

// Record returns a run's result, or nil if it has none. A damaged result counts
// as none, so that the run is made again.
func (f *Folder) Record(run Run) (*Record, error) {
	// Before runs named their software, all runs of a study had that of its plan.
	stored := storedRecord{Record: &Record{Run: run, Software: f.Plan.Software}}
	switch err := versioned.ReadFile(f.recordPath(run), folderVersion, &stored); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, versioned.ErrDamaged):
		return nil, nil
	case err != nil:
		return nil, err
	case stored.ID != run.ID || stored.Result == nil || stored.Result.Status == "":
		return nil, nil
	}
	return stored.Record, nil
}

// Records returns the finished runs in the plan's order.
func (f *Folder) Records() ([]Record, error) {
	finished, _, err := f.Inventory()
	return finished, err
}

// Inventory divides the plan's runs into those that are finished and those that are not.
func (f *Folder) Inventory() (finished []Record, pending []Run, err error) {
	for _, run := range f.Plan.Runs() {
		switch record, err := f.Record(run); {
		case err != nil:
			return nil, nil, err
		case record == nil:
			pending = append(pending, run)
		default:
			finished = append(finished, *record)
		}
	}
	return finished, pending, nil
}

func (f *Folder) save(record *Record) error {
	return writeJSON(f.recordPath(record.Run), storedRecord{folderVersion, record.ID, record}, "")
}

func writeJSON[T storedPlan | storedRecord](path string, stored T, indent string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", indent)
		return encoder.Encode(stored)
	})
}
