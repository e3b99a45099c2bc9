package main

import (
	"fmt"
	"testing"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/separators"
	"github.com/mdmkphighs/mdmkp-highs/separators/separatortest"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

func TestConflicts(t *testing.T) {
	findings, err := separatortest.Check(t.Context(), plan(), pairs)
	if err != nil || findings == 0 {
		t.Fatalf("%d findings, error %v", findings, err)
	}
}

func TestLazyRowsGiveTheOptimumOfExplicitOnes(t *testing.T) {
	optimum := func(model *instances.Model, list ...separators.Separator) instances.Decimal {
		s, err := solver.New(model, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		s.Register(append(list, separators.Full()...)...)
		result, err := s.Solve(t.Context())
		if err != nil || result.Status != solver.Optimal {
			t.Fatal(result, err)
		}
		return *result.Objective
	}
	explicit := plan()
	for _, pair := range pairs {
		weights := make([]int64, len(explicit.Variables))
		weights[pair[0]], weights[pair[1]] = 1, 1
		explicit.AddBudget(fmt.Sprint("conflict ", pair), weights, 1)
	}
	if lazy, want, without := optimum(plan(), pairs), optimum(explicit), optimum(plan()); lazy != want || want == without {
		t.Errorf("lazy rows give %s, explicit ones %s, and none %s", lazy, want, without)
	}
}
