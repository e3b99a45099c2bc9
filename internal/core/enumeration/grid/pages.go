package grid

import (
	"unsafe"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/kernel"
)

const hugePage = 2 << 20

// roomFor returns an empty slice with room for n elements, on huge pages if it is large.
func roomFor[T kernel.Block | Vector | kernel.Subset | uint64](n int) []T {
	room := make([]T, 0, n)
	preferHugePages(unsafe.Pointer(unsafe.SliceData(room)), uintptr(n)*unsafe.Sizeof(room[0])) //nolint:gosec // only the address is passed on
	return room
}
