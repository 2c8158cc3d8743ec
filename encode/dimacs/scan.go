// Package dimacs reads and writes the DIMACS family of formats.
package dimacs

const bufferSize = 64 << 10
