// Conflicts solves a plan in which some pairs of items exclude each other. The
// model does not list those rows; a lazy separator adds each when it is broken.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/separators"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

type conflicts [][2]int

var pairs = conflicts{{0, 1}, {2, 4}, {3, 5}}

var _ separators.Lazy = pairs // a misspelt Review would otherwise go unnoticed

func (conflicts) Name() string { return "conflicts" }

func (conflicts) Separate(*separators.Node) (separators.Verdict, error) {
	return separators.NothingFound, nil
}

func (c conflicts) Review(x []int64) ([]separators.Row, error) {
	var broken []separators.Row
	for _, pair := range c {
		if x[pair[0]]+x[pair[1]] > 1 {
			broken = append(broken, separators.SumOf(pair[:]...).AtMost(1))
		}
	}
	return broken, nil
}

func plan() *instances.Model {
	model := instances.NewKnapsack("plan", []int64{24, 23, 15, 13, 12, 9, 7, 4})
	model.AddBudget("money", []int64{12, 11, 8, 7, 9, 6, 5, 4}, 33)
	model.AddDemand("jobs", []int64{2, 3, 7, 4, 9, 8, 3, 5}, 12)
	return model
}

func main() {
	s, err := solver.New(plan(), solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s.Register(pairs)
	s.Register(separators.Full()...)
	result, err := s.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Solution)
}
