package part

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
	"github.com/cdcl/cdcl/solver/proof"
)

// Joined undoes the cutting of long clauses into short ones, which hides both
// pigeons and symmetries. A link is a variable that occurs once in each polarity,
// in clauses of three or more literals; each tree of linked clauses becomes
// their resolvent. It reports false if links are too few to shape the formula.
// The index is the propagator of p.F, which must be clean and have no unit clause.
func (p Part) Joined(index *occur.Propagator) (Part, bool) {
	const minLinkShare = 20 // one variable in this many
	var links []cnf.Lit
	for v := cnf.Lit(1); int(v) <= p.F.NumVars(); v++ {
		if isLinkEnd(index, v) && isLinkEnd(index, -v) {
			links = append(links, v)
		}
	}
	if len(links) == 0 || len(links) < p.F.NumVars()/minLinkShare {
		return p, false
	}
	t := newTrees(index, links)
	joined, roots := t.resolvents()
	derive := func() []proof.ID { return t.prove(p.Proof, joined, roots) }
	return Part{F: joined, Proof: Translate(p.Proof, SameNames(p.F.NumVars()), derive), lift: p.then(t.setLinks)}, true
}

func isLinkEnd(index *occur.Propagator, l cnf.Lit) bool {
	clauses := index.Occurrences(l)
	return len(clauses) == 1 && len(index.F.Clause(int(clauses[0]))) > 2
}

// trees is a forest whose nodes are clauses and whose edges are links.
type trees struct {
	ctx  context.Context
	f    *cnf.Formula
	sets occur.Sets
	// across holds, by slot of a link's literal, 1 + the clause of its negation.
	across []int32
}

func newTrees(index *occur.Propagator, links []cnf.Lit) *trees {
	t := &trees{ctx: index.Context(), f: index.F, sets: occur.NewSets(index.F.NumClauses()), across: make([]int32, occur.Slots(index.F))}
	for i, v := range links {
		halt.Every(t.ctx, i)
		a, b := int(index.Occurrences(v)[0]), int(index.Occurrences(-v)[0])
		if t.sets.Union(a, b) {
			t.across[unit.Slot(v)], t.across[unit.Slot(-v)] = int32(b+1), int32(a+1)
		}
	}
	return t
}

func (t *trees) isLink(l cnf.Lit) bool { return t.across[unit.Slot(l)] != 0 }

// A visit is a clause with its link towards the root of a walk, which is 0 at the root.
type visit struct {
	clause int
	up     cnf.Lit
}

// walk lists the clauses of root's tree, parents first.
func (t *trees) walk(root int, order []visit) []visit {
	order = append(order[:0], visit{clause: root})
	for next := 0; next < len(order); next++ {
		at := order[next]
		for _, l := range t.f.Clause(at.clause) {
			if t.isLink(l) && l != at.up {
				order = append(order, visit{int(t.across[unit.Slot(l)]) - 1, -l})
			}
		}
	}
	return order
}

// resolvents returns a clause for each tree but the tautologies, and its root.
func (t *trees) resolvents() (*cnf.Formula, []int32) {
	joined := new(cnf.Formula)
	joined.Declare(t.f.NumVars())
	joined.Grow(t.f.NumClauses(), t.f.NumLits())
	var (
		roots   []int32
		order   []visit
		lits    []cnf.Lit
		cleaner occur.Cleaner
	)
	for root := range t.f.NumClauses() {
		if halt.Every(t.ctx, root); t.sets.Find(root) != root {
			continue
		}
		order, lits = t.walk(root, order), lits[:0]
		for _, at := range order {
			lits = append(lits, t.f.Clause(at.clause)...)
		}
		if clause, live := cleaner.Clean(slices.DeleteFunc(lits, t.isLink), nil); live {
			joined.Add(clause...)
			roots = append(roots, int32(root))
		}
	}
	return joined, roots
}

// prove derives each resolvent: with it false, the links propagate from the leaves up.
func (t *trees) prove(sink proof.Sink, joined *cnf.Formula, roots []int32) []proof.ID {
	ids := make([]proof.ID, len(roots))
	var order []visit
	for i, root := range roots {
		ids[i] = proof.ID(root + 1)
		if order = t.walk(int(root), order); len(order) > 1 {
			var hints []proof.ID
			for _, at := range slices.Backward(order) {
				hints = append(hints, proof.ID(at.clause+1))
			}
			ids[i] = sink.Add(joined.Clause(i), hints)
		}
	}
	return ids
}

// setLinks points the links of each tree at a clause that holds without them.
func (t *trees) setLinks(m cnf.Model) cnf.Model {
	done := make([]bool, t.f.NumClauses())
	var order []visit
	for i, clause := range t.f.Clauses() {
		if done[i] || !slices.ContainsFunc(clause, func(l cnf.Lit) bool { return !t.isLink(l) && m.Value(l) }) {
			continue
		}
		order = t.walk(i, order)
		for _, at := range order[1:] {
			done[at.clause] = true
			m[at.up.Var()] = at.up > 0
		}
	}
	return m
}
