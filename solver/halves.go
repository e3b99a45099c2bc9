package solver

// fathomByHalves is the thesis's way to be rid of a node, where the solver had no
// call for it: set every free variable to a half, and let the solver find out. If
// that LP is not cut off, its solution is fractional, so it is branched on, and
// each child's LP then contradicts the cut.
func (d *diver) fathomByHalves() error {
	for _, j := range d.domain.Free {
		half := float64(d.domain.Lower[j]) + 0.5
		d.lp.Restrict(j, half, half)
	}
	status, err := d.solveLP(d.cutoff())
	if err != nil || status.Closed() || len(d.domain.Free) == 0 {
		return err
	}
	j := d.domain.Free[0]
	lower, upper := float64(d.domain.Lower[j]), float64(d.domain.Upper[j])
	for _, child := range [][2]float64{{lower, lower}, {lower + 1, upper}} {
		d.effort.Nodes++
		d.lp.Push()
		d.lp.Restrict(j, child[0], child[1])
		_, err = d.solveLP(d.cutoff())
		d.lp.Pop()
		if err != nil {
			return err
		}
	}
	return nil
}
