package instances_test

import (
	"fmt"
	"log"

	"github.com/mdmkphighs/mdmkp-highs/instances"
)

// Read a model, and check two points against it.
func Example() {
	model, err := instances.ReadFile("testdata/small.txt", instances.Choice{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Check([]int64{1, 0, 1, 1, 0}))
	_, err = model.Check([]int64{0, 0, 1, 1, 0})
	fmt.Println(err)
	// Output:
	// 12 <nil>
	// the solution is infeasible: row "demand1" is 18, below its lower limit of 19
}
