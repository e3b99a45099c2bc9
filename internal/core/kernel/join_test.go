package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomRun returns a run whose sets all cost no more than its limit.
func randomRun(random *rand.Rand) (run *Run, many []Subset) {
	limit := random.Uint64N([]uint64{30, 300, 700}[random.IntN(3)])
	subset := func() Subset {
		const places = carries - fieldOnes
		return Subset{random.Uint64(), random.Uint64() & places, random.Uint64() & places, Tag(random.Uint64N(limit/2+1) | random.Uint64N(1<<40)<<CostBits)}
	}
	run = &Run{
		One: subset(), Factors: [2]uint64{random.Uint64(), random.Uint64()}, Masks: [2]uint64{random.Uint64() & carries, random.Uint64() & carries},
		Limit: limit, Further: 64 + random.Uint64N(400),
	}
	for range random.IntN(40) {
		many = append(many, subset())
	}
	return run, many
}

func TestSpread(t *testing.T) {
	var whole, cutShort, ran int
	eachSet(t, func(t *testing.T, set Set, random *rand.Rand) {
		t.Helper()
		run, many := randomRun(random)
		room := random.IntN(400)
		got, want := make([]Record, room+1), make([]Record, room)
		sets, records := set.Spread(run, many, got[:room])
		wantSets, wantRecords := Go.Spread(run, many, want)
		same(t, "counts", []int{sets, records}, []int{wantSets, wantRecords})
		same(t, "records", got[:records], want[:wantRecords])
		same(t, "the record past the end", got[room:], []Record{{}})
		if ran++; sets < len(many) {
			cutShort++
		} else if records > sets {
			whole++
		}
	})
	if min(whole, cutShort) < ran/10 {
		t.Errorf("of %d runs, %d had copies and room for them, and %d no room", ran, whole, cutShort)
	}
}

func TestStreamMarkAndKeep(t *testing.T) {
	eachSet(t, func(t *testing.T, set Set, random *rand.Rand) {
		t.Helper()
		run, many := randomRun(random)
		words, shift := 1<<random.IntN(5), 40+random.Uint64N(20)
		a, b := &Filter{make([]uint64, words), shift}, &Filter{make([]uint64, words), shift}
		got, want := make([]Record, len(many)), make([]Record, len(many))
		set.Stream(a, run, many, got)
		Go.Stream(b, run, many, want)
		same(t, "records", got, want)
		marked := slices.Clone(want[len(want)/2:])
		set.Mark(a, marked)
		Go.Mark(b, marked)
		same(t, "filter", a.Words, b.Words)
		got, want = got[:set.Keep(a, got, got)], want[:Go.Keep(b, want, want)]
		same(t, "records kept", got, want)
		same(t, "marked records", got[max(len(got)-len(marked), 0):], marked)
	})
}

func TestScatter(t *testing.T) {
	eachSet(t, func(t *testing.T, set Set, random *rand.Rand) {
		t.Helper()
		bits := 1 + random.IntN(3)
		a, b := &Bins{Shift: uint64(64 - bits)}, &Bins{Shift: uint64(64 - bits)}
		for k := range 1 << bits {
			filled := uint8(random.Uint32())
			a.Current[k], a.Filled[k], b.Current[k], b.Filled[k] = new(Block), filled, new(Block), filled
		}
		records := make([]Record, random.IntN(300))
		for k := range records {
			records[k] = Record{random.Uint64(), Tag(k)}
		}
		same(t, "place", []int{set.Scatter(a, records)}, []int{Go.Scatter(b, records)})
		same(t, "counts", a.Filled[:], b.Filled[:])
		for k := range 1 << bits {
			same(t, "block", a.Current[k][:], b.Current[k][:])
		}
	})
}
