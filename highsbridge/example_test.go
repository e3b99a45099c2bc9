package highsbridge_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mdmkphighs/mdmkp-highs/highsbridge"
	"github.com/mdmkphighs/mdmkp-highs/instances"
)

func knapsack() highsbridge.Problem {
	model := instances.NewKnapsack("three items", []int64{10, 6, 4})
	model.AddBudget("weight", []int64{5, 4, 4}, 7)
	return highsbridge.ProblemOf(model)
}

// Solve a relaxation, branch on its fractional item, and solve again from the same basis.
func Example() {
	lp, err := highsbridge.NewLP(knapsack())
	if err != nil {
		log.Panic(err)
	}
	defer lp.Close()

	for _, upper := range []float64{1, 0} {
		if err := lp.SetColumnBounds(1, 0, upper); err != nil {
			log.Panic(err)
		}
		status, err := lp.Solve(context.Background())
		if err != nil {
			log.Panic(err)
		}
		solution, err := lp.Solution()
		if err != nil {
			log.Panic(err)
		}
		fmt.Println(status, lp.Objective(), solution.Values, solution.Duals)
	}
	// Output:
	// optimal 13 [1 0.5 0] [1.5]
	// optimal 12 [1 0 0.5] [1]
}

func ExampleSolveMIP() {
	result, err := highsbridge.SolveMIP(context.Background(), knapsack(), highsbridge.MIPOptions{})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(result.Status, result.Objective, result.Bound)
	// Output: optimal 10 10
}
