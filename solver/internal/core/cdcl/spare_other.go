//go:build purego || !linux

package cdcl

func releaseSpare[T lit | watch]([]T) {}
