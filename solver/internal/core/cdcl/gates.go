package cdcl

import (
	"math/bits"
	"slices"
)

// A gate is a group of clauses that defines one variable in terms of others.
type gate struct {
	kind    gateKind
	out     lit
	in      []lit
	clauses []ref
}

type gateKind uint8

const (
	andGate gateKind = iota // out = in[0] ∧ in[1] ∧ …
	xorGate                 // out = in[0] ⊕ in[1] ⊕ …
	iteGate                 // out = in[1] if in[0], else in[2]
)

const (
	maxXORSize = 5 // the variables of an XOR, with its output
	// maxPairings bounds the quadratic search for XOR and if-then-else gates.
	maxPairings = 1 << 14
)

// gateFinder reads gates off occurrence lists. It is the one matcher of gates:
// elimination, congruence closure and the analysis of a formula all use it.
type gateFinder struct {
	*Solver
	found    gate
	binaryOf []ref // by literal: the binary clause that joins it to the output
	halves   []halfITE
}

// halfITE is two ternary clauses which say: if cond, then the output equals then.
type halfITE struct {
	cond, then lit
	clauses    [2]ref
}

func (s *Solver) newGateFinder() *gateFinder {
	return &gateFinder{Solver: s, binaryOf: make([]ref, 2*s.numVars())}
}

// each calls yield, until it returns false, with every gate that defines v.
// The gate is valid until the next is found. Yield must not add clauses.
func (f *gateFinder) each(v variable, yield func(*gate) bool) {
	out := v.lit()
	f.flush(out)
	f.flush(out.not())
	if !f.eachAND(out, yield) || !f.eachAND(out.not(), yield) {
		return
	}
	pos, neg := len(f.watches.longs(out)), len(f.watches.longs(out.not()))
	if pos >= 2 && neg >= 2 && pos <= maxPairings/neg {
		f.ticks += int64(pos * neg / watchesPerTick)
		_ = f.eachXOR(out, yield) && f.eachITE(out, yield)
	}
}

func (f *gateFinder) begin(kind gateKind, out lit) *gate {
	f.found = gate{kind, out, f.found.in[:0], f.found.clauses[:0]}
	return &f.found
}

// eachAND finds a clause out ∨ ¬a ∨ ¬b ∨ … with the binary clauses ¬out ∨ a, ¬out ∨ b, ….
func (f *gateFinder) eachAND(out lit, yield func(*gate) bool) bool {
	binaries := f.watches.binaries(out.not())
	if len(binaries) == 0 {
		return true
	}
	allowed := signature([]lit{out})
	for _, w := range binaries {
		f.binaryOf[w.blocker] = w.clause
		allowed |= signature([]lit{w.blocker})
	}
	more := true
	for _, w := range f.watches.binaries(out) {
		more = more && (f.binaryOf[w.blocker.not()] == noRef || !f.matchAND(out, w.clause) || yield(&f.found))
	}
	for _, w := range f.watches.longs(out) {
		more = more && (w.blocker&^allowed != 0 || !f.matchAND(out, w.clause) || yield(&f.found))
	}
	for _, w := range binaries {
		f.binaryOf[w.blocker] = noRef
	}
	return more
}

func (f *gateFinder) matchAND(out lit, base ref) bool {
	f.ticks++
	g := f.begin(andGate, out)
	g.clauses = append(g.clauses, base)
	for _, l := range f.arena.lits(base) {
		if l == out {
			continue
		}
		if f.binaryOf[l.not()] == noRef {
			return false
		}
		g.in, g.clauses = append(g.in, l.not()), append(g.clauses, f.binaryOf[l.not()])
	}
	return true
}

// eachXOR finds all the clauses over some variables that differ from one of
// them in an even number of signs.
func (f *gateFinder) eachXOR(out lit, yield func(*gate) bool) bool {
	bases := f.watches.longs(out)
	for i, w := range bases {
		// Starting from the first of its clauses finds each gate once.
		if bits.OnesCount32(uint32(w.blocker)) <= maxXORSize && f.matchXOR(out, w, bases[i+1:]) && !yield(&f.found) {
			return false
		}
	}
	return true
}

func (f *gateFinder) matchXOR(out lit, base watch, later []watch) bool {
	g := f.begin(xorGate, out.not())
	g.clauses = append(g.clauses, base.clause)
	patterns := uint32(1) // a bit for each set of flipped signs that was seen
	for _, list := range [2][]watch{later, f.watches.longs(out.not())} {
		for _, w := range list {
			if w.blocker != base.blocker {
				continue
			}
			if flips, ok := f.flippedSigns(base.clause, w.clause); ok && bits.OnesCount(flips)%2 == 0 && patterns>>flips&1 == 0 {
				patterns |= 1 << flips
				g.clauses = append(g.clauses, w.clause)
			}
		}
		if len(g.clauses) == 1 {
			return false
		}
	}
	// The clauses forbid all literals being false, and so every even number being true.
	g.in = appendExcept(g.in, f.arena.lits(base.clause), out)
	return len(g.clauses) == 1<<len(g.in)
}

// flippedSigns reports whether two short clauses have the same variables, and
// which of the first one's literals the second negates.
func (f *gateFinder) flippedSigns(first, second ref) (flips uint, ok bool) {
	f.ticks++
	a, b := f.arena.lits(first), f.arena.lits(second)
	if len(a) != len(b) || len(a) > maxXORSize {
		return 0, false
	}
	for i, l := range a {
		if slices.Contains(b, l.not()) {
			flips |= 1 << i
		} else if !slices.Contains(b, l) {
			return 0, false
		}
	}
	return flips, true
}

// eachITE finds two halves with opposite conditions.
func (f *gateFinder) eachITE(out lit, yield func(*gate) bool) bool {
	f.findHalves(out)
	for i, first := range f.halves {
		for _, second := range f.halves[:i] {
			if first.cond != second.cond.not() || first.then.variable() == second.then.variable() {
				continue
			}
			g := f.begin(iteGate, out)
			g.in = append(g.in, first.cond, first.then, second.then)
			g.clauses = append(append(g.clauses, first.clauses[:]...), second.clauses[:]...)
			if !yield(g) {
				return false
			}
		}
	}
	return true
}

// findHalves pairs ¬cond ∨ ¬then ∨ out with ¬cond ∨ then ∨ ¬out.
func (f *gateFinder) findHalves(out lit) {
	const maxHalves = 64
	f.halves = f.halves[:0]
	for _, pos := range f.watches.longs(out) {
		if bits.OnesCount32(uint32(pos.blocker)) > 3 {
			continue
		}
		for _, neg := range f.watches.longs(out.not()) {
			if neg.blocker != pos.blocker || f.arena.size(pos.clause) != 3 || len(f.halves) == maxHalves {
				continue
			}
			flips, ok := f.flippedSigns(pos.clause, neg.clause)
			if !ok || bits.OnesCount(flips) != 2 {
				continue
			}
			half := halfITE{clauses: [2]ref{pos.clause, neg.clause}}
			for i, l := range f.arena.lits(pos.clause) {
				if flips>>i&1 == 0 {
					half.cond = l.not()
				} else if l != out {
					half.then = l.not()
				}
			}
			f.halves = append(f.halves, half)
		}
	}
}
