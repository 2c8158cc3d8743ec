package dimacs

import (
	"math/bits"

	"github.com/cdcl/cdcl/encode/cnf"
)

// XOR is an "x" line, which says that an odd number of its literals hold.
type XOR struct {
	Lits []cnf.Lit
	// Number is its place among the file's clauses and XORs, from 1.
	Number, Line int
	// Start and End delimit its clauses in [Instance.CNF].
	Start, End int
}

// Holds reports whether m satisfies x.
func (x XOR) Holds(m cnf.Model) bool {
	odd := false
	for _, l := range x.Lits {
		odd = odd != m.Value(l)
	}
	return odd
}

// xorWidth is the most literals that are written out directly, in 2^(n-1) clauses.
const xorWidth = 4

// encode cuts x into a chain of short XORs. Each helper is the parity of the
// literals before it, so the number of models stays the same.
func (x *XOR) encode(f *cnf.Formula) {
	x.Start = f.NumClauses()
	link := make([]cnf.Lit, 0, xorWidth)
	for i, l := range x.Lits {
		if len(link) == xorWidth-1 && i < len(x.Lits)-1 {
			parity := cnf.Lit(f.NumVars() + 1)
			addOdd(f, append(link, -parity))
			link = append(link[:0], parity)
		}
		link = append(link, l)
	}
	addOdd(f, link)
	x.End = f.NumClauses()
}

// addOdd forbids each assignment in which an even number of lits hold.
func addOdd(f *cnf.Formula, lits []cnf.Lit) {
	var clause [xorWidth]cnf.Lit
	for holding := range uint(1) << len(lits) {
		if bits.OnesCount(holding)%2 == 1 {
			continue
		}
		for i, l := range lits {
			if clause[i] = l; holding>>i&1 == 1 {
				clause[i] = -l
			}
		}
		f.Add(clause[:len(lits)]...)
	}
}
