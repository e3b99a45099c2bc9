package solver

import (
	"math/bits"

	"github.com/mdmkphighs/mdmkp-highs/internal/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

// capture describes a branch that is still open as a subproblem. The description
// carries the fixings and cuts above it, so that they need not be found again.
func (d *diver) capture(b *branch) task {
	lower, upper := d.domain.BoundsAt(b.mark, d.lower, d.upper)
	d.lower, d.upper = lower, upper
	if c := b.change; c.Column >= 0 {
		lower[c.Column], upper[c.Column] = c.Lower, c.Upper
	}
	n := d.domain.Variables()
	words := (n + 63) / 64
	sets := make([]uint64, 2*words)
	sub := work.Subproblem{Bound: b.bound, Level: b.level, AtLower: sets[:words:words], AtUpper: sets[words:]}
	for j := range n {
		switch least, greatest := d.program.Lower[j], d.program.Upper[j]; {
		case lower[j] == least && upper[j] == greatest:
		case upper[j] == least:
			sub.AtLower[j/64] |= 1 << (j % 64)
		case lower[j] == greatest:
			sub.AtUpper[j/64] |= 1 << (j % 64)
		default:
			sub.Rows = append(sub.Rows, program.Row{Sum: d.single(j), Lower: lower[j], Upper: upper[j]})
		}
	}
	for column := n; column < len(lower); column++ {
		if i := column - n; i >= len(d.rootRows) || d.rootRows[i] != (node.Change{Column: column, Lower: lower[column], Upper: upper[column]}) {
			sub.Rows = append(sub.Rows, program.Row{Sum: d.domain.Sums[i], Lower: lower[column], Upper: upper[column]})
		}
	}
	return task{Subproblem: sub, origin: b.origin}
}

// single returns the sum of one variable.
func (d *diver) single(j int) *program.Sum {
	if d.singles[j] == nil {
		d.singles[j] = &program.Sum{Vars: []int{j}, Weights: []int64{1}}
	}
	return d.singles[j]
}

// enter narrows the domain from the root to a subproblem, and reports whether any
// of it is left.
func (d *diver) enter(sub *work.Subproblem) bool {
	d.domain.Undo(d.rootMark)
	if d.domain.Empty() || !d.fixAll(sub.AtLower, d.program.Lower) || !d.fixAll(sub.AtUpper, d.program.Upper) {
		return false
	}
	for _, row := range sub.Rows {
		if !d.domain.Intersect(d.columnFor(row.Sum), row.Lower, row.Upper) {
			return false
		}
	}
	return true
}

func (d *diver) fixAll(set []uint64, values []int64) bool {
	for at, word := range set {
		for ; word != 0; word &= word - 1 {
			if j := at*64 + bits.TrailingZeros64(word); !d.domain.Intersect(j, values[j], values[j]) {
				return false
			}
		}
	}
	return true
}

// columnFor returns the column that stands for a sum, adding a row if none does.
func (d *diver) columnFor(sum *program.Sum) int {
	if len(sum.Vars) == 1 && sum.Weights[0] == 1 {
		return sum.Vars[0]
	}
	if column := d.domain.ColumnOf(sum); column >= 0 {
		return column
	}
	return d.domain.AddRow(sum)
}

// fitsVariables reports whether a set names only variables below n.
func fitsVariables(set []uint64, n int) bool {
	for at, word := range set {
		if word != 0 && at*64+bits.Len64(word) > n {
			return false
		}
	}
	return true
}
