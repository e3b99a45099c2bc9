package tableau

import (
	"math"

	"github.com/mdmkphighs/mdmkp-highs/internal/relax"
)

// whole is how near to an integer a value must be to count as one.
const whole = 2e-4

// fraction returns the part after the point of a value that is not below -1.
func fraction(value float32) float32 { return value + 1 - float32(int32(value+1)) }

// Integral reports whether every basic variable is whole, and notes those that are not.
func (lp *LP) Integral() bool {
	f := lp.frame
	rows := lp.fractional[:0]
	for i, k := range f.basic {
		if int(k) < lp.variables {
			if part := fraction(f.Sheet.Value[i]); part > whole && part < 1-whole {
				rows = append(rows, int32(i))
			}
		}
	}
	lp.fractional = rows
	return len(rows) == 0
}

// Choose picks the fractional variable whose two penalties, the losses of the
// first dual step in each child, have the greatest product. If a penalty exceeds
// the gap, that child is cut off and the variable goes the other way.
func (lp *LP) Choose(cutoff float64) relax.Choice {
	f := lp.frame
	cutoff -= lp.costOrigin
	gap := lp.gap(cutoff)
	lp.slopes = resized(lp.slopes, len(lp.fractional))
	lp.Kernel.Slopes(&f.Sheet, lp.fractional, lp.slopes)
	best, bestRow, upFirst, narrowed := float32(-1), 0, false, false
	for at, row := range lp.fractional {
		row := int(row)
		part := fraction(f.Sheet.Value[row])
		down, up := part/(lp.slopes[at].Down+1e-20), (1-part)/(lp.slopes[at].Up+1e-20)
		if !lp.Penalties {
			down, up = part, 1-part
		} else if down > gap || up > gap {
			noDown, noUp := down > gap && lp.cutsOff(row, -1, part, cutoff), up > gap && lp.cutsOff(row, 1, 1-part, cutoff)
			if noDown && noUp {
				return relax.Choice{Kind: relax.Closed}
			}
			if noDown || noUp {
				lp.takeSide(row, noDown)
				narrowed = true
				continue
			}
		}
		score := (down + 0.01*gap) * (up + 0.01*gap)
		if score > best {
			best, bestRow, upFirst = score, row, up < down
		}
	}
	if narrowed {
		return relax.Choice{Kind: relax.Narrowed}
	}
	m := &lp.members[f.basic[bestRow]]
	return relax.Choice{Column: m.column, Below: m.origin + int64(math.Floor(float64(f.Sheet.Value[bestRow]))), UpFirst: upFirst}
}

// cutsOff tries to prove that rounding a row's variable one way leaves no point
// that reaches the cutoff.
func (lp *LP) cutsOff(row int, sign, distance float32, cutoff float64) bool {
	s := lp.ratioTest(row, sign, distance, lp.gap(cutoff))
	if s.column >= 0 {
		return false
	}
	k := lp.basic[row]
	lower, upper := lp.box.Lower[k], lp.box.Upper[k]
	if below := float64(int32(lp.Sheet.Value[row])); sign > 0 {
		lp.box.Lower[k] = below + 1
	} else {
		lp.box.Upper[k] = below
	}
	bound := lp.boundAfter(&s)
	lp.box.Lower[k], lp.box.Upper[k] = lower, upper
	return bound < cutoff
}

// takeSide rounds a row's variable up or down for good.
func (lp *LP) takeSide(row int, up bool) {
	k := int(lp.basic[row])
	m := &lp.members[k]
	if below := float64(int32(lp.Sheet.Value[row])); up {
		lp.narrow(k, below+1, m.upper)
	} else {
		lp.narrow(k, m.lower, below)
	}
	lp.domain.Intersect(m.column, m.origin+int64(m.lower), m.origin+int64(m.upper))
}
