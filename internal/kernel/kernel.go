// Package kernel holds the inner loops of the dense simplex method and of the
// tabu search, in AVX2 and AVX-512 assembly and in plain Go.
package kernel

// A Set is one implementation of the routines.
type Set uint8

// The sets, slowest first.
const (
	Go Set = iota
	AVX2
	AVX512
)

func (k Set) String() string { return [...]string{"go", "avx2", "avx512"}[k] }

// A Slope is the most that a basic variable can rise, and fall, for each unit
// of objective lost.
type Slope struct{ Up, Down float32 }

// BoxLanes is the unit in which a Box's columns are padded.
const BoxLanes = 8

// A Box is an LP's own data, in double precision. Padding is 0.
type Box struct {
	Cost, Lower, Upper, Reduced []float64
	Weights                     []float64 // row after row
}

// A Multiplier is the price of the row that begins at Weights[Start].
type Multiplier struct {
	Start int
	Value float64
}

func (k Set) Farthest(s *Sheet) uint32 { return farthestGo(s) }
func Best() Set { return Go }
func (k Set) Ratios(s *Sheet, row int, sign float32) uint32 { return ratiosGo(s, row, sign) }
func (k Set) NextKey(s *Sheet, last uint32) uint32 { return nextKeyGo(s, last) }
func (k Set) Eliminate(s *Sheet, row, column int, factor, direction, step float32) { eliminateGo(s, row, column, factor, direction, step) }
func (k Set) Slopes(s *Sheet, rows []int32, slopes []Slope) { slopesGo(s, rows, slopes) }
func (k Set) Costly(s *Sheet, gap float32, marks []uint8) { costlyGo(s, gap, marks) }
func (k Set) Repack(to, from *Sheet) { repackGo(to, from) }
func (k Set) Lagrangian(b *Box, m []Multiplier) float64 { return lagrangianGo(b, m) }
