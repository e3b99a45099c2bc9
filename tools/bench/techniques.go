package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/search"
	"github.com/mdmkphighs/mdmkp-highs/internal/study/families"
	"github.com/mdmkphighs/mdmkp-highs/separators"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// A variant is a way to search that the program has no flag for, so it runs in this process.
type variant struct {
	name       string
	separators []separators.Separator
	off        search.Technique
}

func (v variant) solve(p problem, options solver.Options) (*solver.Result, error) {
	options.Threads = 1
	s, err := solver.New(p.model, options)
	if err != nil {
		return nil, err
	}
	s.Register(v.separators...)
	s.Steer(search.Hooks{Off: v.off})
	result, err := s.Solve(context.Background())
	if err != nil {
		return nil, err
	}
	return result, p.agrees(runOf(result))
}

func runOf(result *solver.Result) run {
	return run{Status: result.Status, Objective: result.Objective, Bound: result.Bound, Nodes: result.Nodes, Seconds: result.Elapsed.Seconds()}
}

// techniqueSets returns the problems of each column: OR-Library's, and then families.
func (b *bench) techniqueSets() (sets [][]problem, err error) {
	for _, set := range []struct {
		name  string
		cases []int
	}{{"ct1", everyCase}, {"ct2", []int{1, 2, 4, 12}}, {"ct4", []int{13, 14, 15}}} {
		problems, err := b.firstObjectives(set.name, set.cases...)
		if err != nil {
			return nil, err
		}
		sets = append(sets, problems)
	}
	return append(sets, sparseProblems(1)), nil
}

// sparseProblems returns the first seeds of each family with sparse rows.
func sparseProblems(seeds uint64) (problems []problem) {
	for _, family := range families.All() {
		if slices.Contains([]string{"choice", "projects", "conflicts", "setups", "assignment", "cover"}, family.Name) {
			for seed := range seeds {
				model := family.Model(seed + 1)
				problems = append(problems, problem{label: model.Name, model: model})
			}
		}
	}
	return problems
}

// techniques gives each technique's total time without it, as a multiple of that with all.
func (b *bench) techniques() error {
	sets, err := b.techniqueSets()
	if err != nil {
		return err
	}
	full := separators.Full()
	without := func(name string) []separators.Separator {
		return slices.DeleteFunc(separators.Full(), func(s separators.Separator) bool { return s.Name() == name })
	}
	printHeader("Turned off", "100 × 5 × 5", "250 × 5 × 5", "100 × 10 × 10", "Sparse rows")
	base := make([]sample, len(sets))
	for k, v := range []variant{
		{"nothing", full, 0},
		{"`split`", without("split"), 0},
		{"`enumerate`", without("enumerate"), 0},
		{"its grid", full, search.Grid},
		{"tabu search", full, search.Tabu},
		{"core search", full, search.CoreSearch},
		{"diving", full, search.Diving},
		{"reduced-cost fixing", full, search.Fixing},
		{"propagation", full, search.Propagation},
		{"root cuts", full, search.RootCuts},
		{"pseudocosts", full, search.Pseudocosts},
		{"penalties", full, search.Penalties},
		{"strong branching", full, search.StrongBranching},
		{"bound flipping", full, search.BoundFlipping},
		{"best-first order", full, search.BestFirst},
		{"assembly", full, search.Vectors},
	} {
		cells := []string{v.name}
		for at, problems := range sets {
			s, err := v.sample(problems, b.limitOr(2*time.Second))
			switch {
			case err != nil:
				return err
			case k == 0:
				base[at], cells = s, append(cells, s.time())
			default:
				cells = append(cells, v.ratio(s, base[at]))
			}
		}
		printRow(cells...)
	}
	return nil
}

// A sample is a variant's runs on a set.
type sample struct {
	total
	nodes   []int64
	results []*solver.Result
}

func (s sample) time() string { return fmt.Sprintf("%s%.2f s", s.atLeast(), s.seconds) }

// ratio writes how many times as long the variant took, or a dash if every run had the same nodes.
func (v variant) ratio(s, base sample) string {
	if v.off != search.Vectors && slices.Equal(s.nodes, base.nodes) {
		return "–"
	}
	return fmt.Sprintf("%s%.1f", s.atLeast(), s.seconds/base.seconds)
}

func (v variant) sample(problems []problem, limit time.Duration) (s sample, err error) {
	for _, p := range problems {
		result, err := v.solve(p, solver.Options{TimeLimit: limit})
		if err != nil {
			return s, err
		}
		s.add(runOf(result))
		s.nodes = append(s.nodes, result.Nodes, result.HeuristicNodes)
		s.results = append(s.results, result)
	}
	return s, nil
}
