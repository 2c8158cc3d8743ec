package check

import (
	"fmt"
	"strings"

	"github.com/cdcl/cdcl/encode/cnf"
)

// lit indexes tables: twice a variable's dense number, plus one if negated.
// Zero is no literal.
type lit uint32

func (l lit) not() lit { return l ^ 1 }

// numbering gives variables dense numbers, so that tables grow with the number
// of variables in use and not with the largest one that a file names.
type numbering struct {
	direct  cnf.Var // variables up to this one keep their number
	dense   map[cnf.Var]lit
	sparse  []cnf.Var // the inverse of dense
	inInput []bool    // by lit; all false between calls
	clause  []lit
}

func newNumbering(f *cnf.Formula) *numbering {
	direct := min(f.NumVars(), f.NumLits())
	return &numbering{direct: cnf.Var(direct), dense: map[cnf.Var]lit{}, inInput: make([]bool, 2*direct+2)}
}

// size returns the length of a table indexed by lit.
func (n *numbering) size() int { return len(n.inInput) }

func (n *numbering) internal(l cnf.Lit) lit {
	v, sign := l.Var(), lit(uint32(l)>>31)
	if v <= n.direct {
		return lit(v)<<1 | sign
	}
	positive, known := n.dense[v]
	if !known {
		positive = lit(n.size())
		n.dense[v] = positive
		n.sparse = append(n.sparse, v)
		n.inInput = append(n.inInput, false, false)
	}
	return positive | sign
}

func (n *numbering) external(l lit) cnf.Lit {
	v := cnf.Var(l >> 1)
	if v > n.direct {
		v = n.sparse[v-n.direct-1]
	}
	return v.Lit(l&1 == 0)
}

// convert returns the clause in order but without repeats, valid until the next call.
func (n *numbering) convert(clause []cnf.Lit) []lit {
	n.clause = n.clause[:0]
	for _, external := range clause {
		if l := n.internal(external); !n.inInput[l] {
			n.inInput[l] = true
			n.clause = append(n.clause, l)
		}
	}
	for _, l := range n.clause {
		n.inInput[l] = false
	}
	return n.clause
}

// describe names a clause in a message.
func (n *numbering) describe(clause []lit) string {
	const shown = 12
	if len(clause) == 0 {
		return "the empty clause"
	}
	var words []string
	for _, l := range clause[:min(len(clause), shown)] {
		words = append(words, fmt.Sprint(n.external(l)))
	}
	if len(clause) > shown {
		words = append(words, "…")
	}
	return "clause (" + strings.Join(words, " ") + ")"
}

// extend pads a table with zero values to the given length.
func extend[T any](table []T, length int) []T {
	if length <= len(table) {
		return table
	}
	return append(table, make([]T, length-len(table))...)
}

// fingerprint identifies a set of literals. It only finds the clause that a
// deletion means, so a collision could refuse a right proof but never pass a wrong one.
func fingerprint(clause []lit) uint64 {
	var sum uint64
	for _, l := range clause {
		h := uint64(l) * 0x9e3779b97f4a7c15
		h = (h ^ h>>32) * 0xd6e8feb86659fd93
		sum += h ^ h>>29
	}
	return sum
}
