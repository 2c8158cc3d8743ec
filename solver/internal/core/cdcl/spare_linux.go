//go:build !purego

package cdcl

import (
	"os"
	"syscall"
	"unsafe"
)

// releaseSpare gives the system the whole pages between the length and the capacity
// of s, which hold no pointers and nothing of use. They read as zeros afterwards.
func releaseSpare[T lit | watch](s []T) {
	spare, page := s[len(s):cap(s)], os.Getpagesize()
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(spare))), len(spare)*int(unsafe.Sizeof(spare[0])))
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(bytes))) % uintptr(page))
	if size := (len(bytes) - skip) / page * page; size > 0 {
		_ = syscall.Madvise(bytes[skip:skip+size], syscall.MADV_DONTNEED) // a refusal only costs memory
	}
}
