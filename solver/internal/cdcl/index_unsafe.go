//go:build !purego

package cdcl

import "unsafe"

// at returns &s[i] without a bounds check. Only the hot loops use it. The
// purego build tag selects a checked twin, on which the tests also run.
func at[T any, I ~uint32](s []T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}

// span returns s[i:i+n] without a bounds check. It must not be empty.
func span[T any, I ~uint32](s []T, i I, n uint32) []T {
	return (*[1 << 28]T)(unsafe.Pointer(at(s, i)))[:n:n]
}
