package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
	"github.com/mdmkphighs/mdmkp-highs/internal/study/families"
	"github.com/mdmkphighs/mdmkp-highs/separators"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

func named(names string) (list []separators.Separator, err error) {
	for name := range strings.FieldsSeq(names) {
		separator, err := separators.ByName(name)
		if err != nil {
			return nil, err
		}
		list = append(list, separator)
	}
	return list, nil
}

// finds are the depths of one separator's finds over several runs, each as a percentage of the variables.
type finds struct {
	byDepth [101]int64
	count   int64
	runs    int // that had any
}

func (f *finds) add(tally solver.Tally, variables int) {
	for depth, count := range tally.Depths {
		f.byDepth[(100*depth+variables/2)/variables] += count
	}
	if f.count += tally.Count; tally.Count > 0 {
		f.runs++
	}
}

// depths writes the least depth and the median.
func (f *finds) depths() string {
	if f.count == 0 {
		return ""
	}
	median, above := 0, f.byDepth[0]
	for ; 2*above < f.count; above += f.byDepth[median] {
		median++
	}
	return fmt.Sprintf("%d%%, %d%%", slices.IndexFunc(f.byDepth[:], func(count int64) bool { return count > 0 }), median)
}

// separators starts each run from the optimum. The conditions take turns on each problem, so that a slow spell hits all.
func (b *bench) separators() error {
	problems, err := b.firstObjectives("ct1", everyCase...)
	if err != nil {
		return err
	}
	type condition struct {
		label, names  string
		finds         finds
		nodes, solves int64
		total
	}
	conditions := []*condition{{label: "none"}, {label: "both", names: "acis ace"}}
	for _, name := range []string{"subset", "lifted", "combined", "near", "split"} {
		conditions = append(conditions, &condition{label: "both+" + name, names: "ace acis " + name})
	}
	for _, p := range problems {
		optimum, err := variant{separators: separators.Full()}.solve(p, solver.Options{})
		if err != nil {
			return err
		}
		for _, c := range conditions {
			list, err := named(c.names)
			if err != nil {
				return err
			}
			result, err := variant{separators: list}.solve(p, solver.Options{Start: optimum.Solution, TimeLimit: b.limit})
			if err != nil {
				return err
			}
			c.add(runOf(result))
			if c.nodes, c.solves = c.nodes+result.Nodes, c.solves+result.DenseSolves+result.HighsSolves; list != nil {
				c.finds.add(result.Tallies[len(list)-1], len(p.model.Variables))
			}
		}
	}
	printHeader("Separators", "Finds of the last", "Least and median depth", "Nodes", "LP solves", "Seconds")
	for _, c := range conditions {
		printRow(c.label, text.Count(c.finds.count), c.finds.depths(), text.Count(c.nodes), text.Count(c.solves), fmt.Sprintf("%s%.2f", c.atLeast(), c.seconds))
	}
	return nil
}

// ownNumbering finds nothing. As it is not Anonymous, presolve merges no items, so depths count the model's own.
type ownNumbering struct{}

func (ownNumbering) Name() string { return "own numbering" }

func (ownNumbering) Separate(*separators.Node) (separators.Verdict, error) {
	return separators.NothingFound, nil
}

// equalitySets counts the thesis's two finds, and those on subsets, in the first nodes of each family's models.
func (b *bench) equalitySets() error {
	const seeds, nodeLimit = 5, 20_000
	list, err := named("ace acis subset")
	if err != nil {
		return err
	}
	printHeader("Family", "Nodes", "ACE", "Depths", "ACIS", "Depths", "`subset`", "Depths")
	for _, family := range families.All() {
		var all [3]finds
		var nodes int64
		for seed := range uint64(seeds) {
			model := family.Model(seed + 1)
			v := variant{separators: append(list[:len(all):len(all)], ownNumbering{})}
			result, err := v.solve(problem{label: model.Name, model: model}, solver.Options{NodeLimit: nodeLimit, TimeLimit: b.limitOr(10 * time.Second)})
			if err != nil {
				return err
			}
			for k := range all {
				all[k].add(result.Tallies[k], len(model.Variables))
			}
			nodes += result.Nodes
		}
		cells := []string{family.Name, text.Count(nodes)}
		for _, f := range all {
			count := text.Count(f.count)
			if 0 < f.runs && f.runs < seeds {
				count += fmt.Sprint(" in ", f.runs)
			}
			cells = append(cells, count, f.depths())
		}
		printRow(cells...)
	}
	return nil
}
