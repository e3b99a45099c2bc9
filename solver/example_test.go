package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/separators"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

func Example() {
	model := instances.NewKnapsack("town plan", []int64{120, 95, 80, 60})
	model.AddBudget("money", []int64{40, 25, 30, 15}, 70)
	model.AddDemand("jobs", []int64{10, 14, 9, 3}, 25)

	s, err := solver.New(model, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s.Register(separators.Full()...)
	result, err := s.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Solution)
	// Output: optimal 235 [0 1 1 1]
}
