// Package totalizer counts true literals in unary, with a tree of clauses that
// grows on demand (Bailleux and Boufkhad 2003; Martins et al. 2014).
//
// A bound is a literal of the tree, so it can be assumed, tightened or relaxed
// between calls to an incremental solver, and no clause is ever withdrawn.
package totalizer

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// Sink takes the variables and clauses of a tree.
type Sink interface {
	// Helper returns the positive literal of a variable that is not yet in use.
	Helper() cnf.Lit
	// Clause adds a clause. It must not keep the slice.
	Clause(lits ...cnf.Lit)
}

// Direction says which way the clauses tie an output to the inputs. Either way
// they only define the outputs: every assignment of the inputs stays possible.
type Direction uint8

// The directions.
const (
	Up   Direction   = 1 << iota // k true inputs force output k: its negation is an upper bound
	Down                         // output k forces k true inputs: it is a lower bound
	Both = Up | Down             // output k holds exactly when k inputs do
)

// Tree counts the true literals of a list; one listed twice counts twice.
type Tree struct {
	sink      Sink
	direction Direction
	root      *node
	clause    [3]cnf.Lit // reused, because a slice handed to an interface escapes
}

// node counts the inputs below it: outputs[i] stands for "more than i are true".
type node struct {
	left, right *node
	size        int
	outputs     []cnf.Lit
	up, down    int // how many of the outputs have their clauses in each direction
}

// New returns a tree over the inputs. It adds nothing to the sink until an
// output is asked for.
func New(sink Sink, direction Direction, inputs []cnf.Lit) *Tree {
	nodes := make([]node, 0, 2*len(inputs)+1)
	var build func([]cnf.Lit) *node
	build = func(lits []cnf.Lit) *node {
		n := node{size: len(lits), outputs: lits}
		if half := len(lits) / 2; half > 0 {
			n = node{size: len(lits), left: build(lits[:half]), right: build(lits[half:])}
		}
		nodes = append(nodes, n)
		return &nodes[len(nodes)-1]
	}
	return &Tree{sink: sink, direction: direction, root: build(slices.Clone(inputs))}
}

// Len returns the number of inputs.
func (t *Tree) Len() int { return t.root.size }

// Tie adds a direction, whose clauses come with the next [Tree.AtLeast]. So one
// tree can serve a lower bound and an upper bound.
func (t *Tree) Tie(direction Direction) { t.direction |= direction }

// AtLeast returns the output that stands for "k or more inputs are true", and
// adds the clauses that it still lacks. It returns false unless k is from 1 to
// [Tree.Len], since the answer is then a constant.
func (t *Tree) AtLeast(k int) (cnf.Lit, bool) {
	if k < 1 || k > t.Len() {
		return 0, false
	}
	t.extend(t.root, k)
	return t.root.outputs[k-1], true
}

func (t *Tree) extend(n *node, limit int) {
	limit = min(limit, n.size)
	needsUp, needsDown := t.direction&Up != 0 && n.up < limit, t.direction&Down != 0 && n.down < limit
	if n.left == nil || len(n.outputs) >= limit && !needsUp && !needsDown {
		return
	}
	t.extend(n.left, limit)
	t.extend(n.right, limit)
	n.outputs = slices.Grow(n.outputs, max(limit-len(n.outputs), 0))
	for len(n.outputs) < limit {
		n.outputs = append(n.outputs, t.sink.Helper())
	}
	for ; needsUp && n.up < limit; n.up++ {
		t.forceUp(n, n.up+1, n.outputs[n.up])
	}
	for ; needsDown && n.down < limit; n.down++ {
		t.forceDown(n, n.down+1, n.outputs[n.down])
	}
}

// forceUp says that i true inputs on the left and k-i on the right make k.
func (t *Tree) forceUp(n *node, k int, output cnf.Lit) {
	for i := max(0, k-n.right.size); i <= min(k, n.left.size); i++ {
		clause := t.clause[:0]
		if i > 0 {
			clause = append(clause, -n.left.outputs[i-1])
		}
		if i < k {
			clause = append(clause, -n.right.outputs[k-i-1])
		}
		t.sink.Clause(append(clause, output)...)
	}
}

// forceDown says that at most i on the left and k-1-i on the right fall short of k.
func (t *Tree) forceDown(n *node, k int, output cnf.Lit) {
	for i := max(0, k-1-n.right.size); i <= min(k-1, n.left.size); i++ {
		clause := t.clause[:0]
		if i < n.left.size {
			clause = append(clause, n.left.outputs[i])
		}
		if j := k - 1 - i; j < n.right.size {
			clause = append(clause, n.right.outputs[j])
		}
		t.sink.Clause(append(clause, -output)...)
	}
}
