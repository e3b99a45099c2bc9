package instances

import (
	"fmt"
	"strings"
)

// The worked examples of Delissa's thesis, under its numbers.
var examples = []struct {
	name  string
	build func() *Model
}{
	{"example-2.2.1", cuttingPlaneExample},
	{"example-2.2.2", coverExample},
	{"example-3.2.1", func() *Model { return equalityExample(1, 1, 1, 1, 1) }},
	{"example-3.2.1b", func() *Model { return equalityExample(5, 2, 2, 5, 1) }},
	{"example-3.2.1c", func() *Model { return equalityExample(5, 2, 2, 4, 1) }},
	{"example-3.2.2", infeasibleExample},
}

// ExampleNames lists the names that Example takes.
func ExampleNames() []string {
	names := make([]string, len(examples))
	for i, example := range examples {
		names[i] = example.name
	}
	return names
}

// Example returns a worked example of the thesis. The "example-" of its name
// may be left out.
//
// Example 3.2.1 minimises the number of items. Its second objective is
// 5 2 2 5 1 in the captions (3.2.1b) and 5 2 2 4 1 in the text (3.2.1c).
// Example 2.2.2 has no objective in the thesis, and here counts the items.
func Example(name string) (*Model, error) {
	for _, example := range examples {
		if example.name == name || example.name == "example-"+name {
			m := example.build()
			m.Name = example.name
			return m, nil
		}
	}
	return nil, fmt.Errorf("there is no example %q; there are %s", name, strings.Join(ExampleNames(), ", "))
}

func cuttingPlaneExample() *Model {
	m := NewKnapsack("", []int64{1, 2})
	m.Variables[0].Upper, m.Variables[1].Upper = nil, nil
	m.AddBudget("K1", []int64{3, 2}, 12)
	m.AddBudget("K2", []int64{3, 4}, 15)
	return m
}

func coverExample() *Model {
	m := NewKnapsack("", []int64{1, 1, 1, 1, 1})
	m.AddBudget("K1", []int64{3, 5, 6, 7, 4}, 17)
	return m
}

func equalityExample(costs ...int64) *Model {
	m := NewKnapsack("", costs)
	m.Minimize = true
	m.AddBudget("K1", []int64{3, 13, 7, 5, 11}, 23)
	m.AddDemand("D1", []int64{5, 2, 7, 11, 3}, 19)
	return m
}

func infeasibleExample() *Model {
	m := NewKnapsack("", []int64{1, 1, 1, 1, 1})
	m.Minimize = true
	m.AddBudget("K1", []int64{2, 5, 6, 7, 1}, 17)
	m.AddDemand("D1", []int64{1, 6, 7, 5, 2}, 17)
	return m
}
