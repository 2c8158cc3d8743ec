package cdcl

import (
	"math"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/circuit"
)

// In a deep circuit two signals can only be proved equal once those that feed
// them are merged, and sweeping seldom finds that frontier. So the clauses as
// they were given are simulated, once, and the signals that agreed are proved
// equal from the inputs on (Mishchenko et al., "FRAIGs", 2005). The simulation
// only proposes: the subproblem proves each merge from the current clauses.

const (
	fraigPercent = 40
	// Each merge extends the budget by mergeReward ticks, but at most maxMergeCredit are saved up.
	mergeReward, maxMergeCredit = 10_000, 3_000_000
	// A cone of gates grows fourfold until a guess follows from it.
	minCone, maxCone = 12, 3072
	// maxRivals is how many of the earlier signals that agree with it a signal is compared with.
	maxRivals = 8
	// mergedRank keeps a merged variable out of all cones.
	mergedRank = math.MaxUint32
)

type fraiger struct {
	*Solver
	sim *circuit.Simulation
	sub *subproblem
	// literals is by signal, and noLit for one whose variable an earlier signal has.
	literals []lit
	// ranks is by variable, and lower for a gate's inputs than for its output.
	ranks []uint32

	// Scratch space.
	rivals, open []lit
	refs         []ref
}

func (s *Solver) fraig() {
	given := s.given
	if s.given = nil; given == nil {
		return
	}
	s.freeGarbage(len(s.arena.words))
	sim := circuit.Simulate(s.call.ctx, given, s.cfg.Seed)
	if sim == nil {
		return
	}
	m := fraiger{Solver: s, sim: sim, sub: s.newSubproblem()}
	m.placeSignals()
	if s.apply(Substitute, s.substitute); s.refuted {
		return
	}
	s.listOccurrences()
	// A big circuit must be able to afford a few counterexamples.
	allowance := budget(4 * sim.Cost())
	b := s.budget(fraigPercent) + allowance
	for i := 0; i < len(sim.Signals) && s.within(b); i++ {
		switch l := m.literals[i]; {
		case l == noLit || !s.active(l.variable()):
		case m.merge(l, i):
			s.succeeded(Simulate)
			b = min(b+mergeReward, budget(s.ticks)+maxMergeCredit+allowance)
		default:
			sim.Keep(i)
		}
	}
	s.leaveOccurrences()
}

// placeSignals finds the literal that will stand for each signal after
// substitution, and ranks its variable by the first of them.
func (m *fraiger) placeSignals() {
	rep := m.findRepresentatives()
	m.literals, m.ranks = slices.Repeat([]lit{noLit}, len(m.sim.Signals)), make([]uint32, m.numVars())
	for i, signal := range m.sim.Signals {
		if l := m.names.lookup(signal.Lit); l != noLit && m.ranks[rep[l].variable()] == 0 {
			m.literals[i], m.ranks[rep[l].variable()] = rep[l], uint32(i+1)
		}
	}
}

// merge tries to fix a signal, or to replace it by an earlier one, and reports whether it did.
func (m *fraiger) merge(l lit, index int) bool {
	m.rivals = m.rivals[:0]
	for rival := range m.sim.Agreeing(index) {
		if m.rivals = append(m.rivals, m.literals[rival]); len(m.rivals) == maxRivals {
			break
		}
	}
	seemsFalse := m.sim.Signals[index].History == circuit.Never
	if len(m.rivals) == 0 && !seemsFalse {
		return false
	}
	e, status := m.proveInCones(l, seemsFalse)
	if m.sub.clear(); status == Unsat && m.isOpen(e) {
		m.moveClauses(e)
		m.ranks[l.variable()] = mergedRank
	}
	m.settleShortClauses()
	return status == Unsat
}

// proveInCones lends the subproblem more and more of the gates that feed l and
// its rivals. A model of them all is a true counterexample, and is simulated.
func (m *fraiger) proveInCones(l lit, seemsFalse bool) (e equivalence, status Status) {
	p := m.sub
	p.toHelper(l)
	for _, rival := range m.rivals {
		p.toHelper(rival)
	}
	for next, size := 0, minCone; size <= maxCone; size *= 4 {
		for ; next < min(size+len(m.rivals), len(p.vars)); next++ {
			m.lendGate(p.vars[next])
		}
		if e, status = m.compare(l, seemsFalse); status != Sat {
			break
		}
		if next == len(p.vars) {
			m.sim.Retry(m.counterexample())
			m.ticks += m.sim.Cost()
			break
		}
	}
	return e, status
}

// lendGate gives the subproblem the clauses in which v ranks highest.
func (m *fraiger) lendGate(v variable) {
	ranksHigher := func(l lit) bool { return m.ranks[l.variable()] > m.ranks[v] }
	m.refs = m.appendClausesOfBoth(m.refs[:0], v.lit())
	for _, c := range m.refs {
		m.ticks++
		if m.arena.size(c) <= maxCone && !slices.ContainsFunc(m.arena.lits(c), ranksHigher) {
			m.sub.add(c)
		}
	}
}

// compare returns Unsat if the subproblem shows l to be false or to equal a
// rival, and Sat if it has models against all of that.
func (m *fraiger) compare(l lit, seemsFalse bool) (e equivalence, status Status) {
	p := m.sub
	if status = Sat; seemsFalse {
		status = p.solve(l.not())
	}
	for m.open = append(m.open[:0], m.rivals...); status == Sat && len(m.open) > 0; {
		if e, status = p.proveEquivalent(l, m.open[0]); status == Sat {
			m.open = slices.DeleteFunc(m.open, func(rival lit) bool { return p.holds(rival) != p.holds(l) })
		}
	}
	return e, status
}

// counterexample returns the subproblem's model in the caller's names.
func (m *fraiger) counterexample() []cnf.Lit {
	return m.sub.helper.externalClause(m.sub.helper.lits)
}
