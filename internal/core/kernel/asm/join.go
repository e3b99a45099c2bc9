package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive,staticcheck // avo is written to be read as assembly
	. "github.com/mmcloughlin/avo/operand" //nolint:revive,staticcheck // likewise
	. "github.com/mmcloughlin/avo/reg"     //nolint:revive,staticcheck // likewise

	"github.com/mmcloughlin/avo/gotypes"
)

// The join's routines are scalar. They gain on their twins by prefetching, by keeping all in registers, and by BMI2's shifts.

// These repeat package kernel's own.
const (
	placeBits = 9
	cellSteps = 1 << placeBits
	blur      = 4
	fieldOnes = (1<<60 - 1) / (1<<10 - 1)

	recordBytes, subsetBytes = 16, 32
	recordTag, subsetTag     = 8, 24
)

// each runs body for each element of a slice that is not empty.
func each(slice gotypes.Component, bytes int, body func(element Mem)) {
	next, end, top := load(slice.Base()), load(slice.Len()), newLabel("each")
	IMUL3Q(U32(bytes), end, end)
	ADDQ(next, end)
	Label(top)
	body(Mem{Base: next})
	ADDQ(U32(bytes), next)
	CMPQ(next, end)
	JB(LabelRef(top))
}

func quad(m Mem) GPVirtual {
	r := GP64()
	MOVQ(m, r)
	return r
}

// countFrom turns an address in a slice of records into an index.
func countFrom(slice gotypes.Component, r Register) Register {
	SUBQ(address(slice.Base()), r)
	SHRQ(Imm(4), r)
	return r
}

type filter struct{ words, mask, shift Register }

func loadFilter() filter {
	f := Dereference(Param("f"))
	mask := load(f.Field("Words").Len())
	DECQ(mask)
	return filter{load(f.Field("Words").Base()), mask, load(f.Field("Shift"))}
}

func (f filter) word(hash Register) Mem {
	index := GP64()
	SHRXQ(f.shift, hash, index)
	ANDQ(f.mask, index)
	return Mem{Base: f.words, Index: index, Scale: 8}
}

func mark() {
	begin("markAVX2", "func(f *Filter, records []Record)")
	f := loadFilter()
	each(Param("records"), recordBytes, func(record Mem) { PREFETCHT0(f.word(quad(record))) })
	each(Param("records"), recordBytes, func(record Mem) {
		hash, bit := quad(record), GP64()
		place := f.word(hash)
		word := quad(place)
		RORXQ(Imm(26), hash, bit)
		SHRQ(Imm(32), hash)
		BTSQ(bit, word)
		BTSQ(hash, word)
		MOVQ(word, place)
	})
	RET()
}

func keep() {
	begin("keepAVX2", "func(f *Filter, records, out []Record) int")
	f, out := loadFilter(), load(Param("out").Base())
	each(Param("records"), recordBytes, func(record Mem) {
		hash, both := quad(record), XMM()
		VMOVDQU(record, both)
		VMOVDQU(both, Mem{Base: out})
		word, bit := quad(f.word(hash)), GP64()
		RORXQ(Imm(26), hash, bit)
		SHRQ(Imm(32), hash)
		SHRXQ(bit, word, bit)
		SHRXQ(hash, word, word)
		ANDQ(word, bit)
		ANDQ(Imm(1), bit)
		SHLQ(Imm(4), bit)
		ADDQ(bit, out)
	})
	Store(countFrom(Param("out"), out), ReturnIndex(0))
	RET()
}

// combine stores the record of a run's set, and returns its hash and tag. Its words go to keep, if that is set.
func combine(run gotypes.Component, subset Mem, carries, out Register, keep func(word int, places Register)) (hash, tag GPVirtual) {
	hash = quad(subset)
	ADDQ(address(run.Field("One").Field("Hash")), hash)
	for word, name := range []string{"First", "Second"} {
		places := quad(subset.Offset(8 + 8*word))
		ADDQ(address(run.Field("One").Field(name)), places)
		if keep != nil {
			keep(word, places)
		}
		ANDQ(carries, places)
		SHRQ(Imm(placeBits), places)
		IMULQ(address(run.Field("Factors").Index(word)), places)
		ADDQ(places, hash)
	}
	tag = quad(subset.Offset(subsetTag))
	ADDQ(address(run.Field("One").Field("Hash")).Offset(subsetTag), tag)
	MOVQ(hash, Mem{Base: out})
	MOVQ(tag, Mem{Base: out, Disp: recordTag})
	return hash, tag
}

func constant(value uint64) Register {
	r := GP64()
	MOVQ(U64(value), r)
	return r
}

func stream() {
	begin("streamAVX2", "func(f *Filter, run *Run, many []Subset, out []Record)")
	f, run, out, carries := loadFilter(), Dereference(Param("run")), load(Param("out").Base()), constant(fieldOnes<<placeBits)
	each(Param("many"), subsetBytes, func(subset Mem) {
		hash, _ := combine(run, subset, carries, out, nil)
		PREFETCHT0(f.word(hash))
		ADDQ(Imm(recordBytes), out)
	})
	RET()
}

func spread() {
	begin("spreadAVX2", "func(run *Run, many []Subset, out []Record) (sets, records int)")
	run, next, out := Dereference(Param("run")), load(Param("many").Base()), load(Param("out").Base())
	places, manyEnd, outEnd, own := AllocLocal(16), AllocLocal(8), AllocLocal(8), GP64()
	MOVQ(sum(next, bytesOf(Param("many").Len(), 5)), manyEnd)
	MOVQ(sum(out, bytesOf(Param("out").Len(), 4)), outEnd)

	Label("set")
	MOVQ(out, own)
	CMPQ(next, manyEnd)
	JAE(LabelRef("end"))
	CMPQ(out, outEnd)
	JAE(LabelRef("end"))
	carries, words := constant(fieldOnes<<placeBits), [2]Register{GP64(), GP64()}
	_, tag := combine(run, Mem{Base: next}, carries, out, func(word int, sums Register) {
		ANDNQ(sums, carries, words[word])
		MOVQ(words[word], places.Offset(8*word))
	})
	ADDQ(Imm(recordBytes), out)
	left, reach := load(run.Field("Limit")), GP64()
	MOVWQZX(tag.As16(), tag)
	SUBQ(tag, left)
	LEAQ(Mem{Base: left, Disp: blur}, reach)
	widest := constant(cellSteps)
	CMPQ(reach, widest)
	CMOVQHI(widest, reach)
	IMULQ(constant(fieldOnes), reach)
	for word, walls := range words {
		ADDQ(reach, walls)
		ANDQ(address(run.Field("Masks").Index(word)), walls)
	}
	walls := words[0]
	SHRQ(Imm(1), words[1])
	ORQ(words[1], walls)
	JZ(LabelRef("next"))

	Label("wall")
	crossWall(run, walls, left, own, out, places, outEnd)
	BLSRQ(walls, walls)
	JNZ(LabelRef("wall"))
	Label("next")
	ADDQ(Imm(subsetBytes), next)
	JMP(LabelRef("set"))

	Label("end")
	SUBQ(address(Param("many").Base()), next)
	SHRQ(Imm(5), next)
	Store(next, ReturnIndex(0))
	Store(countFrom(Param("out"), own), ReturnIndex(1))
	RET()
}

// crossWall copies a set's records so far, from own to out, across the first of its walls.
func crossWall(run gotypes.Component, walls, left, own, out Register, places, outEnd Mem) {
	shift, word, step, cost, place := GP64(), GP64(), GP64(), constant(cellSteps-blur), GP64()
	TZCNTQ(walls, shift)
	ANDNQ(constant(1), shift, word)
	LEAQ(Mem{Base: shift, Index: word, Scale: 1, Disp: -placeBits}, shift)
	SHLXQ(shift, address(run.Field("Factors").Index(0)).Idx(word, 8), step)
	SHRXQ(shift, places.Idx(word, 8), place)
	ANDQ(U32(cellSteps-1), place)
	zero := constant(0)
	SUBQ(place, cost)
	CMOVQCS(zero, cost)
	// A record and its move are one vector each. The first wall is always within reach.
	last, move, stride := copyOf(out), XMM(), XMM()
	VMOVQ(step, move)
	VPINSRQ(Imm(1), address(run.Field("Further")), move, stride)
	VPINSRQ(Imm(1), cost, move, move)

	Label("cell")
	room, from := sum(out, last), copyOf(own)
	SUBQ(own, room)
	CMPQ(room, outEnd)
	JA(LabelRef("end"))
	beyond := load(run.Field("Limit"))
	SUBQ(cost, beyond)
	INCQ(beyond)
	Label("record")
	moved, fits := XMM(), GP64()
	VPADDQ(Mem{Base: from}, move, moved)
	MOVWQZX(Mem{Base: from, Disp: recordTag}, fits)
	VMOVDQU(moved, Mem{Base: out})
	SUBQ(beyond, fits)
	SHRQ(Imm(59), fits)
	ANDQ(Imm(recordBytes), fits)
	ADDQ(fits, out)
	ADDQ(Imm(recordBytes), from)
	CMPQ(from, last)
	JB(LabelRef("record"))
	VPADDQ(stride, move, move)
	ADDQ(address(run.Field("Further")), cost)
	CMPQ(cost, left)
	JBE(LabelRef("cell"))
}

func scatter() {
	begin("scatterAVX2", "func(b *Bins, records []Record) int")
	b := Dereference(Param("b"))
	shift, last := load(b.Field("Shift")), GP64()
	each(Param("records"), recordBytes, func(record Mem) {
		bin, filled, both := GP64(), GP64(), XMM()
		SHRXQ(shift, record, bin)
		count := address(b.Field("Filled").Index(0)).Idx(bin, 1)
		MOVBQZX(count, filled)
		block, offset := quad(address(b.Field("Current").Index(0)).Idx(bin, 8)), sum(filled, filled)
		VMOVDQU(record, both)
		VMOVDQU(both, Mem{Base: block, Index: offset, Scale: 8})
		PREFETCHT0(Mem{Base: block, Index: offset, Scale: 8, Disp: 64})
		MOVQ(record.Base, last)
		INCB(filled.As8())
		MOVB(filled.As8(), count)
		JZ(LabelRef("full"))
	})
	ADDQ(Imm(recordBytes), last)
	Label("full")
	Store(countFrom(Param("records"), last), ReturnIndex(0))
	RET()
}
