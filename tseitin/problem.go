package tseitin

import (
	"context"
	"errors"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// nodesPerPoll is how many nodes are folded between looks at the context.
const nodesPerPoll = 1 << 16

// Problem returns f as CNF, whose first variables are those of [Formula.Names].
// Each conjunct at the top is a group, named by its text. One that is already a
// clause gets no helper, so a Horn formula stays Horn.
//
// With opts.DefineHelpers this is Tseitin's transformation, in which each helper
// equals its part of the formula, and the CNF has as many models as f. Without
// it, it is Plaisted and Greenbaum's, which writes only the half of each
// definition that is needed. Both have the same models over the names.
func (f *Formula) Problem(ctx context.Context, opts encode.Options) (*encode.Problem, error) {
	g := newGraph(len(f.names))
	conjuncts, err := f.conjuncts(ctx, g)
	if err != nil {
		return nil, err
	}
	b := encode.NewBuilder(ctx, opts)
	w := newWriter(b, g, b.Bools(len(f.names), func(i int) string { return f.names[i] }), opts.DefineHelpers)
	for _, c := range conjuncts {
		b.Group(c.name)
		w.require(c.edge)
	}
	b.EndGroup()
	w.defineHelpers()
	p, err := b.Problem()
	if err != nil {
		return nil, err
	}
	decode := p.Decode
	p.Decode = func(m cnf.Model) (encode.Answer, error) {
		if !f.Eval(func(i int) bool { return m.Value(cnf.Lit(i + 1)) }) {
			return encode.Answer{}, errors.New("the model does not satisfy the formula as it was written")
		}
		return decode(m)
	}
	return p, nil
}

type conjunct struct {
	name string
	edge edge
}

// conjuncts folds f into the graph. The conjunction at the top gets no gates,
// so that its parts stay apart.
func (f *Formula) conjuncts(ctx context.Context, g *graph) ([]conjunct, error) {
	if len(f.operands) == 1 && !f.negated {
		return f.operands[0].fold(ctx, g, true)
	}
	whole := conjunct{"the formulas differ", never}
	if len(f.operands) == 1 {
		whole.name = "the formula is false"
	}
	if f.negated {
		whole.edge = always
	}
	for _, o := range f.operands {
		parts, err := o.fold(ctx, g, false)
		if err != nil {
			return nil, err
		}
		whole.edge = g.xor(whole.edge, parts[0].edge)
	}
	return []conjunct{whole}, nil
}

// fold returns the conjuncts of o if split is set, and otherwise o as one.
func (o operand) fold(ctx context.Context, g *graph, split bool) ([]conjunct, error) {
	root := o.tree.Root()
	onTop := make([]bool, root+1) // only conjunctions and parentheses lie above it
	onTop[root] = true
	joins := func(n syntax.Node) bool {
		return split && onTop[n] && (o.tree.Op(n) == syntax.And || o.tree.Op(n) == syntax.Group)
	}
	for n := root; n >= 0; n-- {
		for _, arg := range o.tree.Args(n) {
			onTop[arg] = joins(n)
		}
	}
	var conjuncts []conjunct
	edges := make([]edge, root+1)
	for n := range root + 1 {
		if n%nodesPerPoll == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if o.detail[n] == ignored || joins(n) {
			continue
		}
		if edges[n] = g.fold(o, n, edges); onTop[n] {
			conjuncts = append(conjuncts, conjunct{oneLine(o.tree.Text(n)), edges[n]})
		}
	}
	return conjuncts, nil
}

// oneLine joins the lines of a formula, without their comments.
func oneLine(text string) string {
	if !strings.Contains(text, "\n") {
		return text
	}
	var words []string
	for line := range strings.Lines(text) {
		code, _, _ := strings.Cut(line, "#")
		words = append(words, strings.Fields(code)...)
	}
	return strings.Join(words, " ")
}
