package instances

import (
	"fmt"
	"math/big"
)

// EvaluateDecimals is Evaluate for a point that may have fractions, as one from
// a file or for a model with continuous variables does. It judges bounds and
// rows exactly, and leaves it to the caller whether a value must be whole.
func (m *Model) EvaluateDecimals(x []Decimal) (Evaluation, error) {
	if err := m.Validate(); err != nil {
		return Evaluation{}, err
	}
	if len(x) != len(m.Variables) {
		return Evaluation{}, fmt.Errorf("the solution has %d values, but the model has %d variables", len(x), len(m.Variables))
	}
	addProduct := func(sum *accumulator, weight, value Decimal) {
		if whole, ok := value.Int64(); ok {
			sum.add(weight, whole)
			return
		}
		sum.add(weight.product(value), 1)
	}
	e := Evaluation{Use: make([]Decimal, len(m.Rows))}
	var objective accumulator
	for j, variable := range m.Variables {
		addProduct(&objective, variable.Value, x[j])
		e.compare(Violation{Name: variable.Name, Actual: x[j]}, variable.Lower, variable.Upper)
	}
	e.Objective = objective.decimal().Add(m.Constant)
	for i, row := range m.Rows {
		var use accumulator
		for _, term := range row.Terms {
			addProduct(&use, term.Weight, x[term.Variable])
		}
		e.Use[i] = use.decimal()
		e.compare(Violation{Name: row.Name, IsRow: true, Actual: e.Use[i]}, row.Lower, row.Upper)
	}
	return e, nil
}

func (d Decimal) product(e Decimal) Decimal {
	var a, b big.Int
	exponent := d.Parts(&a) + e.Parts(&b)
	return NewDecimal(a.Mul(&a, &b), exponent)
}
