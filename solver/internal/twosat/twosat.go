// Package twosat decides formulas of at most two literals a clause in linear
// time, by the strongly connected components of the implication graph (Aspvall,
// Plass and Tarjan).
package twosat

import (
	"math"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/occur"
	"github.com/cdcl/cdcl/solver/internal/unit"
	"github.com/cdcl/cdcl/solver/proof"
)

// Solve returns a model of f, or nil after writing a refutation to the sink, if
// there is one. No clause but a tautology may have more than two distinct literals.
func Solve(f *cnf.Formula, sink proof.Sink) cnf.Model {
	var witness cnf.Lit
	if g, ok := newGraph(f); ok {
		if witness = g.search(); witness == 0 {
			return g.model()
		}
	}
	if sink != nil {
		refute(f, witness, sink)
	}
	return nil
}

// refute proves f unsatisfiable, given that it holds the empty clause or that
// the witness and its negation imply each other.
func refute(f *cnf.Formula, witness cnf.Lit, sink proof.Sink) {
	p := occur.New(f)
	if p.Conflict != occur.None {
		p.Prove(sink, nil)
		return
	}
	root := len(p.Trail)
	p.Assume(witness)
	fact := p.Prove(sink, []cnf.Lit{-witness})
	p.Undo(root)
	p.Assume(-witness)
	p.Prove(sink, nil, fact)
}

// A node is a literal, numbered by [unit.Slot]. All that the search needs of a
// variable shares one cache line, and so does a literal's first successor.
type node struct {
	// rank is 0 until the node is reached, then the lowest preorder number that
	// it is known to reach, and isTrue or isFalse once its variable is settled.
	rank uint32
	// first is a successor or 0, and more leads to the others in graph.edges.
	first, more uint32
}

const (
	isTrue  = math.MaxUint32
	isFalse = math.MaxUint32 - 1
)

type edge struct{ to, next uint32 }

// A frame is a node on the search path, with the successors still to visit.
type frame struct {
	node, preorder uint32
	waiting        uint32 // the length of graph.waiting when the node was entered
	todo           edge
}

type graph struct {
	nodes   []node
	edges   []edge // edges[0] is the zero edge, which ends every list
	path    []frame
	waiting []uint32 // nodes that were left before their component's root
	reached uint32
}

// newGraph returns the implication graph, or false if f has an empty clause.
func newGraph(f *cnf.Formula) (*graph, bool) {
	g := &graph{nodes: make([]node, occur.Slots(f)), edges: make([]edge, 1, 2*f.NumClauses()+1)}
	var cleaner occur.Cleaner
	for _, clause := range f.Clauses() {
		if len(clause) > 2 {
			if clause, _ = cleaner.Clean(clause, nil); clause == nil {
				continue
			}
		}
		if len(clause) == 0 {
			return nil, false
		}
		a, b := uint32(unit.Slot(clause[0])), uint32(unit.Slot(clause[len(clause)-1]))
		g.link(a^1, b)
		g.link(b^1, a)
	}
	return g, true
}

func (g *graph) link(from, to uint32) {
	n := &g.nodes[from]
	if n.first != 0 {
		g.edges = append(g.edges, edge{n.first, n.more})
		n.more = uint32(len(g.edges) - 1)
	}
	n.first = to
}

// search settles every variable, or returns a literal that shares a component
// with its negation.
//
// Components are completed sinks first, and each is made true on the spot. Its
// mirror image becomes false and is never entered: whatever leads to it is the
// negation of something that was completed earlier, and so is false already.
func (g *graph) search() cnf.Lit {
	for start := uint32(2); int(start) < len(g.nodes); start += 2 {
		if g.nodes[start].rank != 0 {
			continue
		}
		for g.enter(start + 1); len(g.path) > 0; {
			if clash := g.step(); clash != 0 {
				return occur.LitAt(int(clash))
			}
		}
	}
	return 0
}

func (g *graph) enter(v uint32) {
	g.reached++
	n := &g.nodes[v]
	n.rank = g.reached
	g.path = append(g.path, frame{v, g.reached, uint32(len(g.waiting)), edge{n.first, n.more}})
}

// step advances the search by one node, and returns a node that clashes, or 0.
func (g *graph) step() uint32 {
	top := &g.path[len(g.path)-1]
	n := &g.nodes[top.node]
	for ; top.todo.to != 0 && n.rank < isFalse; top.todo = g.edges[top.todo.next] {
		rank := g.nodes[top.todo.to].rank
		if rank == 0 {
			g.enter(top.todo.to) // the edge is read again on the way back
			return 0
		}
		n.rank = min(n.rank, rank)
	}
	g.path = g.path[:len(g.path)-1]
	switch {
	case n.rank == isFalse: // and so is all that leads here
		g.path, g.waiting = g.path[:0], g.waiting[:0]
	case n.rank < top.preorder:
		g.waiting = append(g.waiting, top.node)
	default:
		component := append(g.waiting[top.waiting:], top.node)
		g.waiting = g.waiting[:top.waiting]
		return g.makeTrue(component)
	}
	return 0
}

func (g *graph) makeTrue(component []uint32) (clash uint32) {
	for _, v := range component {
		if g.nodes[v].rank == isFalse {
			return v
		}
		g.nodes[v].rank, g.nodes[v^1].rank = isTrue, isFalse
	}
	return 0
}

func (g *graph) model() cnf.Model {
	model := make(cnf.Model, len(g.nodes)/2)
	for v := range model {
		model[v] = g.nodes[2*v].rank == isTrue
	}
	return model
}
