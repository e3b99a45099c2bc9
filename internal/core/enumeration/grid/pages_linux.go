package grid

import (
	"syscall"
	"unsafe"
)

// preferHugePages asks the kernel to back the whole huge pages within some fresh memory by such pages. A join reads
// and writes all over its memory, so with small ones it waits for page faults and for the page table.
func preferHugePages(start unsafe.Pointer, bytes uintptr) {
	if skipped := -uintptr(start) % hugePage; bytes >= skipped+hugePage {
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Add(start, skipped)), (bytes-skipped)/hugePage*hugePage), syscall.MADV_HUGEPAGE) // it is only advice
	}
}
