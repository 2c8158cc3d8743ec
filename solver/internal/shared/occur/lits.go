// Package occur is the ground that the structural engines share: occurrence
// lists, and unit propagation by counters that can explain its conflicts.
package occur

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// LitAt is the inverse of [unit.Slot].
func LitAt(slot int) cnf.Lit { return cnf.Var(slot >> 1).Lit(slot&1 == 0) }

// Slots returns the size of a table with a place for every literal of f.
func Slots(f *cnf.Formula) int { return unit.Slots(f.NumVars()) }

// Values is a partial assignment by [unit.Slot]: 1 is true, -1 false and 0 open.
// The nil Values leaves everything open.
type Values []int8

// Of returns the value of l.
func (v Values) Of(l cnf.Lit) int8 {
	if v == nil {
		return 0
	}
	return v[unit.Slot(l)]
}

// A Cleaner reads clauses as the sets of open literals that they stand for.
// The zero value is ready for use.
type Cleaner struct {
	buffer []cnf.Lit
}

// pairwiseLimit is the length up to which comparing all pairs beats sorting.
const pairwiseLimit = 12

// Clean returns the distinct literals of the clause that values leaves open,
// or false if the clause is satisfied or a tautology. The result is valid until
// the next call, and must not be changed.
func (c *Cleaner) Clean(clause []cnf.Lit, values Values) ([]cnf.Lit, bool) {
	if values != nil {
		c.buffer = c.buffer[:0]
		for _, l := range clause {
			switch values[unit.Slot(l)] {
			case 1:
				return nil, false
			case 0:
				c.buffer = append(c.buffer, l)
			}
		}
		clause = c.buffer
	}
	if plainlyDistinct(clause) {
		return clause, true
	}
	c.buffer = append(c.buffer[:0], clause...)
	slices.SortFunc(c.buffer, func(a, b cnf.Lit) int { return unit.Slot(a) - unit.Slot(b) })
	c.buffer = slices.Compact(c.buffer)
	for i := 1; i < len(c.buffer); i++ {
		if c.buffer[i] == -c.buffer[i-1] {
			return nil, false
		}
	}
	return c.buffer, true
}

// plainlyDistinct reports whether the clause is short and repeats no variable.
func plainlyDistinct(clause []cnf.Lit) bool {
	if len(clause) == 2 {
		return clause[0] != clause[1] && clause[0] != -clause[1]
	}
	if len(clause) > pairwiseLimit {
		return false
	}
	for i, a := range clause {
		for _, b := range clause[:i] {
			if a == b || a == -b {
				return false
			}
		}
	}
	return true
}

// Marks is a set of small integers that is emptied in constant time.
type Marks struct {
	stamps []uint32
	now    uint32
}

// NewMarks returns an empty set for the integers below n.
func NewMarks(n int) Marks { return Marks{stamps: make([]uint32, n), now: 1} }

// Clear empties the set.
func (m *Marks) Clear() {
	if m.now++; m.now == 0 {
		clear(m.stamps)
		m.now = 1
	}
}

// Has reports whether i is in the set.
func (m *Marks) Has(i int) bool { return m.stamps[i] == m.now }

// Add puts i in the set, and reports whether it is new there.
func (m *Marks) Add(i int) bool {
	isNew := m.stamps[i] != m.now
	m.stamps[i] = m.now
	return isNew
}

// Mix scrambles x, so that sums of mixed values can stand for multisets.
func Mix(x uint64) uint64 {
	x = (x + 0x9e3779b97f4a7c15) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>29
}
