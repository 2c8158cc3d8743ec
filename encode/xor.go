package encode

import (
	"math/bits"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// xorWidth is the most literals of a parity that is written out in full, as
// half of all the clauses over them. A longer one is cut into pieces.
const xorWidth = 4

// Xor says that an odd number of the literals hold. Xor() is false.
func Xor(lits ...cnf.Lit) Constraint { return xor(lits) }

type xor []cnf.Lit

func (x xor) post(b *Builder, unless []cnf.Lit, want bool) {
	if b.owns(x) {
		b.writeParity(unless, b.shorten(x, xorWidth), want)
	}
}

func (x xor) define(b *Builder) cnf.Lit {
	if !b.owns(x) || len(x) == 0 {
		return no
	}
	return b.parity(b.shorten(x, xorWidth-1))
}

func (x xor) isLiteral() bool { return len(x) < 2 }

// shorten returns at most width literals with the same parity. The pieces form
// a balanced tree.
func (b *Builder) shorten(lits []cnf.Lit, width int) []cnf.Lit {
	lits = slices.Clip(lits)
	for len(lits) > width && b.err == nil {
		lits = append(lits[xorWidth-1:], b.parity(lits[:xorWidth-1]))
	}
	return lits[:min(len(lits), width)]
}

// parity returns a literal that holds exactly when an odd number of a few do.
func (b *Builder) parity(lits []cnf.Lit) cnf.Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	var all [xorWidth]cnf.Lit
	odd := b.Helper()
	b.writeParity(nil, append(append(all[:0], lits...), odd), false)
	return odd
}

// writeParity forbids each assignment of the wrong parity with a clause.
func (b *Builder) writeParity(unless, lits []cnf.Lit, odd bool) {
	var clause [xorWidth]cnf.Lit
	for set := range uint(1) << len(lits) {
		if (bits.OnesCount(set)%2 == 1) == odd {
			continue
		}
		for i, l := range lits {
			clause[i] = signed(l, set>>i&1 == 0)
		}
		b.addUnless(unless, clause[:len(lits)]...)
	}
}
