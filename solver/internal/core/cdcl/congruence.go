package cdcl

import (
	"slices"

	"github.com/cdcl/cdcl/solver/internal/shared/occur"
)

// Congruence closure: gates of one kind with equal inputs have equal outputs,
// which makes the inputs of further gates equal (Biere et al., "Clausal
// Congruence Closure", 2024). It collapses the halves of a miter that are built alike.
//
// Gates are matched by their normal form. The subproblem then proves the match,
// which also writes the proof.

const maxCongruenceArity = 64

type closure struct {
	*Solver
	sub    *subproblem
	gates  []storedGate
	inputs []lit

	classes []class // by variable
	uses    []gateUse
	table   gateTable
	queue   []uint32 // of gates whose inputs changed after their first visit
	woken   int      // how much of the trail has been looked at

	form, otherForm normalForm
}

// storedGate is a gate whose inputs end at the given place in the closure's array.
type storedGate struct {
	kind      gateKind
	queued    bool
	out       lit
	inputsEnd uint32
}

// class is a node of a union-find forest. Paths are not compressed, since each
// link is a step of the proofs; joining by weight keeps them short.
type class struct {
	link        equivalence // to its parent; clauses[0] is noRef for a root
	first, last uint32      // the list of gates that read this class; 0 ends it
	weight      uint32
}

type gateUse struct{ gate, next uint32 }

func (s *Solver) mergeCongruentGates() {
	if s.simplify.congruenceDelay.skip() {
		return
	}
	before := s.Successes(Congruence)
	s.listOccurrences()
	c := closure{Solver: s, sub: s.newSubproblem(), classes: make([]class, s.numVars()), woken: len(s.lits)}
	// The work is linear in the formula, so this budget only stops freak cases.
	b := s.budget(100) + 1000*budget(s.census.irredundant)
	finder := s.newGateFinder()
	c.makeRoom(finder, b)
	for v := variable(0); int(v) < s.numVars() && s.within(b); v++ {
		finder.each(v, c.addGate)
	}
	c.table = newGateTable(len(c.gates))
	for next := 0; (next < len(c.gates) || len(c.queue) > 0) && s.within(b); next++ {
		if next < len(c.gates) {
			c.visit(uint32(next))
		} else {
			c.visit(c.queue[0])
			c.queue = c.queue[1:]
		}
		for ; c.woken < len(s.lits) && !s.refuted; c.woken++ {
			c.noteValue(s.lits[c.woken])
		}
	}
	s.leaveOccurrences()
	s.simplify.congruenceDelay.note((s.Successes(Congruence)-before)*1000 > int64(s.numVars()))
}

// makeRoom sizes the arrays by a sample of the variables. They are the largest
// of any technique's, so both growing them and a generous guess would set the peak.
func (c *closure) makeRoom(finder *gateFinder, b budget) {
	const stride, weight = 16, 18 // which leaves a margin
	var gates, inputs int
	start := c.ticks
	for first := 0; first+stride <= c.numVars() && c.ticks < int64(b); first += stride {
		finder.each(variable(first)+variable(occur.Mix(uint64(first))%stride), func(g *gate) bool {
			if len(g.in) <= maxCongruenceArity {
				gates, inputs = gates+weight, inputs+weight*len(g.in)
			}
			return true
		})
	}
	c.ticks = start
	c.gates, c.inputs, c.uses = make([]storedGate, 0, gates), make([]lit, 0, inputs), make([]gateUse, 1, 1+inputs)
}

func (c *closure) addGate(g *gate) bool {
	if len(g.in) > maxCongruenceArity {
		return true
	}
	index := uint32(len(c.gates))
	c.inputs = append(c.inputs, g.in...)
	c.gates = append(c.gates, storedGate{g.kind, true, g.out, uint32(len(c.inputs))})
	for _, l := range g.in {
		c.uses = append(c.uses, gateUse{gate: index})
		use := uint32(len(c.uses) - 1)
		c.appendUses(l.variable(), class{first: use, last: use})
	}
	return true
}

func (c *closure) appendUses(v variable, other class) {
	to := &c.classes[v]
	to.weight += other.weight + 1
	switch {
	case other.first == 0:
		return
	case to.first == 0:
		to.first = other.first
	default:
		c.uses[to.last].next = other.first
	}
	to.last = other.last
}

func (c *closure) inputsOf(index uint32) []lit {
	if index == 0 {
		return c.inputs[:c.gates[0].inputsEnd]
	}
	return c.inputs[c.gates[index-1].inputsEnd:c.gates[index].inputsEnd]
}

// find returns the root of a literal's class, or a constant.
func (c *closure) find(l lit) lit {
	for {
		switch link := c.classes[l.variable()].link; {
		case c.value(l) == isTrue:
			return constTrue
		case c.value(l) == isFalse:
			return constFalse
		case link.clauses[0] == noRef:
			return l
		default:
			l = link.to.withSignOf(l ^ link.from)
		}
	}
}

// noteValue passes a new unit on to the root of its class, and from there to the gates.
func (c *closure) noteValue(l lit) {
	if c.classes[l.variable()].link.clauses[0] == noRef {
		c.wake(l.variable())
		return
	}
	c.lendLinks(l)
	c.sub.solve()
	c.sub.clear()
}

// wake queues the gates that read a class, given its root.
func (c *closure) wake(v variable) {
	for use := c.classes[v].first; use != 0; use = c.uses[use].next {
		c.ticks++
		if g := &c.gates[c.uses[use].gate]; !g.queued {
			g.queued = true
			c.queue = append(c.queue, c.uses[use].gate)
		}
	}
}

func (c *closure) visit(index uint32) {
	c.gates[index].queued = false
	c.table.remove(index)
	f := &c.form
	if equal := c.normalize(index, f); equal != noLit {
		c.merge(f.out, equal, index, index)
		return
	}
	key := f.hash()
	for other := range c.table.withKey(key) {
		if g := &c.otherForm; c.normalize(other, g) == noLit && g.kind == f.kind && slices.Equal(g.in, f.in) {
			c.merge(f.out, g.out, index, other)
			return
		}
	}
	c.table.insert(index, key)
}

// normalize puts a gate in terms of the classes' roots, and returns as [normalForm.normalize] does.
func (c *closure) normalize(index uint32, f *normalForm) lit {
	f.kind, f.out, f.in = c.gates[index].kind, c.gates[index].out, f.in[:0]
	for _, l := range c.inputsOf(index) {
		f.in = append(f.in, c.find(l))
	}
	c.ticks += 2 + int64(len(f.in))
	return f.normalize()
}

// merge joins the classes of two literals, if two gates prove them equal. The second may be a constant.
func (c *closure) merge(a, b lit, first, second uint32) {
	rootA, rootB := c.find(a), b
	if !isConstant(b) {
		rootB = c.find(b)
	}
	if rootA == rootB {
		return
	}
	defer c.sub.clear()
	if c.lend(first); second != first {
		c.lend(second)
	}
	c.succeeded(Congruence)
	switch {
	case isConstant(rootA) && isConstant(rootB):
		c.sub.solve()
	case isConstant(rootA):
		c.sub.solve(rootB.withSignOf(rootA ^ constTrue))
	case isConstant(rootB):
		c.sub.solve(rootA.withSignOf(rootB ^ constTrue))
	case rootA == rootB.not():
		c.sub.solve(rootA)
		c.sub.solve()
	default:
		c.join(rootA, rootB)
	}
}

func (c *closure) join(from, to lit) {
	if c.classes[from.variable()].weight > c.classes[to.variable()].weight {
		from, to = to, from
	}
	if link, _ := c.sub.proveEquivalent(from, to); c.isOpen(link) {
		c.wake(from.variable())
		c.appendUses(to.variable(), c.classes[from.variable()])
		c.classes[from.variable()].link = link
	}
}

// lend gives the subproblem a gate, and the links from its variables to their roots.
// The gate's clauses are among those of its output that name no other variable.
func (c *closure) lend(index uint32) {
	out, in := c.gates[index].out, c.inputsOf(index)
	foreign := func(l lit) bool { return c.marks[l] == 0 && c.marks[l.not()] == 0 }
	allowed := signature(in) | signature([]lit{out})
	c.mark(in)
	c.marks[out] = 1
	for _, l := range [2]lit{out, out.not()} {
		c.ticks += int64(len(c.watches.of(l))) / watchesPerTick
		for _, w := range c.watches.binaries(l) {
			if !foreign(w.blocker) {
				c.sub.add(w.clause)
			}
		}
		for _, w := range c.watches.longs(l) {
			if w.blocker&^allowed == 0 && !slices.ContainsFunc(c.arena.lits(w.clause), foreign) {
				c.sub.add(w.clause)
			}
		}
	}
	c.unmark(in)
	c.marks[out] = 0
	c.lendLinks(out)
	for _, l := range in {
		c.lendLinks(l)
	}
}

func (c *closure) lendLinks(l lit) {
	for link := c.classes[l.variable()].link; link.clauses[0] != noRef; link = c.classes[link.to.variable()].link {
		c.sub.add(link.clauses[0])
		c.sub.add(link.clauses[1])
	}
}
