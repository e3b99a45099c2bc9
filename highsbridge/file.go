package highsbridge

import "slices"

// ReadFile returns the linear part of what HiGHS reads in a file whose name ends
// in .lp or .mps. HiGHS rounds numbers, passes over many faults in silence, and
// trusts the file, so give it only one that instances.ReadFile has accepted.
func ReadFile(path string) (Problem, error) {
	h, err := newInstance()
	if err != nil {
		return Problem{}, err
	}
	defer h.destroy()
	if err := h.readModel(path); err != nil {
		return Problem{}, err
	}
	p, rows, err := h.getModel()
	if err != nil {
		return Problem{}, err
	}
	starts := slices.Concat(rows.starts, []highsInt{highsInt(len(rows.weights))})
	for i := range rows.lower {
		row := Row{Weights: rows.weights[starts[i]:starts[i+1]:starts[i+1]], Lower: rows.lower[i], Upper: rows.upper[i]}
		for _, j := range rows.columns[starts[i]:starts[i+1]] {
			row.Columns = append(row.Columns, int(j))
		}
		p.Rows = append(p.Rows, row)
	}
	return p, nil
}
