// Package heuristic looks for good solutions near the root LP's, where a proof
// may be out of reach and even a feasible point is rare.
package heuristic

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/internal/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
)

// A Guide is the root LP's solution. It never changes.
type Guide struct {
	Values []float64 // by variable
	Losses []float64 // the size of each variable's reduced cost
	Duals  []float64 // by row
	Bound  float64
	Order  []int // the variables that are not fixed, by rising loss
}

// NewGuide records a solved LP of p.
func NewGuide(p *program.Program, lp node.LP) *Guide {
	g := &Guide{Bound: lp.Bound()}
	for j := range p.Lower {
		g.Values, g.Losses = append(g.Values, lp.Value(j)), append(g.Losses, math.Abs(lp.ReducedCost(j)))
		if p.Lower[j] < p.Upper[j] {
			g.Order = append(g.Order, j)
		}
	}
	for i := range p.Rows {
		g.Duals = append(g.Duals, lp.ReducedCost(len(p.Lower)+i))
	}
	slices.SortStableFunc(g.Order, func(a, b int) int { return cmp.Compare(g.Losses[a], g.Losses[b]) })
	return g
}

// Rounded returns the LP's solution rounded to the nearest integers.
func (g *Guide) Rounded(p *program.Program) []int64 {
	x := make([]int64, len(g.Values))
	for j, value := range g.Values {
		x[j] = min(max(int64(math.Round(value)), p.Lower[j]), p.Upper[j])
	}
	return x
}

// Log2Sets bounds the logarithm to base 2 of the number of sets of variables whose
// losses add up to no more than a gap. It is Chernoff's bound, at the best of a few rates.
func (g *Guide) Log2Sets(gap float64) float64 {
	least := float64(len(g.Order))
	for rate := 1.0; rate < 200 && gap > 0; rate *= 1.5 {
		log := rate
		for _, j := range g.Order {
			log += math.Log1p(math.Exp(-rate * g.Losses[j] / gap))
		}
		least = min(least, log/math.Ln2)
	}
	return least
}

// Pick returns the variables whose losses are least once each is multiplied by a
// random factor, whose logarithm has the deviation noise.
func (g *Guide) Pick(random *rand.Rand, size int, noise float64) []int {
	order := slices.Clone(g.Order[:min(len(g.Order), 4*size)])
	noisy := make([]float64, len(g.Losses))
	for _, j := range order {
		noisy[j] = g.Losses[j] * math.Exp(noise*random.NormFloat64())
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(noisy[a], noisy[b]) })
	return order[:min(size, len(order))]
}
