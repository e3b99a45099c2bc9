package highsbridge

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/instances"
)

// infinite is the magnitude from which HiGHS takes a number for infinite.
const infinite = 1e20

// A Problem optimises Offset + Cost·x over Lower ≤ x ≤ Upper and its rows.
// A bound of ±Inf, or of magnitude 1e20 or more, is no bound. Bounds that cross
// make the problem infeasible, and are not an error.
type Problem struct {
	Maximize           bool
	Offset             float64
	Cost, Lower, Upper []float64 // one entry a column
	Integer            []bool    // one entry a column, or none if all are continuous
	Rows               []Row
}

// A Row keeps Σ Weights[k]·x[Columns[k]] between Lower and Upper. No column may
// appear twice. HiGHS takes a weight of magnitude 1e-12 or less for zero.
type Row struct {
	Columns      []int
	Weights      []float64
	Lower, Upper float64
}

// ProblemOf returns m with each number rounded to the nearest float64.
func ProblemOf(m *instances.Model) Problem {
	n := len(m.Variables)
	p := Problem{
		Maximize: !m.Minimize, Offset: m.Constant.Float64(),
		Cost: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n),
		Integer: make([]bool, n), Rows: make([]Row, len(m.Rows)),
	}
	for j, v := range m.Variables {
		p.Cost[j], p.Integer[j] = v.Value.Float64(), !v.Continuous
		p.Lower[j], p.Upper[j] = boundsOf(v.Lower, v.Upper)
	}
	for i, source := range m.Rows {
		row := Row{Columns: make([]int, len(source.Terms)), Weights: make([]float64, len(source.Terms))}
		for k, term := range source.Terms {
			row.Columns[k], row.Weights[k] = term.Variable, term.Weight.Float64()
		}
		row.Lower, row.Upper = boundsOf(source.Lower, source.Upper)
		p.Rows[i] = row
	}
	return p
}

func boundsOf(lower, upper *instances.Decimal) (lo, hi float64) {
	lo, hi = math.Inf(-1), math.Inf(1)
	if lower != nil {
		lo = lower.Float64()
	}
	if upper != nil {
		hi = upper.Float64()
	}
	return lo, hi
}

func (p Problem) hasIntegers() bool { return slices.Contains(p.Integer, true) }

// validate checks all but the rows, which newMatrix checks. HiGHS trusts the
// lengths of arrays, lets NaN through, and gives no reason when it is silent.
func (p Problem) validate() error {
	n := len(p.Cost)
	switch {
	case n == 0:
		return errors.New("the problem has no columns")
	case len(p.Lower) != n || len(p.Upper) != n:
		return fmt.Errorf("the problem has %d costs, but %d lower and %d upper bounds", n, len(p.Lower), len(p.Upper))
	case len(p.Integer) != n && len(p.Integer) != 0:
		return fmt.Errorf("the problem has %d costs, but %d integer marks", n, len(p.Integer))
	case math.IsNaN(p.Offset) || math.IsInf(p.Offset, 0):
		return fmt.Errorf("the objective's constant is %g", p.Offset)
	}
	for j, cost := range p.Cost {
		if !inRange(cost) {
			return fmt.Errorf("column %d: the cost %g is beyond HiGHS's range", j, cost)
		}
		if err := checkBounds("column", j, p.Lower[j], p.Upper[j]); err != nil {
			return err
		}
	}
	return nil
}

// inRange is false for NaN too.
func inRange(value float64) bool { return math.Abs(value) < infinite }

func checkBounds(kind string, index int, lower, upper float64) error {
	if lower < infinite && upper > -infinite {
		return nil
	}
	return fmt.Errorf("%s %d: the bounds %g and %g are beyond HiGHS's range", kind, index, lower, upper)
}

// A matrix holds rows in HiGHS's compressed row-wise form.
type matrix struct {
	lower, upper, weights []float64
	starts, columns       []highsInt
}

// newMatrix checks and packs rows, which are numbered from first, for a problem of n columns.
func newMatrix(rows []Row, first, n int) (matrix, error) {
	size := 0
	for _, row := range rows {
		size += len(row.Weights)
	}
	if int(highsInt(size)) != size {
		return matrix{}, fmt.Errorf("%d weights are too many for this HiGHS", size)
	}
	m := matrix{weights: make([]float64, 0, size), columns: make([]highsInt, 0, size)}
	for i, row := range rows {
		if err := row.validate(first+i, n); err != nil {
			return matrix{}, err
		}
		m.lower, m.upper = append(m.lower, row.Lower), append(m.upper, row.Upper)
		m.starts = append(m.starts, highsInt(len(m.weights)))
		m.weights = append(m.weights, row.Weights...)
		for _, j := range row.Columns {
			m.columns = append(m.columns, highsInt(j))
		}
	}
	return m, nil
}

func (r Row) validate(i, n int) error {
	if len(r.Columns) != len(r.Weights) {
		return fmt.Errorf("row %d has %d columns, but %d weights", i, len(r.Columns), len(r.Weights))
	}
	sorted := r.Columns
	if !slices.IsSorted(sorted) {
		sorted = slices.Sorted(slices.Values(sorted))
	}
	for k, j := range sorted {
		switch {
		case j < 0 || j >= n:
			return fmt.Errorf("row %d names column %d, but there are %d columns", i, j, n)
		case k > 0 && j == sorted[k-1]:
			return fmt.Errorf("row %d names column %d twice", i, j)
		case !inRange(r.Weights[k]):
			return fmt.Errorf("row %d: the weight %g is beyond HiGHS's range", i, r.Weights[k])
		}
	}
	return checkBounds("row", i, r.Lower, r.Upper)
}
