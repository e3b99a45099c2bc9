package program

import (
	"encoding/binary"
	"slices"
)

// A Merge maps a program to one in which identical variables are a single
// quantity. Without it, a tree would try every way of choosing among them.
type Merge struct {
	original *Program
	groupOf  []int // by the original's variable
	groups   int
}

// NoMerge returns the Merge that leaves every variable of p alone.
func NoMerge(p *Program) Merge {
	m := Merge{original: p, groupOf: make([]int, len(p.Lower)), groups: len(p.Lower)}
	for j := range m.groupOf {
		m.groupOf[j] = j
	}
	return m
}

// MergeIdentical groups the variables that have the same value and the same
// weight in every row. Rounded rows hide differences, so they prevent it.
func MergeIdentical(p *Program) Merge {
	if p.Relaxed {
		return NoMerge(p)
	}
	columns := make([][]byte, len(p.Lower))
	for j, cost := range p.Objective.Weights {
		columns[j] = binary.AppendVarint(nil, cost)
	}
	for i, row := range p.Rows {
		for k, j := range row.Sum.Vars {
			if weight := row.Sum.Weights[k]; weight != 0 {
				columns[j] = binary.AppendVarint(binary.AppendUvarint(columns[j], uint64(i)), weight)
			}
		}
	}
	m := Merge{original: p, groupOf: make([]int, len(p.Lower))}
	seen := map[string]int{}
	for j, column := range columns {
		if p.Lower[j] > p.Upper[j] {
			return NoMerge(p)
		}
		group, known := seen[string(column)]
		if !known {
			group = m.groups
			seen[string(column)] = group
			m.groups++
		}
		m.groupOf[j] = group
	}
	return m
}

// Program returns the merged program.
func (m Merge) Program() *Program {
	p := m.original
	if m.groups == len(p.Lower) {
		return p
	}
	merged := &Program{Lower: m.Gather(p.Lower), Upper: m.Gather(p.Upper), Rows: slices.Clone(p.Rows), Units: p.Units}
	first := make([]bool, len(p.Lower))
	next := 0
	for j, group := range m.groupOf {
		if group == next {
			first[j] = true
			next++
		}
	}
	shrink := func(sum *Sum) *Sum {
		small := &Sum{}
		for k, j := range sum.Vars {
			if first[j] {
				small.Vars, small.Weights = append(small.Vars, m.groupOf[j]), append(small.Weights, sum.Weights[k])
			}
		}
		return small
	}
	merged.Objective = shrink(p.Objective)
	for i, row := range p.Rows {
		merged.Rows[i].Sum = shrink(row.Sum)
	}
	return merged
}

// Gather returns the merged point of an original one.
func (m Merge) Gather(x []int64) []int64 {
	totals := make([]int64, m.groups)
	for j, value := range x {
		totals[m.groupOf[j]] += value
	}
	return totals
}

// Spread returns an original point of a merged one, filling earlier variables first.
func (m Merge) Spread(totals []int64) []int64 {
	p := m.original
	x, given := slices.Clone(p.Lower), m.Gather(p.Lower)
	for j, group := range m.groupOf {
		extra := min(totals[group]-given[group], p.Upper[j]-p.Lower[j])
		x[j] += extra
		given[group] += extra
	}
	return x
}
