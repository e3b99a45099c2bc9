package study

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
)

// checkEarlier joins the plan to the study that the folder may hold already.
func (f *Folder) checkEarlier(outputs []string) error {
	earlier, err := Open(f.Path, f.software)
	if errors.Is(err, fs.ErrNotExist) {
		for _, name := range append(slices.Clone(outputs), modelsFolder, runsFolder) {
			if exists(filepath.Join(f.Path, name)) {
				return fmt.Errorf("%s is no study's folder, but holds %s, a name that a study writes; choose another folder", f.Path, name)
			}
		}
		return nil
	}
	if err != nil {
		return err
	}
	finished, err := earlier.Records()
	if err != nil {
		return err
	}
	f.Plan.inherit(earlier, finished)
	planned := map[string]bool{}
	for _, run := range f.Plan.Runs() {
		planned[run.ID] = true
	}
	for _, record := range finished {
		if !planned[record.ID] {
			return fmt.Errorf("%s holds results of other inputs or settings: %s; to resume it, repeat its inputs and settings, or else choose another folder", f.Path, difference(earlier.Plan, f.Plan, record.Run))
		}
	}
	return nil
}

// difference says why a run of the earlier plan is not in the new one.
func difference(earlier, now *Plan, run Run) string {
	was, is := strings.Split(earlier.sharedSettings(), ", "), strings.Split(now.sharedSettings(), ", ")
	for k := range min(len(was), len(is)) {
		if was[k] != is[k] {
			return fmt.Sprintf("they were made with %s, and not %s", was[k], is[k])
		}
	}
	switch at := slices.IndexFunc(now.Problems, func(p Problem) bool { return p.Name == run.Problem.Name }); {
	case earlier.FromOptimum && !now.FromOptimum:
		return "they were made with --from-optimum"
	case now.FromOptimum && !earlier.FromOptimum:
		return "they were made without --from-optimum"
	case at < 0:
		return run.Problem.Name + " is no longer among the models"
	case now.Problems[at].Fingerprint != run.Problem.Fingerprint:
		return run.Problem.Name + " has changed"
	case run.Permutation >= now.Permutations:
		return fmt.Sprintf("they were made with --permutations %d", earlier.Permutations)
	}
	return fmt.Sprintf("%s was solved under %s, which is no longer asked for", run.Problem.Name, run.Condition)
}

// inherit takes from an earlier study all that keeps the IDs of its finished runs valid.
func (p *Plan) inherit(earlier *Folder, finished []Record) {
	p.Software = earlier.Plan.Software
	stored, ranNative := map[string]*Problem{}, map[string]bool{}
	for _, record := range finished {
		stored[record.Problem.Name] = record.Problem
		if record.Condition.Mode == job.Native {
			ranNative[record.Problem.Name] = true
		}
	}
	for k := range p.Problems {
		problem := &p.Problems[k]
		if was := stored[problem.Name]; was != nil && was.Fingerprint != problem.Fingerprint {
			problem.adopt(earlier, was)
		}
		// The sample moves when problems are added, as by a version that reads more files.
		problem.Sampled = ranNative[problem.Name] && 0 < earlier.Plan.NativeSample && earlier.Plan.NativeSample <= p.NativeSample
	}
}

// adopt takes over a stored copy if it is the same model, as another version wrote it.
func (p *Problem) adopt(earlier *Folder, was *Problem) {
	stored, err := earlier.storedModel(was)
	if err != nil {
		return
	}
	model, err := earlier.model(was)
	if err != nil {
		return
	}
	var rewritten bytes.Buffer
	if _, err := model.Write(&rewritten, modelFormat); err == nil && bytes.Equal(rewritten.Bytes(), p.model) {
		p.model, p.Fingerprint = stored, was.Fingerprint
	}
}
