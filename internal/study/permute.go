package study

import (
	"math/rand/v2"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/instances"
)

// columnOrder says where each of n columns goes. Permutation 0 moves none, and
// every other is the same shuffle for all conditions and on all machines.
func columnOrder(n, permutation int) []int {
	if permutation > 0 {
		return rand.New(rand.NewPCG(uint64(permutation), uint64(n))).Perm(n)
	}
	order := make([]int, n)
	for j := range order {
		order[j] = j
	}
	return order
}

// permuted returns the model with variable j in place order[j].
func permuted(model *instances.Model, order []int) *instances.Model {
	shuffled := *model
	shuffled.Variables, shuffled.Rows = slices.Clone(model.Variables), slices.Clone(model.Rows)
	for j, place := range order {
		shuffled.Variables[place] = model.Variables[j]
	}
	for i, row := range model.Rows {
		terms := slices.Clone(row.Terms)
		for k := range terms {
			terms[k].Variable = order[terms[k].Variable]
		}
		slices.SortFunc(terms, func(a, b instances.Term) int { return a.Variable - b.Variable })
		shuffled.Rows[i].Terms = terms
	}
	return &shuffled
}

// restored returns a solution of the permuted model in the file's order.
func restored(solution []instances.Decimal, order []int) []instances.Decimal {
	original := slices.Clone(solution)
	for j := range original {
		original[j] = solution[order[j]]
	}
	return original
}

// moved returns a point of the file's model in the permuted model's order.
func moved(point []int64, order []int) []int64 {
	shuffled := slices.Clone(point)
	for j, value := range point {
		shuffled[order[j]] = value
	}
	return shuffled
}
