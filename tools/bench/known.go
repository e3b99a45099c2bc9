package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/base/text"
)

func (b *bench) thesis() error {
	printHeader("File", "Problems", "Proved", "Total seconds", "Longest", "Peak MB")
	for _, set := range []string{"ct1", "ct2", "ct4"} {
		list := picks(set, 1, true, everyCase...)
		for objective := 2; objective <= 6 && set == "ct1"; objective++ {
			list = append(list, picks(set, objective, true, everyCase...)...)
		}
		problems, err := b.library(list)
		if err != nil {
			return err
		}
		var all total
		for _, p := range problems {
			r, err := b.ours(b.program, p, b.limit)
			if err != nil {
				return err
			}
			all.add(r)
		}
		printRow(set, fmt.Sprint(all.runs), fmt.Sprint(all.runs-all.capped), fmt.Sprintf("%.1f", all.seconds), fmt.Sprintf("%.1f", all.longest), fmt.Sprintf("%.0f", all.megabytes))
	}
	return nil
}

// bestKnown takes the problems with 30 budgets and 30 demands that others have worked on most: all of ct7's, and
// every third case of ct9's.
func (b *bench) bestKnown() error {
	printHeader("File", "Proved", "Above", "Equal", "Below", "Differences from the best known value")
	for _, sample := range []struct {
		set   string
		cases []int
	}{{"ct7", everyCase}, {"ct9", []int{1, 4, 7, 10, 13}}} {
		problems, err := b.library(append(picks(sample.set, 3, false, sample.cases...), picks(sample.set, 6, false, sample.cases...)...))
		if err != nil {
			return err
		}
		if err := b.compareWithKnown(sample.set, problems); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) compareWithKnown(set string, problems []problem) error {
	var proved, above, equal, below int
	var differences []string
	for _, p := range problems {
		r, err := b.ours(b.program, p, b.limitOr(time.Minute))
		if err != nil {
			return err
		}
		if r.proved() {
			proved++
		}
		difference := fmt.Sprintf("%s: %s", strings.TrimPrefix(p.label, set+" "), text.Decimal(r.Objective))
		switch {
		case p.known == nil:
			difference += " (none known)"
		case r.Objective == nil:
			below++
		case p.gain(r.Objective) == 0:
			equal++
			continue
		case p.gain(r.Objective) > 0:
			above, difference = above+1, fmt.Sprintf("%s (+%s)", difference, r.Objective.Sub(*p.known))
		default:
			below, difference = below+1, fmt.Sprintf("%s (−%s, %.2f%%)", difference, p.known.Sub(*r.Objective), -100*p.gain(r.Objective))
		}
		differences = append(differences, difference)
	}
	printRow(set, fmt.Sprint(proved), fmt.Sprint(above), fmt.Sprint(equal), fmt.Sprint(below), strings.Join(differences, "; "))
	return nil
}

// large solves the sample of Al-Shihabi's set.
func (b *bench) large() error {
	p, err := b.fileProblem("1000x60x60", "../samples/1-1000-60-60-1.0-0.25-P.txt", instances.Choice{})
	if err != nil {
		return err
	}
	r, err := b.ours(b.program, p, b.limitOr(time.Minute))
	printHeader("Solution", "Bound", "Seconds", "Peak MB")
	printRow(text.Decimal(r.Objective), text.Decimal(r.Bound), fmt.Sprintf("%.1f", r.Seconds), fmt.Sprintf("%.0f", r.Megabytes))
	return err
}
