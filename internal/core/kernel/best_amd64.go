package kernel

import (
	"slices"
	"sync"

	"golang.org/x/sys/cpu"
)

// Best returns the fastest set that this processor runs. GODEBUG=cpu.avx512f=off
// or cpu.avx2=off holds it back.
func Best() Set { return best() }

var best = sync.OnceValue(func() Set {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasBMI1 || !cpu.X86.HasBMI2:
		return Go
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512DQ && slices.Equal(sample(AVX512), sample(Go)):
		return AVX512
	}
	return AVX2
})
