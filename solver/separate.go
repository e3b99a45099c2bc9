package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/mdmkphighs/mdmkp-highs/internal/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/internal/relax"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// maxRounds ends the cutting at a node, whatever the separators still find.
const maxRounds = 20

// A separation is a diver's means of calling separators.
type separation struct {
	separators []separators.Separator
	context    node.Context
	view       *separators.Node
	rounds     int // of cuts at the present node
}

// enlist gives the diver its own fork of each separator that has forks.
func (d *diver) enlist(list []separators.Separator) error {
	d.context = node.Context{Domain: d.domain, Windows: node.NewWindows(d.sides, d.domain.Variables()), Kernel: kernelSet(d.off)}
	d.context.Offer = func(x []int64) error {
		_, err := d.incumbent.offer(x)
		d.showIncumbent()
		return err
	}
	d.view = (*separators.Node)(node.NewView(&d.context))
	for _, separator := range list {
		own, name, err := fork(separator)
		if err != nil {
			return err
		}
		d.separators = append(d.separators, own)
		d.effort.Tallies = append(d.effort.Tallies, work.Tally{Name: name})
	}
	return nil
}

func fork(separator separators.Separator) (own separators.Separator, name string, err error) {
	defer blame(separator, &err)
	own = separator
	if forker, ok := separator.(separators.Forker); ok {
		own = forker.Fork()
	}
	return own, own.Name(), nil
}

// separate calls the separators in order, until one of them changes the node.
func (d *diver) separate() (choice relax.Choice, end ending, err error) {
	if len(d.separators) == 0 || d.domain.Depth() < d.options.MinDepth || d.rounds == maxRounds {
		return choice, undecided, nil
	}
	d.rounds++
	d.context.LP, d.context.Level = d.lp, d.level
	d.showIncumbent()
	depth := d.domain.Depth()
	at, choice, end, err := d.callSeparators()
	if end == undecided || err != nil {
		return choice, end, err
	}
	d.effort.Tallies[at].Count(depth, 1)
	if end == fathomed {
		d.tracer.fathomedBy(d.effort.Tallies[at].Name)
		if d.options.FathomByHalves {
			err = d.fathomByHalves()
		}
	}
	return choice, end, err
}

func (d *diver) showIncumbent() {
	c := &d.context
	c.Cutoff, c.Least = program.NoLower, d.incumbent.cutoff.Load()
	if best := d.incumbent.best.Load(); best != nil {
		c.Incumbent, c.Cutoff, c.Least = best.x, best.value+1, best.value+1
	}
}

// callSeparators returns the first separator whose verdict has an effect.
func (d *diver) callSeparators() (at int, choice relax.Choice, end ending, err error) {
	for at = range d.separators {
		if choice, end, err = d.callSeparator(at); end != undecided || err != nil {
			break
		}
	}
	return at, choice, end, err
}

func (d *diver) callSeparator(at int) (choice relax.Choice, end ending, err error) {
	defer blame(d.separators[at], &err)
	d.context.Requests = d.context.Requests[:0]
	verdict, err := d.separators[at].Separate(d.view)
	if err != nil || verdict == separators.NothingFound && len(d.context.Requests) == 0 {
		return choice, undecided, err
	}
	return d.obey(verdict, d.effort.Tallies[at].Name)
}

// obey carries out a separator's requests.
func (d *diver) obey(verdict separators.Verdict, name string) (choice relax.Choice, end ending, err error) {
	var split *program.Row
	for k := range d.context.Requests {
		request := &d.context.Requests[k]
		row := request.Row
		if request.Kind == node.Tighten {
			row.Sum = d.single(request.Variable)
		} else if err := d.checkSum(row.Sum); err != nil {
			return choice, end, err
		}
		switch request.Kind {
		case node.Branch:
			split = &request.Row
			continue
		case node.Global:
			d.cuts.add(row)
		case node.Local, node.Tighten:
		}
		if end != infeasible && verdict != separators.Fathomed {
			if effect := d.impose(row); effect != undecided {
				end = effect
				d.tracer.cut(d, name, row)
			}
		}
	}
	switch {
	case verdict < separators.NothingFound || verdict > separators.Fathomed:
		return choice, end, fmt.Errorf("%d is not a verdict", verdict)
	case verdict == separators.Fathomed:
		return choice, fathomed, nil
	case (verdict == separators.Branched) != (split != nil):
		return choice, end, errors.New("the verdict Branched and a call of Branch must go together")
	case split != nil && end != infeasible:
		if choice, ok := d.branchOn(split.Sum, split.Upper, end == undecided); ok {
			return choice, branched, nil
		}
	}
	return choice, end, nil
}

// checkSum spares the sums that the node already has, which are most of them.
func (d *diver) checkSum(sum *program.Sum) error {
	if sum != nil && d.domain.ColumnOf(sum) >= 0 {
		return nil
	}
	return d.program.CheckSum(sum)
}

// impose makes a row hold in the node's subtree. It returns undecided if the row
// is known to hold already.
func (d *diver) impose(row program.Row) ending {
	mark := d.domain.Mark()
	column := d.columnFor(row.Sum)
	lower, upper := d.domain.Lower[column], d.domain.Upper[column]
	switch {
	case row.Lower <= lower && upper <= row.Upper:
		d.dropNewRow(mark)
		return undecided
	case !d.domain.Intersect(column, row.Lower, row.Upper):
		return infeasible
	}
	d.lp.Restrict(column, float64(d.domain.Lower[column]), float64(d.domain.Upper[column]))
	return again
}

func (d *diver) dropNewRow(mark node.Mark) {
	if d.domain.Mark() != mark {
		d.domain.Undo(mark)
	}
}

// branchOn prepares the split of a sum after k, unless one side is empty. If the
// LP's solution is fresh, the side nearer to it goes first.
func (d *diver) branchOn(sum *program.Sum, k int64, fresh bool) (relax.Choice, bool) {
	choice := relax.Choice{Below: k, UpFirst: fresh && d.view.Activity(separators.Sum(node.ViewSum(sum))) > float64(k)+0.5}
	mark := d.domain.Mark()
	choice.Column = d.columnFor(sum)
	if !d.splits(choice) {
		d.dropNewRow(mark)
		return choice, false
	}
	d.lp.Restrict(choice.Column, float64(d.domain.Lower[choice.Column]), float64(d.domain.Upper[choice.Column]))
	return choice, true
}

// takeGlobalCuts imposes the global cuts that the LP's solution breaks.
func (d *diver) takeGlobalCuts() ending {
	rows := d.cuts.all()
	if len(rows) == 0 {
		return undecided
	}
	var broken []program.Row
	for _, row := range rows {
		activity, size := 0.0, 0.0
		for k, j := range row.Sum.Vars {
			weight := float64(row.Sum.Weights[k])
			activity, size = activity+weight*d.lp.Value(j), max(size, math.Abs(weight))
		}
		if slack := 1e-4 * size; activity < float64(row.Lower)-slack || activity > float64(row.Upper)+slack {
			broken = append(broken, row)
		}
	}
	end := undecided
	for _, row := range broken {
		if effect := d.impose(row); effect != undecided {
			d.tracer.cut(d, "global", row)
			if end = effect; end == infeasible {
				break
			}
		}
	}
	return end
}
