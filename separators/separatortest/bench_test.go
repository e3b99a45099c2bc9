package separatortest_test

import (
	"testing"

	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/separators"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// BenchmarkBeyondFACEBT solves one instance with ACE and ACIS, and with each newer separator added.
func BenchmarkBeyondFACEBT(b *testing.B) {
	model, err := instances.Generate(instances.Recipe{Items: 70, Budgets: 5, Demands: 5, Tightness: 0.5, Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	for _, last := range []separators.Separator{separators.ACIS{}, separators.Subset{}, separators.Lifted{}, separators.Combined{}} {
		b.Run(last.Name(), func(b *testing.B) {
			for b.Loop() {
				s, err := solver.New(model, solver.Options{Threads: 1})
				if err != nil {
					b.Fatal(err)
				}
				s.Register(separators.ACE{}, separators.ACIS{}, last)
				result, err := s.Solve(b.Context())
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(result.Nodes), "nodes")
			}
		})
	}
}
