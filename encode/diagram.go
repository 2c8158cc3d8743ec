package encode

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/cdcl/cdcl/encode/cnf"
)

// A diagram has at most maxDiagramEdges edges, and maxDiagramLevels levels,
// which is also how deep its construction recurses.
const (
	maxDiagramEdges  = 10_000_000
	maxDiagramLevels = 100_000
)

var errDiagramTooLarge = fmt.Errorf("%w: the decision diagram of a sum has more than %d edges or %d levels; the adder encoding is smaller",
	ErrTooLarge, maxDiagramEdges, maxDiagramLevels)

// diagram is the reduced decision diagram of "the ladders add up to at most a
// bound" (Abío et al. 2012; Abío and Stuckey 2014). It is built in full before
// any clause is, so that one that grows too large can be dropped.
type diagram struct {
	ladders []ladder
	rest    []int64  // rest[i]: the most that ladders i and later add up to
	spans   [][]span // for each level, the nodes made so far, by bound
	nodes   []diagramNode
	edges   []nodeID // the nodes' children, in one array
	budget  int
	root    nodeID
}

// nodeID is an index into diagram.nodes. Children come before their parents.
type nodeID int32

const (
	falseNode nodeID = iota
	trueNode
)

// diagramNode has a child for each value of its level's ladder, 0 first, at
// edges[first:end]. Children past end are false.
type diagramNode struct {
	level, first, end int32
}

// span says that every bound from low to high leads to the same node.
type span struct {
	low, high int64
	node      nodeID
}

// newDiagram returns nil if the diagram would take more than budget edges.
func newDiagram(ladders []ladder, bound int64, budget int) *diagram {
	if len(ladders) > maxDiagramLevels {
		return nil
	}
	d := &diagram{
		ladders: ladders,
		rest:    make([]int64, len(ladders)+1),
		spans:   make([][]span, len(ladders)),
		nodes:   make([]diagramNode, trueNode+1),
		budget:  budget,
	}
	for i, l := range slices.Backward(ladders) {
		d.rest[i] = d.rest[i+1] + l.top()
	}
	if d.root = d.build(0, bound).node; d.budget < 0 {
		return nil
	}
	return d
}

// unbounded stands for infinity: it is beyond every bound, and a weight can
// still be added to it.
const unbounded = math.MaxInt64 - 3*MaxMagnitude

// build returns the node for "the ladders from level on add up to at most bound".
func (d *diagram) build(level int, bound int64) span {
	switch {
	case bound < 0 || d.budget < 0:
		return span{-unbounded, -1, falseNode}
	case bound >= d.rest[level]:
		return span{d.rest[level], unbounded, trueNode}
	}
	spans := d.spans[level]
	at := sort.Search(len(spans), func(i int) bool { return spans[i].high >= bound })
	if at < len(spans) && spans[at].low <= bound {
		return spans[at]
	}
	made := d.branch(level, bound)
	// Moving a long list costs time too, so it is charged to the budget.
	d.budget -= (len(spans) - at) / 256
	d.spans[level] = slices.Insert(spans, at, made)
	return made
}

func (d *diagram) branch(level int, bound int64) span {
	steps := d.ladders[level]
	if level == len(d.ladders)-1 {
		return d.lastLevel(level, bound)
	}
	made := d.build(level+1, bound)
	children := append(make([]nodeID, 0, 2), made.node)
	for _, step := range steps {
		child := d.build(level+1, bound-step.Weight)
		made.low, made.high = max(made.low, child.low+step.Weight), min(made.high, child.high+step.Weight)
		if d.budget--; child.node == falseNode {
			break
		}
		children = append(children, child.node)
	}
	if len(children) <= len(steps) || children[len(steps)] != made.node {
		made.node = nodeID(len(d.nodes))
		d.nodes = append(d.nodes, diagramNode{int32(level), int32(len(d.edges)), int32(len(d.edges) + len(children))})
		d.edges = append(d.edges, children...)
	}
	return made
}

// lastLevel makes a node whose children are all true up to the first step that
// is too high. They are only counted, by end, and not stored.
func (d *diagram) lastLevel(level int, bound int64) span {
	steps := d.ladders[level]
	tooHigh := sort.Search(len(steps), func(i int) bool { return steps[i].Weight > bound })
	made := span{0, steps[tooHigh].Weight - 1, nodeID(len(d.nodes))}
	if tooHigh > 0 {
		made.low = steps[tooHigh-1].Weight
	}
	d.nodes = append(d.nodes, diagramNode{level: int32(level), end: int32(tooHigh + 1)})
	return made
}

// post requires the root, which needs no literal of its own.
func (d *diagram) post(b *Builder, unless []cnf.Lit) {
	if d.root <= trueNode || d.isLiteral(d.nodes[d.root]) {
		b.addUnless(unless, d.define(b))
		return
	}
	d.implyChildren(b, unless, d.nodes[d.root], d.literals(b, d.root, b.defineAll))
}

// define returns a literal that is equivalent to the root.
func (d *diagram) define(b *Builder) cnf.Lit { return d.literals(b, d.root+1, true)[d.root] }

// literals returns a literal for each node before end. It implies the node's
// meaning, and if exact is set, follows from it too.
func (d *diagram) literals(b *Builder, end nodeID, exact bool) []cnf.Lit {
	lits := append(make([]cnf.Lit, 0, len(d.nodes)), no, yes)
	for _, n := range d.nodes[len(lits):max(end, trueNode+1)] {
		if d.isLiteral(n) {
			lits = append(lits, -d.ladders[n.level][n.end-n.first-1].Lit)
			continue
		}
		holds := b.Helper()
		d.implyChildren(b, []cnf.Lit{-holds}, n, lits)
		if exact {
			d.followChildren(b, holds, n, lits)
		}
		lits = append(lits, holds)
	}
	return lits
}

// isLiteral reports whether the node only says that one step is not reached.
func (d *diagram) isLiteral(n diagramNode) bool {
	return int(n.level) == len(d.ladders)-1 || d.edges[n.end-1] == trueNode
}

// child returns the literal of the node's i-th child.
func (d *diagram) child(n diagramNode, i int, lits []cnf.Lit) cnf.Lit {
	if i >= int(n.end-n.first) {
		return no
	}
	return lits[d.edges[int(n.first)+i]]
}

// implyChildren needs one clause an edge, because later children imply earlier ones.
func (d *diagram) implyChildren(b *Builder, unless []cnf.Lit, n diagramNode, lits []cnf.Lit) {
	steps := d.ladders[n.level]
	b.addUnless(unless, d.child(n, 0, lits))
	for i, step := range steps[:min(len(steps), int(n.end-n.first))] {
		if next := d.child(n, i+1, lits); next != d.child(n, i, lits) {
			b.addUnless(unless, -step.Lit, next)
		}
	}
}

func (d *diagram) followChildren(b *Builder, holds cnf.Lit, n diagramNode, lits []cnf.Lit) {
	steps := d.ladders[n.level]
	for i := range int(n.end - n.first) {
		child := d.child(n, i, lits)
		if i == len(steps) {
			b.add(-child, holds)
		} else if child != d.child(n, i+1, lits) {
			b.add(-child, steps[i].Lit, holds)
		}
	}
}
