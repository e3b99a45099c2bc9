//go:build !linux

package grid

import "unsafe"

// preferHugePages does nothing: only Linux takes such advice.
func preferHugePages(unsafe.Pointer, uintptr) {}
