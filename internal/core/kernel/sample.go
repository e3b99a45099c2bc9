package kernel

import (
	"math"
	"math/rand/v2"
)

// sample returns the bits of what a set makes of fixed inputs, in each routine that has an
// AVX-512 form, at every length of line that takes another path. Few machines can test that
// form, so it is used only where its sample equals that of the plain Go twins.
func sample(k Set) (bits []uint32) {
	random := rand.New(rand.NewPCG(1, 1))
	numbers := func(n int) []float32 {
		values := make([]float32, n)
		for i := range values {
			values[i] = float32(random.IntN(3)) * (random.Float32() - 0.4)
		}
		return values
	}
	record := func(values ...float32) {
		for _, value := range values {
			if value == 0 {
				value = 0 // of either sign
			}
			bits = append(bits, math.Float32bits(value))
		}
	}
	const rows = 3
	for stride := Lanes; stride <= 9*Lanes; stride += Lanes {
		s := &Sheet{
			Cells: numbers((RowLines + rows) * stride), Stride: stride, Rows: rows, Value: numbers(Lanes), Lower: numbers(Lanes), Upper: numbers(Lanes),
			Keys: make([]uint32, stride), Scratch: make([]float32, stride+rows+Lanes),
		}
		bits = append(bits, k.Ratios(s, 1, -1))
		bits = append(bits, s.Keys...)
		bits = append(bits, k.Eliminate(s, 1, stride-3, 0.7, -1, 0.3))
		record(s.Cells...)
		record(s.Value...)
	}
	return bits
}
