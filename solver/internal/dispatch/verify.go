package dispatch

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// CheckModel keeps an engine's fault from reaching the caller as an answer.
func CheckModel(f *cnf.Formula, assumptions []cnf.Lit, model cnf.Model) error {
	if i := f.FirstFalse(model); i >= 0 {
		return fmt.Errorf("internal error: the model that was found makes clause %d false", i+1)
	}
	return checkAssumptions(assumptions, model)
}

func checkAssumptions(assumptions []cnf.Lit, model cnf.Model) error {
	for _, l := range assumptions {
		if !model.Value(l) {
			return fmt.Errorf("internal error: the model that was found makes assumption %d false", l)
		}
	}
	return nil
}

// A modelChecker checks many models of one growing formula, where checking can
// cost more than solving. It tests 32 variables at a time, and reads a binary
// clause only if its first literal is false.
type modelChecker struct {
	filed      int // how many of the formula's clauses are in the files
	sinceFiled int // checks
	// partners is by slot: the second literals of the binary clauses whose first is the negation.
	partners    [][]unit.Word
	hasPartners []uint64
	// long holds the other clauses, and ends where each of them does.
	long  []unit.Word
	ends  []int32
	holds []uint64 // a bit for each slot
}

func (c *modelChecker) check(f *cnf.Formula, assumptions []cnf.Lit, model cnf.Model) error {
	const checksThatPayForFiling = 8
	if c.sinceFiled++; c.sinceFiled >= checksThatPayForFiling && c.filed < f.NumClauses() && f.NumVars() <= f.NumLits() {
		c.file(f)
	}
	if c.filed == 0 || !c.satisfiesFiled(model) {
		return CheckModel(f, assumptions, model)
	}
	for i := c.filed; i < f.NumClauses(); i++ {
		if !model.Satisfies(f.Clause(i)) {
			return CheckModel(f, assumptions, model)
		}
	}
	return checkAssumptions(assumptions, model)
}

func (c *modelChecker) file(f *cnf.Formula) {
	c.partners = append(c.partners, make([][]unit.Word, unit.Slots(f.NumVars())-len(c.partners))...)
	more := make([]uint64, (len(c.partners)+63)/64-len(c.holds))
	c.holds, c.hasPartners = append(c.holds, more...), append(c.hasPartners, more...)
	for c.sinceFiled = 0; c.filed < f.NumClauses() && len(f.Clause(c.filed)) > 0; c.filed++ {
		clause := f.Clause(c.filed)
		if len(clause) <= 2 { // a unit is its own partner
			slot := unit.Slot(-clause[0])
			c.partners[slot] = unit.WithLit(c.partners[slot], 0, clause[len(clause)-1])
			c.hasPartners[slot/64] |= 1 << (slot % 64)
			continue
		}
		start := len(c.long)
		for _, l := range clause {
			c.long = unit.WithLit(c.long, start, l)
		}
		c.ends = append(c.ends, int32(len(c.long)))
	}
}

func (c *modelChecker) satisfiesFiled(model cnf.Model) bool {
	holds, i := c.holds, 0
	for values := range slices.Chunk(model[:len(c.partners)/2], 32) {
		var word uint64
		for _, value := range slices.Backward(values) {
			word = word<<2 | slotBits(value)
		}
		holds[i] = word
		i++
	}
	var missing uint64
	for i, word := range holds {
		for word &= c.hasPartners[i]; word != 0; word &= word - 1 {
			for _, w := range c.partners[64*i+bits.TrailingZeros64(word)] {
				missing |= w.Bits &^ holds[w.Index]
			}
		}
	}
	start := int32(0)
	for _, end := range c.ends {
		var holding uint64
		for _, w := range c.long[start:end] {
			holding |= w.Bits & holds[w.Index]
		}
		if start = end; holding == 0 {
			return false
		}
	}
	return missing == 0
}

// slotBits compiles to no branch, since a value is a coin toss to the processor.
func slotBits(value bool) uint64 {
	var one uint64
	if value {
		one = 1
	}
	return 2 - one
}
