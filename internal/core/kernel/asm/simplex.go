package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive,staticcheck // avo is written to be read as assembly
	. "github.com/mmcloughlin/avo/operand" //nolint:revive,staticcheck // likewise
	. "github.com/mmcloughlin/avo/reg"     //nolint:revive,staticcheck // likewise

	"github.com/mmcloughlin/avo/gotypes"
)

func begin(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

// A sheet is a kernel.Sheet parameter, with its stride in bytes.
type sheet struct {
	gotypes.Component
	cells, stride Register
}

func loadSheet(name string) sheet {
	s := Dereference(Param(name))
	return sheet{s, load(s.Field("Cells").Base()), bytesOf(s.Field("Stride"), 2)}
}

func (s sheet) base(field string) Register { return load(s.Field(field).Base()) }

func (s sheet) costs() Register {
	r := GP64()
	LEAQ(Mem{Base: s.cells, Index: s.stride, Scale: 2}, r)
	return r
}

// row turns a register that holds a row's number into its address.
func (s sheet) row(r Register) Register {
	ADDQ(Imm(3), r)
	IMULQ(s.stride, r)
	ADDQ(s.cells, r)
	return r
}

// putIndex replaces the last bits of each lane by its index.
func putIndex(key, mask, index Register) {
	VANDNPS(key, mask, key)
	VORPS(index, key, key)
}

func farthest() {
	begin("farthestAVX2", "func(s *Sheet) uint32")
	returnKey(farthestKey(Dereference(Param("s")), func(_, _ Register) {}))
}

// farthestKey keys each row by its excess, once move has had its vector of values at an offset.
func farthestKey(s gotypes.Component, move func(values, offset Register)) VecVirtual {
	value, lower, upper := load(s.Field("Value").Base()), load(s.Field("Lower").Base()), load(s.Field("Upper").Base())
	end := bytesOf(s.Field("Value").Len(), 2)
	mask, step, index, zero, most := avx2.broadcast(indexMask), avx2.broadcast(eight), YMM(), YMM(), YMM()
	VMOVUPS(counting, index)
	VXORPS(zero, zero, zero)
	VXORPS(most, most, most)
	avx2.eachVector(end, func(offset Register, _ int) {
		below, above := YMM(), YMM()
		VMOVUPS(at(value, offset), above)
		move(above, offset)
		VMOVUPS(at(lower, offset), below)
		VSUBPS(above, below, below)
		VSUBPS(at(upper, offset), above, above)
		VMAXPS(above, below, below)
		VMAXPS(zero, below, below)
		putIndex(below, mask, index)
		VPMAXUD(below, most, most)
		VPADDD(step, index, index)
	})
	fold(most, maxKey)
	return most
}

func ratios(set isa) {
	begin("ratios"+set.name, "func(s *Sheet, row int, sign float32) uint32")
	s := loadSheet("s")
	line, cost, keys := s.row(load(Param("row"))), s.costs(), s.base("Keys")
	sign, pivot, width, floor := set.broadcast(address(Param("sign"))), set.broadcast(leastPivot), set.broadcast(leastWidth), set.broadcast(leastCost)
	mask, top, index := set.broadcast(indexMask), set.broadcast(signBit), set.vector()
	step := set.broadcast(map[isa]Mem{avx2: eight, avx512: sixteen}[set])
	VMOVUPS(counting, index)
	least := set.newReduction(set.broadcast(allBits), minKey)
	set.eachVector(s.stride, func(offset Register, bytes int) {
		gain, key, barred, narrow := vector(bytes), vector(bytes), vector(bytes), vector(bytes)
		VMULPS(at(line, offset), as(sign, bytes), gain)
		VSUBPS(as(pivot, bytes), gain, barred)
		VMAXPS(as(pivot, bytes), gain, gain)
		VMOVUPS(at(cost, offset), key)
		VMAXPS(as(floor, bytes), key, key)
		VDIVPS(gain, key, key)
		VMOVUPS(at(s.cells, offset), narrow)
		VSUBPS(as(width, bytes), narrow, narrow)
		VORPS(narrow, barred, barred)
		VANDPS(as(top, bytes), barred, barred)
		VORPS(as(index, bytes), barred, barred)
		putIndex(key, as(mask, bytes), barred)
		VMOVUPS(key, at(keys, offset))
		least.add(key, bytes)
		VPADDD(step, index, index)
	})
	result := least.lanes()
	fold(result, minKey)
	returnKey(result)
}

func nextKey() {
	begin("nextKeyAVX2", "func(s *Sheet, last uint32) uint32")
	s := Dereference(Param("s"))
	keys, end := load(s.Field("Keys").Base()), bytesOf(s.Field("Stride"), 2)
	least, shift := avx2.broadcast(allBits), avx2.broadcast(address(Param("last")))
	VPXOR(least, shift, shift) // -last - 1
	avx2.eachVector(end, func(offset Register, _ int) {
		key := YMM()
		VPADDD(at(keys, offset), shift, key)
		VPMINUD(key, least, least)
	})
	fold(least, minKey)
	VPSUBD(shift.AsX(), least.AsX(), least.AsX())
	returnKey(least)
}

// eliminate keeps a block of the scaled pivot row in registers while it passes
// down all lines. It passes over the pivot row too, and then overwrites that.
func eliminate(set isa) {
	begin("eliminate"+set.name, "func(s *Sheet, row, column int, factor, direction, step float32) uint32")
	s := loadSheet("s")
	first, multiples, lines := s.costs(), s.base("Scratch"), load(s.Field("Rows"))
	cell, f, zero, step := load(Param("column")), GP32(), YMM(), avx2.broadcast(address(Param("step")))
	VXORPS(zero, zero, zero)
	VMOVUPS(zero, element(multiples, lines).Offset(4)) // for the rows' padding
	INCQ(lines)
	LEAQ(element(first, cell), cell)
	repeat(lines, func(i Register) {
		MOVL(Mem{Base: cell}, f)
		MOVL(f, element(multiples, i))
		ADDQ(s.stride, cell)
	})
	pivot, value := load(Param("row")), s.base("Value")
	MOVL(U32(0), element(multiples, pivot).Offset(4))
	key := farthestKey(s.Component, func(values, offset Register) {
		gain := YMM()
		VMULPS(at(multiples, offset).Offset(4), step, gain)
		VADDPS(gain, values, values)
		VMOVUPS(values, at(value, offset))
	})
	s.row(pivot)
	factor, direction := set.broadcast(address(Param("factor"))), set.broadcast(address(Param("direction")))

	set.sweep(s.stride, []int{128, 64, 32}, func(offset Register, bytes, vectors int) {
		block := make([]VecVirtual, vectors)
		for k := range block {
			block[k] = vector(bytes)
			VMULPS(at(pivot, offset).Offset(k*bytes), as(factor, bytes), block[k])
		}
		line := sum(first, offset)
		repeat(lines, func(i Register) {
			multiple := vector(bytes)
			VBROADCASTSS(element(multiples, i), multiple)
			for k := range block {
				cells := vector(bytes)
				VMULPS(multiple, block[k], cells)
				VADDPS(Mem{Base: line, Disp: k * bytes}, cells, cells)
				VMOVUPS(cells, Mem{Base: line, Disp: k * bytes})
			}
			ADDQ(s.stride, line)
		})
		for k := range block {
			VMULPS(as(direction, bytes), block[k], block[k])
			VMOVUPS(block[k], at(pivot, offset).Offset(k*bytes))
		}
	})
	returnKey(key)
}

func addMultiples() {
	begin("addMultiplesAVX2", "func(s *Sheet, source int, multiples []Multiple)")
	s := loadSheet("s")
	source, list, count := load(Param("source")), load(Param("multiples").Base()), load(Param("multiples").Len())
	LEAQ(element(s.cells, source), source)
	repeat(count, func(k Register) {
		line, factor := GP64(), YMM()
		MOVLQSX(Mem{Base: list, Index: k, Scale: 8}, line)
		LEAQ(element(s.cells, line), line)
		VBROADCASTSS(Mem{Base: list, Index: k, Scale: 8, Disp: 4}, factor)
		avx2.sweep(s.stride, []int{128, 64, 32}, func(offset Register, _, vectors int) {
			for v := range vectors {
				cells := YMM()
				VMULPS(at(source, offset).Offset(32*v), factor, cells)
				VADDPS(at(line, offset).Offset(32*v), cells, cells)
				VMOVUPS(cells, at(line, offset).Offset(32*v))
			}
		})
	})
	leave()
}

func travels() {
	begin("travelsAVX2", "func(s *Sheet, rows []int32, perGap, floor float32, travels []Travel)")
	s := loadSheet("s")
	cost, spans := s.costs(), s.base("Scratch")
	perGap, floor, zero := avx2.broadcast(address(Param("perGap"))), avx2.broadcast(address(Param("floor"))), YMM()
	VXORPS(zero, zero, zero)
	avx2.eachVector(s.stride, func(offset Register, _ int) {
		v, width := YMM(), YMM()
		VMOVUPS(at(s.cells, offset), width)
		VMOVUPS(at(cost, offset), v)
		VMAXPS(zero, v, v)
		VMULPS(width, v, v)
		VMULPS(perGap, v, v)
		VADDPS(floor, v, v)
		VDIVPS(v, width, v)
		VMOVUPS(v, at(spans, offset))
	})

	rows, count, out := load(Param("rows").Base()), load(Param("rows").Len()), load(Param("travels").Base())
	done := newLabel("done")
	TESTQ(count, count)
	JZ(LabelRef(done))
	repeat(count, func(k Register) {
		line, ups, downs := GP64(), YMM(), YMM()
		MOVLQSX(element(rows, k), line)
		s.row(line)
		VXORPS(ups, ups, ups)
		VXORPS(downs, downs, downs)
		avx2.eachVector(s.stride, func(offset Register, _ int) {
			up, down := YMM(), YMM()
			VMOVUPS(at(line, offset), down)
			VMULPS(at(spans, offset), down, down)
			VMAXPS(zero, down, up)
			VSUBPS(up, down, down)
			VMULPS(up, up, up)
			VMULPS(down, down, down)
			VADDPS(up, ups, ups)
			VADDPS(down, downs, downs)
		})
		// Interleave the two, so that one fold serves both.
		pairs, half := YMM(), XMM()
		VUNPCKLPS(downs, ups, pairs)
		VUNPCKHPS(downs, ups, ups)
		VADDPS(ups, pairs, pairs)
		VEXTRACTF128(Imm(1), pairs, half)
		VADDPS(half, pairs.AsX(), pairs.AsX())
		VPSHUFD(Imm(0x4e), pairs.AsX(), half)
		VADDPS(half, pairs.AsX(), pairs.AsX())
		VMOVLPS(pairs.AsX(), Mem{Base: out, Index: k, Scale: 8})
	})
	Label(done)
	leave()
}

func costly() {
	begin("costlyAVX2", "func(s *Sheet, gap float32, marks []uint8)")
	s := loadSheet("s")
	reach, cost, marks, gap := sum(s.cells, s.stride), s.costs(), load(Param("marks").Base()), avx2.broadcast(address(Param("gap")))
	avx2.eachVector(s.stride, func(offset Register, _ int) {
		v, bits := YMM(), GP32()
		VMOVUPS(at(cost, offset), v)
		VMULPS(at(reach, offset), v, v)
		VSUBPS(v, gap, v)
		VMOVMSKPS(v, bits)
		MOVB(bits.As8(), Mem{Base: marks})
		INCQ(marks)
	})
	leave()
}

func repack() {
	begin("repackAVX2", "func(to, from *Sheet)")
	to, from := loadSheet("to"), loadSheet("from")
	lines := load(from.Field("Rows"))
	ADDQ(Imm(3), lines)
	avx2.sweep(to.stride, []int{128, 64, 32}, func(offset Register, _, vectors int) {
		source, target := sum(from.cells, offset), sum(to.cells, offset)
		repeat(lines, func(Register) {
			for k := range vectors {
				v := YMM()
				VMOVUPS(Mem{Base: source, Disp: 32 * k}, v)
				VMOVUPS(v, Mem{Base: target, Disp: 32 * k})
			}
			ADDQ(from.stride, source)
			ADDQ(to.stride, target)
		})
	})
	end := bytesOf(from.Field("Value").Len(), 2)
	var pairs [][2]Register
	for _, field := range []string{"Value", "Lower", "Upper"} {
		pairs = append(pairs, [2]Register{from.base(field), to.base(field)})
	}
	avx2.eachVector(end, func(offset Register, _ int) {
		for _, pair := range pairs {
			v := YMM()
			VMOVUPS(at(pair[0], offset), v)
			VMOVUPS(v, at(pair[1], offset))
		}
	})
	leave()
}

func lagrangian() {
	begin("lagrangianAVX2", "func(b *Box, multipliers []Multiplier) float64")
	b := Dereference(Param("b"))
	field := func(name string) Register { return load(b.Field(name).Base()) }
	cost, lower, upper, reduced, weights := field("Cost"), field("Lower"), field("Upper"), field("Reduced"), field("Weights")
	first, last := load(Param("multipliers").Base()), bytesOf(Param("multipliers").Len(), 4)
	ADDQ(first, last)
	sums := [2]VecVirtual{YMM(), YMM()}
	for _, s := range sums {
		VXORPD(s, s, s)
	}
	avx2.sweep(bytesOf(b.Field("Cost").Len(), 3), []int{256, 128, 64}, func(offset Register, _, vectors int) {
		block := make([]VecVirtual, vectors)
		for k := range block {
			block[k] = YMM()
			VMOVUPD(at(cost, offset).Offset(32*k), block[k])
		}
		next, top, test := copyOf(first), newLabel("multiplier"), newLabel("test")
		JMP(LabelRef(test))
		Label(top)
		row, y := GP64(), YMM()
		MOVQ(Mem{Base: next}, row)
		LEAQ(Mem{Base: weights, Index: row, Scale: 8}, row)
		VBROADCASTSD(Mem{Base: next, Disp: 8}, y)
		for k := range block {
			v := YMM()
			VMULPD(at(row, offset).Offset(32*k), y, v)
			VSUBPD(v, block[k], block[k])
		}
		ADDQ(Imm(16), next)
		Label(test)
		CMPQ(next, last)
		JB(LabelRef(top))
		for k := range block {
			low := YMM()
			VMOVUPD(block[k], at(reduced, offset).Offset(32*k))
			VMULPD(at(lower, offset).Offset(32*k), block[k], low)
			VMULPD(at(upper, offset).Offset(32*k), block[k], block[k])
			VMAXPD(low, block[k], block[k])
			VADDPD(block[k], sums[k%2], sums[k%2])
		}
	})
	total, half := sums[0], XMM()
	VADDPD(sums[1], total, total)
	VEXTRACTF128(Imm(1), total, half)
	VADDPD(half, total.AsX(), total.AsX())
	VHADDPD(total.AsX(), total.AsX(), total.AsX())
	VMOVSD(total.AsX(), address(ReturnIndex(0)))
	leave()
}
