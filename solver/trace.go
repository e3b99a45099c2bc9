package solver

import (
	"fmt"
	"math"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/internal/node"
	"github.com/mdmkphighs/mdmkp-highs/internal/program"
	"github.com/mdmkphighs/mdmkp-highs/internal/relax"
	"github.com/mdmkphighs/mdmkp-highs/internal/work"
)

// An origin is where a traced node hangs in the tree. It is nil for the root, and
// when nothing is traced.
type origin struct {
	parent int64
	branch string
}

// A tracer describes nodes for a drawing. All its methods do nothing on nil, and
// are small enough to be inlined up to that test.
type tracer struct {
	emit func(work.TracedNode)
	node work.TracedNode
}

func (t *tracer) begin(d *diver) {
	if t != nil {
		t.node = work.TracedNode{ID: t.node.ID + 1, Bound: math.NaN()}
		if d.origin != nil {
			t.node.Parent, t.node.Branch = d.origin.parent, d.origin.branch
		}
	}
}

// withdraw forgets a node that will be begun again.
func (t *tracer) withdraw() {
	if t != nil {
		t.node.ID--
	}
}

func (t *tracer) solved(d *diver, status relax.Status) {
	if t != nil {
		t.record(d, status)
	}
}

func (t *tracer) record(d *diver, status relax.Status) {
	if t.node.By != "" {
		return // the halves of a fathomed node
	}
	t.node.Bound, t.node.Point = math.NaN(), nil
	// The dense kernel leaves an LP unfinished once it is cut off.
	if status == relax.Solved || status == relax.CutOff && d.lp != d.dense {
		t.node.Bound = d.program.Units.Approximate(d.lp.Bound())
		for j := range d.domain.Variables() {
			t.node.Point = append(t.node.Point, d.lp.Value(j))
		}
	}
}

func (t *tracer) fixed(variables int) {
	if t != nil {
		t.node.Fixed += variables
	}
}

func (t *tracer) fathomedBy(name string) {
	if t != nil {
		t.node.By = name
	}
}

func (t *tracer) cut(d *diver, name string, row program.Row) {
	if t != nil {
		t.node.Cuts = append(t.node.Cuts, name+": "+d.describe(row))
	}
}

func (t *tracer) child(d *diver, c node.Change) *origin {
	if t == nil {
		return nil
	}
	return t.describeChild(d, c)
}

func (t *tracer) describeChild(d *diver, c node.Change) *origin {
	row := program.Row{Lower: c.Lower, Upper: c.Upper}
	if n := d.domain.Variables(); c.Column < n {
		row.Sum = d.single(c.Column)
	} else {
		row.Sum = d.domain.Sums[c.Column-n]
	}
	switch c.Lower {
	case c.Upper:
	case d.domain.Lower[c.Column]:
		row.Lower = program.NoLower
	default:
		row.Upper = program.NoUpper
	}
	return &origin{t.node.ID, d.describe(row)}
}

func (t *tracer) finish(end ending) {
	if t != nil {
		t.node.Outcome = outcomes[end]
		t.emit(t.node)
	}
}

var outcomes = [...]work.Outcome{branched: work.Branched, solved: work.Integer, infeasible: work.Infeasible, cutOff: work.CutOff, fathomed: work.Fathomed}

// maxTerms is the longest sum that is written out.
const maxTerms = 8

// describe writes a row with the model's names.
func (d *diver) describe(row program.Row) string {
	var terms []string
	for k, j := range row.Sum.Vars {
		term := d.model.Variables[j].Name
		if weight := row.Sum.Weights[k]; weight != 1 {
			term = fmt.Sprint(weight, " ", term)
		}
		terms = append(terms, term)
	}
	if len(terms) > maxTerms {
		terms = []string{terms[0], terms[1], "…", terms[len(terms)-1]}
	}
	sum := strings.Join(terms, " + ")
	switch {
	case row.Lower == row.Upper:
		return fmt.Sprintf("%s = %d", sum, row.Lower)
	case row.Lower == program.NoLower:
		return fmt.Sprintf("%s ≤ %d", sum, row.Upper)
	case row.Upper == program.NoUpper:
		return fmt.Sprintf("%s ≥ %d", sum, row.Lower)
	}
	return fmt.Sprintf("%d ≤ %s ≤ %d", row.Lower, sum, row.Upper)
}
