// Package notation writes literals and clauses in the user's names.
package notation

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/cdcl/cdcl/encode/cnf"
)

// EmptyClause is how the clause without literals is written.
const EmptyClause = "□"

// Names returns what a variable means to the user, or "" for a helper. If it is
// nil, variables go by their numbers.
type Names func(cnf.Var) string

// IsHelper reports whether the user has no name for v.
func (n Names) IsHelper(v cnf.Var) bool { return n != nil && n(v) == "" }

// Var names a variable. A helper is its number in the CNF after a '#', which
// starts a comment in the input languages and so is in no user's name.
func (n Names) Var(v cnf.Var) string {
	if n == nil {
		return strconv.Itoa(int(v))
	}
	name := n(v)
	if name == "" {
		return "#" + strconv.Itoa(int(v))
	}
	if strings.ContainsAny(name, "∨¬"+EmptyClause) || strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}

// Lit names a literal: A, ¬A, or ¬(x=3) where the sign's reach would be in doubt.
func (n Names) Lit(l cnf.Lit) string {
	name := n.Var(l.Var())
	switch {
	case l > 0:
		return name
	case strings.ContainsAny(name, " =<>≤≥"):
		return "¬(" + name + ")"
	default:
		return "¬" + name
	}
}

// Clause names a clause, as in ¬A∨B.
func (n Names) Clause(clause []cnf.Lit) string {
	if len(clause) == 0 {
		return EmptyClause
	}
	words := make([]string, len(clause))
	for i, l := range clause {
		words[i] = n.Lit(l)
	}
	return strings.Join(words, "∨")
}
