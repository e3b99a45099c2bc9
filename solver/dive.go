package solver

import (
	"context"

	"github.com/mdmkphighs/mdmkp-highs/internal/highslp"
	"github.com/mdmkphighs/mdmkp-highs/internal/kernel"
	"github.com/mdmkphighs/mdmkp-highs/internal/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/internal/relax"
	"github.com/mdmkphighs/mdmkp-highs/internal/tableau"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
	"github.com/mdmkphighs/mdmkp-highs/separators"
)

// A diver searches one subproblem depth first. Its owner steps it from node to
// node, and may take open branches away from it at any step.
type diver struct {
	*space
	incumbent *incumbent
	cuts      *cutPool
	options   Options
	off       work.Technique
	tracer    *tracer    // nil unless the tree is drawn
	spill     func(task) // takes the work that the diver gives up

	domain   *node.Domain
	rootMark node.Mark
	rootRows []node.Change
	dense    *tableau.LP
	highs    *highslp.LP
	lp       relax.Engine // whichever has the present node

	// The present node.
	bound  int64
	level  int
	care   care
	origin *origin

	shunsDense bool // for the rest of this dive

	stack  []branch
	oldest int // the branches below this have been given away

	separation
	effort work.Effort

	point, lower, upper []int64 // scratch
	singles             map[int]*program.Sum
}

// A branch is the child of a node that is left for later.
type branch struct {
	mark   node.Mark
	change node.Change
	bound  int64
	level  int
	lp     relax.Engine
	origin *origin
}

// maxDiveBytes caps the tableaus that one dive holds. Tests lower it.
var maxDiveBytes = 16 << 20

func newDiver(ctx context.Context, s *search, list []separators.Separator, spill func(task)) (*diver, error) {
	d := &diver{
		space: s.space, incumbent: s.incumbent, cuts: s.cuts, options: s.options, off: s.hooks.Off, spill: spill,
		domain: node.NewDomain(s.program, s.count), point: make([]int64, len(s.program.Lower)), singles: map[int]*program.Sum{},
	}
	d.rootMark = d.domain.Mark()
	for column := d.domain.Variables(); column < len(d.domain.Lower); column++ {
		d.rootRows = append(d.rootRows, node.Change{Column: column, Lower: d.domain.Lower[column], Upper: d.domain.Upper[column]})
	}
	d.dense = tableau.New(d.domain, tableau.Settings{
		Kernel: kernelSet(d.off), BoundFlipping: d.uses(work.BoundFlipping), Penalties: d.uses(work.Penalties), Probing: d.uses(work.Probing),
	})
	d.highs = highslp.New(ctx, d.domain)
	return d, d.enlist(list)
}

func kernelSet(off work.Technique) kernel.Set {
	if off&work.Vectors != 0 {
		return kernel.Go
	}
	return kernel.Best()
}

func (d *diver) uses(t work.Technique) bool { return d.off&t == 0 }

// work returns about the nanoseconds spent so far, counted and not timed.
func (d *diver) work() int64 {
	return d.dense.Work + d.highs.Work + d.context.Work + 200*d.effort.Nodes
}

// begin moves to the first node of a task, and reports whether it has one.
func (d *diver) begin(t *task) bool {
	if !d.enter(&t.Subproblem) || t.care >= doubted && !d.domain.Propagate() {
		return false
	}
	d.start(t)
	return true
}

// start makes the domain, as it stands, the first node of a task.
func (d *diver) start(t *task) {
	d.stack, d.oldest = d.stack[:0], 0
	d.bound, d.level, d.care, d.origin = t.Bound, t.Level, t.care, t.origin
	d.lp, d.shunsDense = d.highs, t.care == shunned
	if t.care == ordinary && d.suitsDense() {
		d.lp = d.dense
	}
	d.lp.Load()
}

func (d *diver) suitsDense() bool { return !d.options.HighsOnly && tableau.Suits(d.domain) }

// step works on the present node and moves to the next. It reports whether there is one.
func (d *diver) step() (bool, error) {
	d.effort.Nodes++
	d.tracer.begin(d)
	choice, end, err := d.process()
	switch {
	case err != nil:
		return false, err
	case end == deferred:
		d.effort.Nodes--
		d.tracer.withdraw()
		d.giveNode(doubted)
	case end == branched:
		d.tracer.finish(end)
		d.descend(choice)
		return true, nil
	default:
		d.tracer.finish(end)
	}
	return d.backtrack(), nil
}

// descend moves to one child, and keeps the other for later.
func (d *diver) descend(c relax.Choice) {
	first := node.Change{Column: c.Column, Lower: d.domain.Lower[c.Column], Upper: c.Below}
	second := node.Change{Column: c.Column, Lower: c.Below + 1, Upper: d.domain.Upper[c.Column]}
	if c.UpFirst && !d.options.Textbook {
		first, second = second, first
	}
	d.level++
	d.stack = append(d.stack, branch{mark: d.domain.Mark(), change: second, bound: d.bound, level: d.level, lp: d.lp, origin: d.tracer.child(d, second)})
	d.origin = d.tracer.child(d, first)
	d.lp.Push()
	d.apply(first)
}

// backtrack moves to the latest branch that is still ours, if there is one.
func (d *diver) backtrack() bool {
	if len(d.stack) == d.oldest {
		return false
	}
	b := &d.stack[len(d.stack)-1]
	d.stack = d.stack[:len(d.stack)-1]
	d.domain.Undo(b.mark)
	d.lp, d.bound, d.level, d.origin = b.lp, b.bound, b.level, b.origin
	d.lp.Pop()
	d.apply(b.change)
	return true
}

// apply makes a branch's change, and hands the subtree to the dense kernel once it suits.
func (d *diver) apply(c node.Change) {
	d.care = ordinary
	d.domain.Narrow(c.Column, c.Lower, c.Upper)
	d.lp.Restrict(c.Column, float64(c.Lower), float64(c.Upper))
	if d.lp != d.dense && !d.shunsDense && d.suitsDense() {
		d.lp = d.dense
		d.lp.Load()
	}
}

// giveOldest gives away the open branch nearest the top, and reports whether there was one.
func (d *diver) giveOldest() bool {
	if d.oldest == len(d.stack) {
		return false
	}
	d.spill(d.capture(&d.stack[d.oldest]))
	d.oldest++
	return true
}

// giveNode gives away the present node, which has no children yet.
func (d *diver) giveNode(c care) {
	t := d.capture(&branch{mark: d.domain.Mark(), change: node.Change{Column: -1}, bound: d.bound, level: d.level, origin: d.origin})
	t.care = c
	d.spill(t)
}

// overfull reports whether the dive's tableaus have outgrown maxDiveBytes.
func (d *diver) overfull() bool { return d.lp == d.dense && d.dense.Bytes() > maxDiveBytes }

// shed gives away every open branch, and goes on from the present node through
// HiGHS, which needs no memory for each level.
func (d *diver) shed() {
	for d.giveOldest() {
	}
	d.start(&task{Subproblem: work.Subproblem{Bound: d.bound, Level: d.level}, care: shunned, origin: d.origin})
}

// giveAll ends the dive early and loses nothing.
func (d *diver) giveAll() {
	for d.giveOldest() {
	}
	d.giveNode(d.care)
}
