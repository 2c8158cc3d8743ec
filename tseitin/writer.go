package tseitin

import (
	"slices"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
)

// maxGuard is the longest clause that is multiplied into a conjunction to save
// a helper, as in "a & b -> c & d". It bounds how much the CNF can grow that way.
const maxGuard = 4

// writer turns a graph into clauses from the top down. It keeps lists of work
// in place of recursion.
type writer struct {
	b     *encode.Builder
	g     *graph
	exact bool // each helper is defined in both directions

	lits      []cnf.Lit // for each gate, its literal, once it has one
	promised  []bool    // for each edge, whether its literal is going to imply it
	undefined []edge    // the promised edges whose clauses are still to come
	duties    []duty

	stack, parts []edge // reused by flatten
	clause       []cnf.Lit
}

// duty is a part of the formula that must hold unless a literal of the guard does.
type duty struct {
	guard []cnf.Lit
	edge  edge
}

func newWriter(b *encode.Builder, g *graph, variables []cnf.Lit, exact bool) *writer {
	w := &writer{b: b, g: g, exact: exact, lits: make([]cnf.Lit, len(g.gates)), promised: make([]bool, 2*len(g.gates))}
	copy(w.lits[1:], variables)
	return w
}

func (w *writer) kind(e edge) gateKind { return w.g.gates[e.gate()].kind }

// sufficient returns a literal that implies e, and can be true whenever e is.
func (w *writer) sufficient(e edge) cnf.Lit {
	if w.kind(e) != leafGate {
		if w.lits[e.gate()] == 0 {
			w.lits[e.gate()] = w.b.Helper()
		}
		w.promise(e)
		if w.exact {
			w.promise(e.not())
		}
	}
	if e.isNegated() {
		return -w.lits[e.gate()]
	}
	return w.lits[e.gate()]
}

// equivalent returns a literal that holds exactly when e does.
func (w *writer) equivalent(e edge) cnf.Lit {
	w.sufficient(e.not())
	return w.sufficient(e)
}

func (w *writer) promise(e edge) {
	if !w.promised[e] {
		w.promised[e], w.undefined = true, append(w.undefined, e)
	}
}

// require makes e hold, with as few helpers as it can.
func (w *writer) require(e edge) {
	w.duties = append(w.duties, duty{edge: e})
	for len(w.duties) > 0 && w.b.Err() == nil {
		d := w.duties[len(w.duties)-1]
		w.duties = w.duties[:len(w.duties)-1]
		switch gate := w.g.gates[d.edge.gate()]; {
		case d.edge == always:
		case d.edge == never:
			w.b.Clause(d.guard...)
		case gate.kind == andGate && !d.edge.isNegated():
			w.duties = append(w.duties, duty{d.guard, gate.y}, duty{d.guard, gate.x})
		case gate.kind == andGate || gate.kind == leafGate:
			w.requireClause(d)
		case gate.kind == xorGate && d.guard == nil && w.kind(gate.x) == leafGate && w.kind(gate.y) == andGate:
			// The variable of "c <-> a & b" does the work of a helper.
			x, y := w.sufficient(gate.x), gate.y^(d.edge&1)
			w.duties = append(w.duties, duty{[]cnf.Lit{x}, y}, duty{[]cnf.Lit{-x}, y.not()})
		default:
			w.write(d.guard, d.edge)
		}
	}
}

// requireClause writes a disjunction as one clause. If only one of its parts is
// more than a variable, the others become that part's guard.
func (w *writer) requireClause(d duty) {
	parts := w.flatten(d.edge.not(), andGate, true)
	compound := slices.IndexFunc(parts, w.isCompound)
	guarded := compound >= 0 && len(d.guard)+len(parts)-1 <= maxGuard && !slices.ContainsFunc(parts[compound+1:], w.isCompound)
	w.clause = append(w.clause[:0], d.guard...)
	for i, part := range parts {
		if !guarded || i != compound {
			w.clause = append(w.clause, w.sufficient(part.not()))
		}
	}
	if guarded {
		w.duties = append(w.duties, duty{slices.Clone(w.clause), parts[compound].not()})
	} else {
		w.b.Clause(w.clause...)
	}
}

func (w *writer) isCompound(e edge) bool { return w.kind(e) != leafGate }

// flatten returns the inputs of a tree of gates of one kind; they are valid until
// the next call. It stops at a gate that others read too, unless throughShared
// is set. Even then the work is bounded, by the length of the formula's text.
func (w *writer) flatten(root edge, kind gateKind, throughShared bool) []edge {
	w.stack, w.parts = append(w.stack[:0], root), w.parts[:0]
	for len(w.stack) > 0 {
		e := w.stack[len(w.stack)-1]
		w.stack = w.stack[:len(w.stack)-1]
		gate := w.g.gates[e.gate()]
		if gate.kind == kind && !e.isNegated() && (throughShared || e == root || w.g.readers[e.gate()] == 1) {
			w.stack = append(w.stack, gate.y, gate.x)
		} else {
			w.parts = append(w.parts, e)
		}
	}
	return w.parts
}

// defineHelpers keeps every promise, and those that are made on the way.
func (w *writer) defineHelpers() {
	for i := 0; i < len(w.undefined) && w.b.Err() == nil; i++ {
		e := w.undefined[i]
		helper := w.sufficient(e)
		// One circuit serves both directions of an exact parity or count.
		switch kind := w.kind(e); {
		case !w.exact || kind == andGate || kind == iteGate:
			w.write([]cnf.Lit{-helper}, e)
		case e.isNegated():
		case kind == xorGate:
			w.b.Require(encode.Xor(append(w.parityInputs(e), -helper)...))
		default:
			w.b.Require(encode.Xor(-helper, w.b.Reify(w.counting(e))))
		}
	}
}

// write makes a gate hold unless its guard does, with a literal for each input.
func (w *writer) write(guard []cnf.Lit, e edge) {
	clause := func(lits ...cnf.Lit) {
		w.clause = append(append(w.clause[:0], guard...), lits...)
		w.b.Clause(w.clause...)
	}
	switch gate := w.g.gates[e.gate()]; {
	case gate.kind == iteGate:
		condition := w.equivalent(gate.x)
		clause(-condition, w.sufficient(gate.y^(e&1)))
		clause(condition, w.sufficient(gate.z^(e&1)))
	case gate.kind == xorGate:
		w.requireUnless(guard, e, encode.Xor(w.parityInputs(e)...))
	case gate.kind == countGate:
		w.requireUnless(guard, e, w.counting(e))
	case e.isNegated():
		w.clause = append(w.clause[:0], guard...)
		for _, part := range w.flatten(e.not(), andGate, false) {
			w.clause = append(w.clause, w.sufficient(part.not()))
		}
		w.b.Clause(w.clause...)
	default:
		for _, part := range w.flatten(e, andGate, false) {
			clause(w.sufficient(part))
		}
	}
}

// requireUnless requires c, which is the gate of e, with the sign of e.
func (w *writer) requireUnless(guard []cnf.Lit, e edge, c encode.Constraint) {
	if e.isNegated() {
		c = encode.Not(c)
	}
	choices := append(make([]encode.Constraint, 0, len(guard)+1), c)
	for _, l := range guard {
		choices = append(choices, encode.Is(l))
	}
	w.b.Require(encode.Any(choices...))
}

func (w *writer) parityInputs(e edge) []cnf.Lit {
	parts := w.flatten(e.plain(), xorGate, false)
	lits := make([]cnf.Lit, len(parts), len(parts)+1)
	for i, part := range parts {
		lits[i] = w.equivalent(part)
	}
	return lits
}

func (w *writer) counting(e edge) encode.Constraint {
	c := w.g.counts[w.g.gates[e.gate()].x]
	lits := make([]cnf.Lit, len(c.inputs))
	for i, input := range c.inputs {
		lits[i] = w.equivalent(input)
	}
	switch c.low {
	case c.high:
		return encode.Exactly(c.low, lits...)
	case 0:
		return encode.AtMost(c.high, lits...)
	default:
		return encode.AtLeast(c.low, lits...)
	}
}
