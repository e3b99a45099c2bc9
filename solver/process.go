package solver

import (
	"math"

	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/internal/relax"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

// An ending is how one round of work on a node ends.
type ending uint8

const (
	undecided ending = iota // this round goes on
	again                   // the node has changed: solve its LP again
	branched
	deferred // the dense kernel is in doubt, so HiGHS takes the node
	solved   // its best point is known
	infeasible
	cutOff
	fathomed
)

// process works on the present node until it is closed or must be split.
func (d *diver) process() (relax.Choice, ending, error) {
	d.rounds = 0
	for {
		if choice, end, err := d.round(); end != again || err != nil {
			return choice, end, err
		}
	}
}

// round solves the node's LP, and takes what follows from it in order of cost.
func (d *diver) round() (choice relax.Choice, end ending, err error) {
	cutoff := d.cutoff()
	status, err := d.solveLP(cutoff)
	switch {
	case err != nil:
		return choice, end, err
	case status == relax.Infeasible:
		return choice, infeasible, nil
	case status == relax.CutOff:
		return choice, cutOff, nil
	case status == relax.Doubtful:
		return d.withoutLP(nil)
	}
	bound := d.lp.Certify()
	if bound < cutoff {
		return choice, cutOff, nil
	}
	if bound < float64(d.bound) {
		d.bound = int64(math.Floor(bound))
	}
	if end = d.takeGlobalCuts(); end != undecided {
		return choice, end, nil
	}
	if d.lp.Integral() {
		return d.settlePoint(bound)
	}
	if d.uses(work.Fixing) {
		free := len(d.domain.Free)
		d.lp.Fix(cutoff)
		d.tracer.fixed(free - len(d.domain.Free))
	}
	if choice, end, err = d.separate(); end != undecided || err != nil {
		return choice, end, err
	}
	switch choice = d.lp.Choose(cutoff); choice.Kind {
	case relax.Closed:
		return choice, cutOff, nil
	case relax.Narrowed:
		return choice, again, nil
	default:
	}
	if !d.splits(choice) {
		return d.withoutLP(nil)
	}
	return choice, branched, nil
}

// cutoff returns the bound below which a node is closed. Objectives are whole, so
// that is one above the incumbent; the textbook does not round.
func (d *diver) cutoff() float64 {
	cutoff := float64(d.incumbent.cutoff.Load())
	if d.options.Textbook {
		return cutoff - 1 + 1e-6
	}
	return cutoff
}

func (d *diver) solveLP(cutoff float64) (relax.Status, error) {
	if d.lp == d.dense {
		d.effort.DenseSolves++
	} else {
		d.effort.HighsSolves++
	}
	status, err := d.lp.Solve(cutoff)
	d.tracer.solved(d, status)
	return status, err
}

// splits reports whether both children of a choice are smaller than the node.
func (d *diver) splits(c relax.Choice) bool {
	return c.Column >= 0 && d.domain.Lower[c.Column] <= c.Below && c.Below < d.domain.Upper[c.Column]
}

// settlePoint deals with an LP solution that looks whole. The node is closed only
// if the proved bound then falls below the cutoff.
func (d *diver) settlePoint(bound float64) (choice relax.Choice, end ending, err error) {
	for j := range d.point {
		d.point[j] = min(max(int64(math.Round(d.lp.Value(j))), d.domain.Lower[j]), d.domain.Upper[j])
	}
	meetsProgram, err := d.incumbent.offer(d.point)
	if err != nil {
		return choice, end, err
	}
	cutoff := d.cutoff()
	if bound < cutoff {
		return choice, solved, nil
	}
	if end = d.takeGlobalCuts(); end != undecided {
		return choice, end, nil
	}
	if d.uses(work.Fixing) {
		d.lp.Fix(cutoff)
	}
	if meetsProgram && len(d.domain.Free) > 0 {
		return d.bisect(d.point), branched, nil
	}
	return d.withoutLP(d.point)
}

// withoutLP goes on where floating point has nothing sound to say, or has
// proposed a point that is no good. HiGHS gets a turn first; after that only
// exact arithmetic is used, so the search ends whatever the LPs do.
func (d *diver) withoutLP(proposed []int64) (choice relax.Choice, end ending, err error) {
	if len(d.domain.Free) == 0 {
		_, err = d.incumbent.offer(d.domain.Lower[:d.domain.Variables()])
		return choice, solved, err
	}
	if d.lp == d.dense {
		return choice, deferred, nil
	}
	if _, greatest := d.program.Objective.Range(d.domain.Lower, d.domain.Upper); greatest < d.incumbent.cutoff.Load() {
		return choice, cutOff, nil
	}
	mark := d.domain.Mark()
	possible := d.domain.Propagate()
	d.domain.Undo(mark)
	if !possible {
		return choice, infeasible, nil
	}
	return d.bisect(proposed), branched, nil
}

// bisect halves the range of the free variable that weighs most in a row that the
// proposed point breaks, or else in the objective.
func (d *diver) bisect(proposed []int64) relax.Choice {
	sum := d.program.Objective
	for _, row := range d.program.Rows {
		if proposed != nil && !row.Holds(proposed) {
			sum = row.Sum
			break
		}
	}
	j := d.heaviestFree(sum)
	lower, upper := d.domain.Lower[j], d.domain.Upper[j]
	below := lower + (upper-lower)/2
	return relax.Choice{Column: j, Below: below, UpFirst: proposed != nil && proposed[j] > below}
}

func (d *diver) heaviestFree(sum *program.Sum) int {
	heaviest, most := d.domain.Free[0], int64(0)
	for k, j := range sum.Vars {
		span := sum.Weights[k] * (d.domain.Upper[j] - d.domain.Lower[j])
		if span = max(span, -span); span > most {
			heaviest, most = j, span
		}
	}
	return heaviest
}
