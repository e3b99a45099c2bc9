package program

import (
	"math/big"

	"github.com/mdmkphighs/mdmkp-highs/instances"
)

// Compile returns the program of a model. A variable that is continuous, or
// that nothing bounds, gives a *VariableError.
func Compile(m *instances.Model) (*Program, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	p := &Program{Rows: make([]Row, len(m.Rows))}
	var err error
	if p.Lower, p.Upper, err = integerBounds(m); err != nil {
		return nil, err
	}
	for i, row := range m.Rows {
		s := p.scale(row.Terms)
		p.Rows[i] = s.row(row.Lower, row.Upper)
		p.Relaxed = p.Relaxed || s.drift.Sign() != 0
	}

	values := make([]instances.Term, len(m.Variables))
	for j, variable := range m.Variables {
		values[j] = instances.Term{Variable: j, Weight: variable.Value}
		if m.Minimize {
			values[j].Weight = variable.Value.Times(-1)
		}
	}
	s := p.scale(values)
	p.Objective = s.sum
	p.Units = Units{step: s.step, constant: m.Constant, minimize: m.Minimize, drift: s.drift}
	return p, nil
}

// Units translate a program's objective back to the model's.
type Units struct {
	step, constant, drift instances.Decimal
	minimize              bool
}

// Bound returns the best that the model's objective can be where the program's
// is at most value.
func (u Units) Bound(value int64) instances.Decimal {
	gain := u.step.Times(value).Add(u.drift)
	if u.minimize {
		return u.constant.Sub(gain)
	}
	return u.constant.Add(gain)
}

// Approximate returns the model's objective for a fractional value of the program's.
func (u Units) Approximate(value float64) float64 {
	if u.minimize {
		value = -value
	}
	return u.constant.Float64() + value*u.step.Float64()
}

// Rounding is the most by which the program's optimum can fall short of the
// model's: 0, unless the objective had too many digits.
func (u Units) Rounding() instances.Decimal { return u.drift.Times(2) }

// A scaled sum stands for terms whose total is within drift of step × sum.
type scaled struct {
	sum         *Sum
	step, drift instances.Decimal
}

// scale writes terms in the largest unit that makes them all whole. If they
// could then reach Limit, it rounds them to a coarser power of ten.
func (p *Program) scale(terms []instances.Term) scaled {
	weights, exponent := wholeWeights(terms)
	var divisor, total, term big.Int
	one := big.NewInt(1)
	for k := range weights {
		if divisor.Cmp(one) != 0 {
			divisor.GCD(nil, nil, &divisor, &weights[k])
		}
		total.Add(&total, p.timesReach(&term, &weights[k], terms[k].Variable))
	}
	if divisor.Sign() == 0 {
		divisor.Set(one)
	}
	if term.Quo(&total, &divisor).Cmp(big.NewInt(Limit)) >= 0 {
		// Rounding to nearest at most doubles a weight.
		for divisor.Set(one); term.Quo(&total, &divisor).Cmp(big.NewInt(Limit/2)) >= 0; {
			divisor.Mul(&divisor, big.NewInt(10))
		}
	}

	sum := &Sum{Vars: make([]int, len(terms)), Weights: make([]int64, len(terms))}
	var drift, rest big.Int
	half := new(big.Int).Rsh(&divisor, 1)
	for k := range weights {
		term.DivMod(term.Add(&weights[k], half), &divisor, &rest)
		sum.Vars[k], sum.Weights[k] = terms[k].Variable, term.Int64()
		drift.Add(&drift, p.timesReach(&term, rest.Sub(&rest, half), terms[k].Variable))
	}
	return scaled{sum, instances.NewDecimal(&divisor, exponent), instances.NewDecimal(&drift, exponent)}
}

func (p *Program) timesReach(z, weight *big.Int, j int) *big.Int {
	if r := reach(p.Lower[j], p.Upper[j]); r > 1 {
		return z.Abs(z.Mul(weight, big.NewInt(r)))
	}
	return z.Abs(weight)
}

// wholeWeights returns integers that, times 10^exponent, are the weights.
func wholeWeights(terms []instances.Term) (weights []big.Int, exponent int) {
	weights = make([]big.Int, len(terms))
	exponents := make([]int, len(terms))
	for k, term := range terms {
		exponents[k] = term.Weight.Parts(&weights[k])
		exponent = min(exponent, exponents[k])
	}
	powers := map[int]*big.Int{}
	for k := range weights {
		shift := exponents[k] - exponent
		if shift == 0 {
			continue
		}
		if powers[shift] == nil {
			powers[shift] = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(shift)), nil)
		}
		weights[k].Mul(&weights[k], powers[shift])
	}
	return weights, exponent
}

// row returns a row that holds wherever the terms lie between the limits.
func (s scaled) row(lower, upper *instances.Decimal) Row {
	row := Row{Sum: s.sum, Lower: NoLower, Upper: NoUpper}
	step := s.step.Rat()
	if lower != nil {
		row.Lower = clamp(ceil(new(big.Rat).Quo(lower.Sub(s.drift).Rat(), step)))
	}
	if upper != nil {
		row.Upper = clamp(floor(new(big.Rat).Quo(upper.Add(s.drift).Rat(), step)))
	}
	return row
}

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

func ceil(r *big.Rat) *big.Int {
	down := floor(new(big.Rat).Neg(r))
	return down.Neg(down)
}

// clamp cuts n off at ±Limit, which no sum reaches.
func clamp(n *big.Int) int64 {
	if n.CmpAbs(big.NewInt(Limit)) > 0 {
		return int64(n.Sign()) * Limit
	}
	return n.Int64()
}
