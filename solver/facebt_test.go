package solver_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/separators"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// plainFACEBT is one of the thesis's two tests as it is printed: it sorts each row at every node.
type plainFACEBT string

func (p plainFACEBT) Name() string { return string(p) }
func (plainFACEBT) Anonymous()     {}

func (p plainFACEBT) Separate(node *separators.Node) (separators.Verdict, error) {
	free := int64(len(node.Free()))
	fewest, most := int64(0), free
	for i := range node.Rows() {
		row, used := node.Row(i), int64(0)
		weights := make([]int64, 0, free)
		for j, weight := range row.Sum.Terms() {
			if lower, upper := node.Bounds(j); lower < upper {
				weights = append(weights, weight)
			} else {
				used += weight * lower
			}
		}
		weights = append(weights, make([]int64, int(free)-len(weights))...)
		slices.Sort(weights)
		var count int64
		for light := used; count < free && light+weights[count] <= row.Upper; count++ {
			light += weights[count]
		}
		most, count = min(most, count), 0
		for heavy := used; count < free && heavy < row.Lower; count++ {
			heavy += weights[free-1-count]
		}
		fewest = max(fewest, count)
	}
	switch lower, upper := node.Limits(node.Count()); {
	case p == "acis" && fewest > most:
		return separators.Fathomed, nil
	case p == "ace" && fewest == most && most > 0 && (lower != upper || lower != node.Taken()+most):
		node.AddLocal(node.Count().EqualTo(node.Taken() + most))
		return separators.CutAdded, nil
	}
	return separators.NothingFound, nil
}

// One cut missed at any node would change a tally at its depth, and the tree below.
func TestACEAndACISFindJustWhatPlainFACEBTFinds(t *testing.T) {
	var cuts, infeasible int64
	for seed := range uint64(9) {
		rows := []int{2, 4, 9}[seed%3]
		model, err := instances.Generate(instances.Recipe{Items: 48 - 2*rows, Budgets: rows, Demands: rows, Tightness: 0.25 * float64(1+seed/3), Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		solve := func(list ...separators.Separator) *solver.Result {
			s, err := solver.New(model, solver.Options{Threads: 1, NodeLimit: 5000})
			if err != nil {
				t.Fatal(err)
			}
			s.Register(list...)
			result, err := s.Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return result
		}
		got, want := solve(separators.ACE{}, separators.ACIS{}), solve(plainFACEBT("ace"), plainFACEBT("acis"))
		if got.Nodes != want.Nodes || got.DenseSolves != want.DenseSolves || !reflect.DeepEqual(got.Tallies, want.Tallies) {
			t.Errorf("seed %d: %d nodes and %v, but plain FACEBT has %d and %v", seed, got.Nodes, got.Tallies, want.Nodes, want.Tallies)
		}
		cuts, infeasible = cuts+got.Tallies[0].Count, infeasible+got.Tallies[1].Count
	}
	if cuts < 1000 || infeasible < 100 {
		t.Errorf("only %d cuts and %d infeasible sets were compared", cuts, infeasible)
	}
}
