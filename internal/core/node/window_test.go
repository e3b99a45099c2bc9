package node

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/kernel"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/mip"
)

// counts returns the least and greatest number of free units among the points of
// the domain's box that keep a sum within limits. They cross if there is none.
func counts(d *Domain, row mip.Row) (fewest, most int64) {
	n := d.Variables()
	x := slices.Clone(d.Lower[:n])
	fewest, most = math.MaxInt64, -1
	var visit func(j int, units int64)
	visit = func(j int, units int64) {
		if j == n {
			if row.Holds(x) {
				fewest, most = min(fewest, units), max(most, units)
			}
			return
		}
		for x[j] = d.Lower[j]; x[j] <= d.Upper[j]; x[j]++ {
			visit(j+1, units+x[j]-d.Lower[j])
		}
	}
	visit(0, 0)
	return fewest, most
}

func randomProgram(random *rand.Rand, n int) *mip.Problem {
	p := &mip.Problem{Objective: CountSum(n)}
	for range n {
		lower := random.Int64N(3) - 1
		p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, lower+1+random.Int64N(2))
	}
	for range 1 + random.IntN(2) {
		sum, sparse, shift := &mip.Sum{}, random.IntN(3) == 0, 4*random.Int64N(2)
		for j := range n {
			if !sparse || random.IntN(3) == 0 {
				sum.Vars, sum.Weights = append(sum.Vars, j), append(sum.Weights, random.Int64N(10)-shift)
			}
		}
		least, greatest := sum.Range(p.Lower, p.Upper)
		limit := least + random.Int64N(greatest-least+1)
		p.Rows = append(p.Rows, []mip.Row{{Sum: sum, Lower: mip.NoLower, Upper: limit}, {Sum: sum, Lower: limit, Upper: mip.NoUpper}}[random.IntN(2)])
	}
	return p
}

// One Windows follows a domain down and up the tree. At each node, its window must
// be just the counts that each row allows. Models of no variables are among them.
func TestTheWindowIsWhatEnumerationGives(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 14))
		n := random.IntN(7)
		p := randomProgram(random, n)
		d, w := NewDomain(p, CountSum(n)), NewWindows(SortRows(p), n)
		marks := []Mark{d.Mark()}
		for range 12 {
			fewest, most := int64(0), int64(math.MaxInt64)
			for _, row := range p.Rows {
				a, b := counts(d, row)
				fewest, most = max(fewest, a), min(most, b)
			}
			if got := w.Of(d); (got.Fewest > got.Most) != (fewest > most) || fewest <= most && (got.Fewest != fewest || got.Most != most) {
				t.Fatalf("seed %d: got %+v, want %d to %d", seed, got, fewest, most)
			}
			if len(d.Free) == 0 || random.IntN(4) == 0 {
				marks = marks[:1+random.IntN(len(marks))]
				d.Undo(marks[len(marks)-1])
				continue
			}
			j, up := d.Free[random.IntN(len(d.Free))], random.Int64N(2)
			d.Narrow(j, d.Lower[j]+up, d.Upper[j]+up-1)
			marks = append(marks, d.Mark())
		}
	}
}

// knapsackProgram has budgets and demands on 0-1 items, some of them fixed, which are tight near one point.
func knapsackProgram(random *rand.Rand, n int, heaviest int64) *mip.Problem {
	p, near := &mip.Problem{Objective: CountSum(n), Lower: make([]int64, n), Upper: make([]int64, n)}, make([]int64, n)
	for j := range n {
		if near[j], p.Upper[j] = random.Int64N(2), 1; random.IntN(10) == 0 {
			p.Lower[j], p.Upper[j] = near[j], near[j]
		}
	}
	for i := range 2 + random.IntN(38) {
		row, sparse, sign := mip.Row{Sum: &mip.Sum{}, Lower: mip.NoLower, Upper: mip.NoUpper}, random.IntN(8) == 0, 1-2*(random.Int64N(8)/7)
		for j := range n {
			if !sparse || j == i%n || random.IntN(4) == 0 {
				row.Sum.Vars, row.Sum.Weights = append(row.Sum.Vars, j), append(row.Sum.Weights, sign*(heaviest/2+random.Int64N(heaviest/2+1)))
			}
		}
		if slack := random.Int64N(2 * heaviest); i%2 == 0 {
			row.Upper = row.Sum.At(near) + slack
		} else {
			row.Lower = row.Sum.At(near) - slack
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// Ends may skip nodes, as the separators do, and must still close just the windows that Of closes.
func TestTheKernelClosesTheSameWindows(t *testing.T) {
	var open, pinned, empty int
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 15))
		n := 2 + random.IntN(90)
		p := knapsackProgram(random, n, []int64{3, 1023, 1024, 1 << 40}[seed%4])
		d, quick, plain := NewDomain(p, CountSum(n)), NewWindows(SortRows(p), n), NewWindows(SortRows(p), n)
		marks := []Mark{d.Mark()}
		for range 300 {
			want := plain.Of(d)
			if random.IntN(3) > 0 {
				switch fewest, most := quick.Ends(d, kernel.Best()); {
				case want.Fewest < want.Most && fewest < most:
					open++
				case want.Fewest == want.Most && fewest == most && most == want.Most:
					pinned++
				case want.Fewest > want.Most && fewest > most:
					empty++
				default:
					t.Fatalf("seed %d: got %d to %d, want %+v", seed, fewest, most, want)
				}
			}
			if len(d.Free) == 0 || want.Fewest > want.Most {
				marks = marks[:max(len(marks)-random.IntN(12), 1)]
				d.Undo(marks[len(marks)-1])
				continue
			}
			j, value := d.Free[random.IntN(len(d.Free))], random.Int64N(2)
			d.Narrow(j, value, value)
			marks = append(marks, d.Mark())
		}
	}
	if min(open, pinned, empty) < 2000 {
		t.Errorf("only %d windows were open, %d pinned and %d empty", open, pinned, empty)
	}
}
