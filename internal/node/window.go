package node

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/internal/program"
)

// A Window is the range of how many more units a node's free variables can
// take, beyond their lower bounds. Each end comes with the row that sets it,
// or -1. If Fewest > Most, the node is infeasible.
type Window struct {
	Fewest, Most       int64
	FewestRow, MostRow int
}

// A side is one limit of a row, written as weights·x ≤ limit: a demand is
// negated, so that lightest first is its heaviest first.
type side struct {
	row     int
	limit   int64
	vars    []int32 // by rising weight
	weights []int64 // in the same order
	rank    []int32 // each variable's place in that order; nil if the row is sparse
}

// Sides are a program's rows, sorted once and shared by all workers.
type Sides struct {
	sides  []side
	cutoff side
}

// SortRows sorts each row of p by weight.
func SortRows(p *program.Program) *Sides {
	s := &Sides{cutoff: newSide(len(p.Lower), len(p.Rows), p.Objective, -1, 0)}
	for i, row := range p.Rows {
		if row.Upper != program.NoUpper {
			s.sides = append(s.sides, newSide(len(p.Lower), i, row.Sum, 1, row.Upper))
		}
		if row.Lower != program.NoLower {
			s.sides = append(s.sides, newSide(len(p.Lower), i, row.Sum, -1, row.Lower))
		}
	}
	return s
}

func newSide(n, row int, sum *program.Sum, sign, limit int64) side {
	vars, weights, dense := sum.Vars, sum.Weights, 2*len(sum.Vars) >= n
	if dense {
		vars, weights = CountSum(n).Vars, sum.Dense(n)
	}
	order := CountSum(len(vars)).Vars
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sign*weights[a], sign*weights[b]) })
	s := side{row: row, limit: sign * limit, vars: make([]int32, len(vars)), weights: make([]int64, len(vars))}
	if dense {
		s.rank = make([]int32, n)
	}
	for at, k := range order {
		s.vars[at], s.weights[at] = int32(vars[k]), sign*weights[k]
		if dense {
			s.rank[k] = int32(at)
		}
	}
	return s
}

// Windows computes windows for one worker.
type Windows struct {
	*Sides
	ranks  []uint64 // the free variables of a side, as a set of ranks
	raised []int    // the variables with a lower bound other than 0

	// The last window, which the separators of one round share.
	cached  Window
	version uint64
}

// NewWindows returns a worker's scratch space for n variables.
func NewWindows(sides *Sides, n int) *Windows {
	return &Windows{Sides: sides, ranks: make([]uint64, (n+63)/64)}
}

// Of returns the window of a domain over the program's rows: the thesis's FACEBT.
func (w *Windows) Of(d *Domain) Window {
	if w.version == d.version {
		return w.cached
	}
	w.raised = w.raised[:0]
	for j, lower := range d.Lower[:d.Variables()] {
		if lower != 0 {
			w.raised = append(w.raised, j)
		}
	}
	units := freeUnits(d)
	window := Window{Most: units, FewestRow: -1, MostRow: -1}
	for i := range w.sides {
		w.narrow(&window, d, &w.sides[i], w.sides[i].limit, units)
	}
	w.cached, w.version = window, d.version
	return window
}

// WithCutoff is Of with one more demand, objective ≥ cutoff, numbered after the last row.
func (w *Windows) WithCutoff(d *Domain, cutoff int64) Window {
	window := w.Of(d)
	if cutoff != program.NoLower {
		w.narrow(&window, d, &w.cutoff, -cutoff, freeUnits(d))
	}
	return window
}

func freeUnits(d *Domain) (units int64) {
	for _, j := range d.Free {
		units += d.Upper[j] - d.Lower[j]
	}
	return units
}

// narrow intersects the window with the counts that one side allows.
//
// The least that k units can weigh is the weight of the k lightest, which falls
// while weights are negative and rises after. The counts that fit are therefore
// an interval: it starts where the negative weights have made enough room, and
// ends where the positive ones have used it up. Taking the negative weights
// first is the same as complementing them.
func (w *Windows) narrow(window *Window, d *Domain, s *side, room, units int64) {
	f := filling{room: room}
	if s.rank == nil {
		f.fillSparse(d, s, units)
	} else {
		for _, j := range w.raised {
			f.room -= s.weights[s.rank[j]] * d.Lower[j]
		}
		w.fillDense(&f, d, s)
	}
	if f.room < 0 {
		f.fewest, f.taken = units+1, units // not even the lightest choice fits
	}
	if f.fewest > window.Fewest {
		window.Fewest, window.FewestRow = f.fewest, s.row
	}
	if f.taken < window.Most {
		window.Most, window.MostRow = f.taken, s.row
	}
}

// A filling takes units by rising weight.
type filling struct{ room, taken, fewest int64 }

// take adds up to units of one weight, and reports whether all of them fit.
func (f *filling) take(weight, units int64) bool {
	load := weight * units
	switch {
	case weight < 0 && f.room < 0 && load <= f.room:
		f.fewest = f.taken + (f.room+weight+1)/weight
	case weight >= 0 && load > f.room:
		if units > 1 && f.room > 0 {
			f.taken += f.room / weight
		}
		return false
	}
	f.room -= load
	f.taken += units
	return true
}

func (w *Windows) fillDense(f *filling, d *Domain, s *side) {
	clear(w.ranks)
	for _, j := range d.Free {
		rank := uint32(s.rank[j])
		w.ranks[rank/64] |= 1 << (rank % 64)
	}
	for word, set := range w.ranks {
		for ; set != 0; set &= set - 1 {
			at := word*64 + bits.TrailingZeros64(set)
			if j := s.vars[at]; !f.take(s.weights[at], d.Upper[j]-d.Lower[j]) {
				return
			}
		}
	}
}

func (f *filling) fillSparse(d *Domain, s *side, weightless int64) {
	for at, j := range s.vars {
		f.room -= s.weights[at] * d.Lower[j]
		weightless -= d.Upper[j] - d.Lower[j]
	}
	for at, j := range s.vars {
		if !f.take(s.weights[at], d.Upper[j]-d.Lower[j]) {
			break
		}
	}
	f.taken += weightless
}
