package tseitin

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// ParseClauses reads a clause a line, such as "A∨¬B∨12", in the spellings of a
// formula. Numbers are names here, and "false" alone is the empty clause. The
// clauses are kept as they are written, each in a group called "3: A∨B" for the third.
//
// A bad line is a [*syntax.Error]. It ends the reading, unless skip is not nil:
// then skip is told, and the line is left out.
func ParseClauses(ctx context.Context, text string, skip func(*syntax.Error)) (*encode.Problem, error) {
	r := clauseReader{b: encode.NewBuilder(ctx, encode.Options{}), variables: map[string]cnf.Lit{}}
	offset, lineNumber := 0, 0
	for line := range strings.Lines(text) {
		err := r.read(ctx, line)
		if bad, ok := errors.AsType[*syntax.Error](err); ok {
			bad.Offset, bad.Line = bad.Offset+offset, bad.Line+lineNumber
			if skip != nil {
				skip(bad)
				err = nil
			}
		}
		if err != nil {
			return nil, err
		}
		offset, lineNumber = offset+len(line), lineNumber+1
	}
	// The CNF is the input, so checking a model against it leaves nothing to check.
	return r.b.Problem()
}

type clauseReader struct {
	b         *encode.Builder
	variables map[string]cnf.Lit
	count     int
	leaves    []leaf
	clause    []cnf.Lit
}

// leaf is a name or constant of a clause.
type leaf struct {
	node    syntax.Node
	negated bool
}

func (r *clauseReader) read(ctx context.Context, line string) error {
	code, _, _ := strings.Cut(line, "#")
	if strings.TrimSpace(code) == "" {
		return nil
	}
	tree, err := syntax.Parse(ctx, code, syntax.Formula)
	if err != nil {
		return err
	}
	// The whole line is checked first, so that one that is skipped declares no variable.
	if err := r.findLeaves(tree); err != nil {
		return err
	}
	r.clause = r.clause[:0]
	for _, l := range r.leaves {
		switch op := tree.Op(l.node); {
		case op == syntax.Name || op == syntax.Number:
			r.clause = append(r.clause, r.variable(tree.Text(l.node)).Var().Lit(!l.negated))
		case (op == syntax.True) != l.negated:
			r.clause = append(r.clause, r.b.Reify(encode.All()))
		}
	}
	r.count++
	r.b.Group(strconv.Itoa(r.count) + ": " + strings.TrimSpace(code))
	r.b.Clause(r.clause...)
	return r.b.Err()
}

// findLeaves relies on the order of nodes: a negation follows its operand directly.
func (r *clauseReader) findLeaves(tree *syntax.Tree) error {
	r.leaves = r.leaves[:0]
	isLiteral := false // of the node before
	for n := range tree.Root() + 1 {
		switch op := tree.Op(n); {
		case op == syntax.Name || op == syntax.Number || op == syntax.True || op == syntax.False:
			r.leaves, isLiteral = append(r.leaves, leaf{node: n}), true
		case op == syntax.Not && isLiteral:
			last := &r.leaves[len(r.leaves)-1]
			last.negated = !last.negated
		case op == syntax.Or:
			isLiteral = false
		case op != syntax.Group:
			return tree.Errorf(n, `not a clause: a line is names, each perhaps negated, joined by "∨" or "|"`)
		}
	}
	return nil
}

func (r *clauseReader) variable(name string) cnf.Lit {
	l, known := r.variables[name]
	if !known {
		l = r.b.Bool(name)
		r.variables[name] = l
	}
	return l
}
