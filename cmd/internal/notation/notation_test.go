package notation_test

import (
	"testing"

	"github.com/cdcl/cdcl/cmd/internal/notation"
	"github.com/cdcl/cdcl/encode/cnf"
)

func TestClause(t *testing.T) {
	named := notation.Names(func(v cnf.Var) string { return []string{"A", "x=3", "", "a∨b", "\x1b[2J"}[v-1] })
	for _, c := range []struct {
		names  notation.Names
		clause []cnf.Lit
		want   string
	}{
		{nil, []cnf.Lit{1, -20}, "1∨¬20"},
		{named, nil, "□"},
		{named, []cnf.Lit{-1, 2, -2, -3}, "¬A∨x=3∨¬(x=3)∨¬#3"},
		{named, []cnf.Lit{4, 5}, `"a∨b"∨"\x1b[2J"`},
	} {
		if got := c.names.Clause(c.clause); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
