package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/app/modelfile"
)

var errNoFiles = errors.New("this needs files that ORLIB_DIR does not lead to")

// A problem is a model, written as the LP file that every program is given.
type problem struct {
	label  string
	model  *instances.Model
	path   string
	known  *instances.Decimal // or nil
	proved bool               // known is the optimum, or if nil, there is no solution
}

// newProblem gives the variables and rows plain names, which every solver reads and writes alike.
func (b *bench) newProblem(label string, model *instances.Model) (problem, error) {
	for j := range model.Variables {
		model.Variables[j].Name = fmt.Sprint("x", j+1)
	}
	for i := range model.Rows {
		model.Rows[i].Name = fmt.Sprint("r", i+1)
	}
	p := problem{label: label, model: model, path: filepath.Join(b.scratch, strings.ReplaceAll(label, " ", "-")+".lp")}
	_, err := modelfile.Save(p.path, model, "lp")
	return p, err
}

// fileProblem reads a model at a path from the folder of the benchmark files.
func (b *bench) fileProblem(label, path string, choice instances.Choice) (problem, error) {
	path = filepath.Join(b.folder, path)
	if _, err := os.Stat(path); b.folder == "" || errors.Is(err, fs.ErrNotExist) {
		return problem{}, fmt.Errorf("%w (%s)", errNoFiles, filepath.Base(path))
	}
	model, err := instances.ReadFile(path, choice)
	if err != nil {
		return problem{}, err
	}
	return b.newProblem(label, model)
}

// A pick is one problem of OR-Library, in a set such as "ct1" or "mknapcb5".
type pick struct {
	set string
	instances.Choice
}

func (k pick) file() string {
	if strings.HasPrefix(k.set, "ct") {
		return "mdmkp_" + k.set + ".txt"
	}
	return k.set + ".txt"
}

// picks returns some cases of a set, under one objective.
func picks(set string, objective int, allDemands bool, cases ...int) (list []pick) {
	for _, c := range cases {
		list = append(list, pick{set, instances.Choice{Case: c, Objective: objective, AllDemands: allDemands}})
	}
	return list
}

var everyCase = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// library returns problems of OR-Library, with their values where those are known.
func (b *bench) library(list []pick) (problems []problem, err error) {
	for _, k := range list {
		file, label := k.file(), fmt.Sprintf("%s %d", k.set, k.Case)
		if strings.HasPrefix(k.set, "ct") {
			label = fmt.Sprintf("%s.%d", label, k.Objective)
		}
		if k.AllDemands {
			label += "*"
		}
		p, err := b.fileProblem(label, file, k.Choice)
		if err != nil {
			return nil, err
		}
		if known, ok := b.known.Find(file, k.Choice); ok {
			p.known, p.proved = new(instances.Int(known.Value)), known.Proved
		}
		problems = append(problems, p)
	}
	return problems, nil
}

// firstObjectives returns some cases of a set with objective 1 and all demands. Without
// the files, it generates a few of that size.
func (b *bench) firstObjectives(set string, cases ...int) ([]problem, error) {
	if b.folder != "" {
		return b.library(picks(set, 1, true, cases...))
	}
	like := map[string]instances.Recipe{"ct1": {Items: 100, Budgets: 5, Demands: 5}, "ct2": {Items: 250, Budgets: 5, Demands: 5}, "ct4": {Items: 100, Budgets: 10, Demands: 10}}[set]
	var problems []problem
	for seed, tightness := range []float64{0.25, 0.5, 0.75} {
		like.Seed, like.Tightness = uint64(seed+1), tightness
		model, err := instances.Generate(like)
		if err != nil {
			return nil, err
		}
		p, err := b.newProblem(fmt.Sprintf("generated %dx%d seed %d", like.Items, like.Budgets, like.Seed), model)
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}
