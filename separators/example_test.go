package separators_test

import (
	"fmt"

	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// The budget allows three of the five items and the demand needs three.
func ExampleWindowOn() {
	budgets := []separators.Budget{{Weights: []int64{3, 13, 7, 5, 11}, Limit: 23}}
	demands := []separators.Demand{{Weights: []int64{5, 2, 7, 11, 3}, Requirement: 19}}

	window := separators.WindowOn(budgets, demands, []int{0, 1, 2, 3, 4})
	fmt.Println(window.Fewest, window.Most, window.IsACE())
	// Output: 3 3 true
}

func ExampleBudget_Extend() {
	budget := separators.Budget{Weights: []int64{3, 5, 6, 7, 4}, Limit: 17}
	cover := []int{0, 1, 2, 4}

	extended := budget.Extend(cover)
	fmt.Println(budget.IsMinimalCover(cover), extended, budget.CoverCut(extended).Upper)
	// Output: true [0 1 2 3 4] 3
}
