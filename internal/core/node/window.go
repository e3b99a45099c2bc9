package node

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/mip"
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

// Sides are a problem's rows, and last its objective, sorted once and shared by all workers.
type Sides struct{ sorted func() []side }

// SortRows sorts each row of p by weight once a window needs it, which most searches never do.
func SortRows(p *mip.Problem) *Sides {
	return &Sides{sync.OnceValue(func() []side { return sortSides(p) })}
}

func sortSides(p *mip.Problem) (sides []side) {
	n := len(p.Lower)
	for i, row := range p.Rows {
		if row.Upper != mip.NoUpper {
			sides = append(sides, newSide(n, i, row.Sum, 1, row.Upper))
		}
		if row.Lower != mip.NoLower {
			sides = append(sides, newSide(n, i, row.Sum, -1, row.Lower))
		}
	}
	return append(sides, newSide(n, len(p.Rows), p.Objective, -1, 0))
}

func newSide(n, row int, sum *mip.Sum, sign, limit int64) side {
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

// Windows computes windows for one worker. One node differs from the last in a few
// variables, so it keeps what each dense side has fixed and free, and mends that.
type Windows struct {
	shared       *Sides
	sides        []side
	lower, width []int64  // by variable, as last seen
	units        int64    // the sum of width
	used         []int64  // by side: the weight of the lower bounds
	free         []uint64 // by side: the free variables, as a set of ranks
	words        int      // in one such set

	// The last window, which the separators of one round share.
	cached  Window
	version uint64

	// Likewise for Ends.
	lanes        *lanes // nil until it is needed
	fewest, most int64
	endsVersion  uint64
}

// NewWindows returns a worker's scratch space for n variables.
func NewWindows(sides *Sides, n int) *Windows { return &Windows{shared: sides, words: (n + 63) / 64} }

// Of returns the window of a domain over the problem's rows: the thesis's FACEBT.
func (w *Windows) Of(d *Domain) Window {
	if w.version == d.version {
		return w.cached
	}
	w.follow(d)
	window := Window{Most: w.units, FewestRow: -1, MostRow: -1}
	for i := range len(w.sides) - 1 {
		w.narrow(&window, d, i, w.sides[i].limit)
	}
	w.cached, w.version = window, d.version
	return window
}

// WithCutoff is Of with one more demand, objective ≥ cutoff, numbered after the last row.
func (w *Windows) WithCutoff(d *Domain, cutoff int64) Window {
	window := w.Of(d)
	if cutoff != mip.NoLower {
		w.narrow(&window, d, len(w.sides)-1, -cutoff)
	}
	return window
}

func (w *Windows) follow(d *Domain) {
	n := d.Variables()
	if w.lower == nil {
		w.sides = w.shared.sorted()
		w.lower, w.width = make([]int64, n), make([]int64, n)
		w.used, w.free = make([]int64, len(w.sides)), make([]uint64, len(w.sides)*w.words)
	}
	uppers, lowers, widths := d.Upper[:n], w.lower[:n], w.width[:n]
	for j, lower := range d.Lower[:n] {
		width := uppers[j] - lower
		if (lower^lowers[j])|(width^widths[j]) == 0 {
			continue
		}
		var toggle uint64
		if (width > 0) != (widths[j] > 0) {
			toggle = 1
		}
		rise := lower - lowers[j]
		for i := range w.sides {
			if s := &w.sides[i]; s.rank != nil {
				rank := uint32(s.rank[j])
				w.used[i] += s.weights[rank] * rise
				w.free[i*w.words+int(rank/64)] ^= toggle << (rank % 64)
			}
		}
		w.units += width - widths[j]
		lowers[j], widths[j] = lower, width
	}
}

// narrow intersects the window with the counts that one side allows.
//
// The least that k units can weigh is the weight of the k lightest, which falls
// while weights are negative and rises after. The counts that fit are therefore
// an interval: it starts where the negative weights have made enough room, and
// ends where the positive ones have used it up. Taking the negative weights
// first is the same as complementing them.
func (w *Windows) narrow(window *Window, d *Domain, i int, room int64) {
	s, units := &w.sides[i], w.units
	f := filling{room: room - w.used[i]}
	if s.rank == nil {
		f.fillSparse(d, s, units)
	} else {
		f = f.fillDense(s, w.free[i*w.words:][:w.words], w.width, units)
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

// fillDense stops at a demand once it is met, if no weight after that is positive.
func (f filling) fillDense(s *side, free []uint64, width []int64, all int64) filling {
	room, taken, demand := f.room, int64(0), len(free) > 0 && s.weights[len(s.weights)-1] <= 0
	for word, set := range free {
		for ; set != 0; set &= set - 1 {
			at := word*64 + bits.TrailingZeros64(set)
			weight, units := s.weights[at], width[s.vars[at]]
			if left := room - weight*units; left^room >= 0 && (left >= 0 || weight < 0) {
				room, taken = left, taken+units // the usual case: the room keeps its sign
				continue
			}
			f.room, f.taken = room, taken
			if !f.take(weight, units) {
				return f
			}
			if room, taken = f.room, f.taken; demand {
				f.taken = all
				return f
			}
		}
	}
	f.room, f.taken = room, taken
	return f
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
