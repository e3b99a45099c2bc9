// Package kernel holds the inner loops of the dense simplex method, the subset index, the grid's
// join, the window and the tabu search: in AVX2 and AVX-512 assembly, which asm/ generates, and as plain
// Go twins that define them. All sets give the same bits, so a search takes the
// same path on any of them.
package kernel

//go:generate go run -C asm . -out ../routines_amd64.s -stubs ../routines_amd64.go -pkg kernel

// A Set is one implementation of the routines.
type Set uint8

// The sets, slowest first.
const (
	Go Set = iota
	AVX2
	AVX512
)

func (k Set) String() string { return [...]string{"go", "avx2", "avx512"}[k] }

// Farthest returns the key of the row whose basic variable is farthest outside its bounds.
func (k Set) Farthest(s *Sheet) uint32 {
	if k == Go {
		return farthestGo(s)
	}
	return farthestAVX2(s)
}

// Ratios keys each column by the objective that it loses for each unit by which it
// moves a row's basic variable in the direction of sign. It returns the least key.
func (k Set) Ratios(s *Sheet, row int, sign float32) uint32 {
	switch k {
	case AVX2:
		return ratiosAVX2(s, row, sign)
	case AVX512:
		return ratiosAVX512(s, row, sign)
	default:
		return ratiosGo(s, row, sign)
	}
}

// NextKey returns the least key above last. If there is none, it returns no more than last.
func (k Set) NextKey(s *Sheet, last uint32) uint32 {
	if k == Go {
		return nextKeyGo(s, last)
	}
	return nextKeyAVX2(s, last)
}

// Eliminate scales a row by factor, and adds it to the costs and to each other row,
// times their cell in a column. Those rows' values gain that cell times step. Last, it scales
// the row by direction. It returns what Farthest then would.
func (k Set) Eliminate(s *Sheet, row, column int, factor, direction, step float32) uint32 {
	switch k {
	case AVX2:
		return eliminateAVX2(s, row, column, factor, direction, step)
	case AVX512:
		return eliminateAVX512(s, row, column, factor, direction, step)
	default:
		return eliminateGo(s, row, column, factor, direction, step)
	}
}

// AddMultiples adds to each of some lines its multiple of the line at Cells[source], which is none of them.
func (k Set) AddMultiples(s *Sheet, source int, multiples []Multiple) {
	if k == Go || len(multiples) == 0 {
		addMultiplesGo(s, source, multiples)
	} else {
		addMultiplesAVX2(s, source, multiples)
	}
}

// Travels fills in the travel of each of the rows. A column's span is the inverse of
// cost × perGap + floor / width: about the lesser of what the gap pays for and its width over floor.
func (k Set) Travels(s *Sheet, rows []int32, perGap, floor float32, travels []Travel) {
	travels = travels[:len(rows)]
	if k == Go {
		travelsGo(s, rows, perGap, floor, travels)
	} else {
		travelsAVX2(s, rows, perGap, floor, travels)
	}
}

// Costly sets a bit of marks for each column whose cost times its reach exceeds the gap.
func (k Set) Costly(s *Sheet, gap float32, marks []uint8) {
	marks = marks[:s.Stride/Lanes]
	if k == Go {
		costlyGo(s, gap, marks)
	} else {
		costlyAVX2(s, gap, marks)
	}
}

// Repack copies a sheet to one with as many rows, and a stride that is no longer.
func (k Set) Repack(to, from *Sheet) {
	if k == Go {
		repackGo(to, from)
	} else {
		repackAVX2(to, from)
	}
}

// Lagrangian stores the reduced costs of the multipliers, and returns the most
// that they can gain within the box. It is the one routine that a proof rests on,
// so it has a single assembly form.
func (k Set) Lagrangian(b *Box, multipliers []Multiplier) float64 {
	if k == Go {
		return lagrangianGo(b, multipliers)
	}
	return lagrangianAVX2(b, multipliers)
}

// Swaps keys each swap of a table, which has at least one drop and one group.
func (k Set) Swaps(t *Swaps) {
	if k == Go {
		swapsGo(t)
	} else {
		swapsAVX2(t)
	}
}

// Fill marks the entries, which are in order, in the bitmaps of an index just Reset.
func (k Set) Fill(x *Index, entries []Entry, low, high []int32) {
	if k == Go || len(entries) == 0 {
		fillGo(x, entries, low, high)
	} else {
		fillAVX2(x, entries, low, high)
	}
}

// Match takes each of the queries from the room in turn, and returns the number of
// the first that may dominate an entry, or the number of queries if none does.
func (k Set) Match(x *Index, room, queries []int32) int {
	room = room[:x.Lanes]
	if k == Go {
		return matchGo(x, room, queries)
	}
	return matchAVX2(x, room, queries)
}

// Mark adds the records' hashes to a filter.
func (k Set) Mark(f *Filter, records []Record) {
	if k == Go || len(records) == 0 {
		markGo(f, records)
	} else {
		markAVX2(f, records)
	}
}

// Keep copies the records that may be in a filter to out, which has room for all and may be the same, and
// returns their number.
func (k Set) Keep(f *Filter, records, out []Record) int {
	if out = out[:len(records)]; k == Go || len(records) == 0 {
		return keepGo(f, records, out)
	}
	return keepAVX2(f, records, out)
}

// Stream records each set of a run in its own cell. The assembly also starts to fetch the sets'
// words of a filter, so that Keep does not wait for memory.
func (k Set) Stream(f *Filter, run *Run, many []Subset, out []Record) {
	if out = out[:len(many)]; k == Go || len(many) == 0 {
		streamGo(f, run, many, out)
	} else {
		streamAVX2(f, run, many, out)
	}
}

// Spread records each set of a run, none of which costs more than its limit, in every cell that the set
// reaches within that limit. It stops at a set for which out may be too short, and returns how many sets
// it has done, and their records.
func (k Set) Spread(run *Run, many []Subset, out []Record) (sets, records int) {
	if k == Go {
		return spreadGo(run, many, out)
	}
	return spreadAVX2(run, many, out)
}

// Scatter puts records in their bins until one fills its block. It returns that record's place,
// or their number if none does.
func (k Set) Scatter(b *Bins, records []Record) int {
	if k == Go || len(records) == 0 {
		return scatterGo(b, records)
	}
	return scatterAVX2(b, records)
}

// Fits returns the most of the first free items that every budget lets be taken, and the most that every demand
// lets be left out; or, if it may be rough and those add up to more than free, two lesser numbers that still do. The
// other items are fixed at their values, the last first, and the rest before them is known. At least one item is free.
func (k Set) Fits(rows *Knapsacks, items []int, values []int64, free int, rough bool) (taken, leftOut int) {
	if _, _ = rows.Spare[free-1], rows.Rests[len(items)]; k == Go {
		return fitsGo(rows, items, values, free, rough)
	}
	return fitsAVX2(rows, items, values, free, rough)
}
