// Package solver decides CNF formulas.
package solver
