package cdcl

import "math"

// The search pauses for two kinds of simplification, at growing intervals: a
// probing phase, which finds units, equivalences and shorter clauses, and an
// elimination phase. Both run at the root, and end with compact variables.

const (
	probingInterval     = 100
	eliminationInterval = 500
	// minEffortTicks stands in for the search's ticks while it has made few.
	minEffortTicks = 5_000_000

	probingTechniques = Congruence | Substitute | Probe | Vivify | Transitive | Sweep | Simulate | Factor
)

type simplifySchedule struct {
	probing, elimination, factoring phaseSchedule
	ticks                           int64 // spent on anything but search
	// effort is what the current phase's budgets are shares of.
	effort int64
	// cleanedAt is Stats.Fixed at the last rebuild.
	cleanedAt int64
	// allowance is how many clauses the elimination of a variable may add.
	allowance int

	congruenceDelay, sweepDelay, factorDelay delay
	sweepRounds                              int
	nextTransitive                           lit
}

type phaseSchedule struct {
	count, next int64
	lastTicks   int64 // of the search
}

func (s *Solver) probingDue() bool {
	return s.stats.Conflicts >= s.simplify.probing.next && s.uses(probingTechniques) && s.callIsLong()
}

func (s *Solver) eliminationDue() bool {
	return s.stats.Conflicts >= s.simplify.elimination.next && s.uses(Subsume|Eliminate) && s.callIsLong()
}

func (s *Solver) probingPhase() {
	start := s.beginPhase(&s.simplify.probing)
	s.apply(Congruence, s.mergeCongruentGates)
	s.apply(Simulate, s.fraig)
	s.apply(Substitute, s.substitute)
	s.apply(Probe, s.probe)
	// Variable addition needs regular patterns, which the next three wear away.
	s.apply(Factor, s.factor)
	s.apply(Vivify, s.vivify)
	s.apply(Transitive, s.reduceTransitively)
	s.apply(Sweep, s.sweep)
	s.apply(Substitute, s.substitute)
	s.endPhase(&s.simplify.probing, start, probingInterval, 3)
	s.logState("probed")
}

func (s *Solver) eliminationPhase() {
	start := s.beginPhase(&s.simplify.elimination)
	s.apply(Subsume|Eliminate, s.eliminate)
	s.endPhase(&s.simplify.elimination, start, eliminationInterval, 2)
	s.logState("eliminated")
}

// apply runs a technique. It starts and must end at the root, with all
// clauses watched. When it starts, no clause has an assigned variable, except
// for congruence closure: it must see a gate whole to pass its value on to its equal.
func (s *Solver) apply(t Technique, run func()) {
	if s.refuted || !s.uses(t) || s.poll() {
		return
	}
	if t != Congruence && s.simplify.cleanedAt != s.stats.Fixed {
		s.rebuild()
	}
	if !s.refuted {
		s.assert(s.level() == 0, "a technique starts at the root")
		run()
		s.assert(s.level() == 0 || s.refuted, "a technique ends at the root")
	}
}

func (s *Solver) beginPhase(p *phaseSchedule) (startTicks int64) {
	s.restartAt(0)
	s.propagate()
	s.simplify.effort = max(s.searchTicks()-p.lastTicks, minEffortTicks)
	p.lastTicks = s.searchTicks()
	return s.ticks
}

func (s *Solver) endPhase(p *phaseSchedule, startTicks int64, interval, power float64) {
	if s.rebuildIfStale(); !s.refuted {
		s.compactVariables()
	}
	s.audit("simplification")
	s.simplify.ticks += s.ticks - startTicks
	p.count++
	// A phase costs more, for what it gains, where each variable has many clauses.
	density := math.Log10(9 + float64(s.census.irredundant)/float64(1+s.numVars()))
	p.next = s.after(interval*(25+4.5*density*density), p.count, power)
}

// A budget is the tick count at which a technique must stop.
type budget int64

// budget grants a share, in percent, of the search's effort since the last phase of this kind.
func (s *Solver) budget(percent int64) budget {
	if s.cfg.Eager {
		return budget(s.ticks + 1<<s.randomBelow(18))
	}
	return budget(s.ticks + s.simplify.effort/100*percent)
}

// firstTimeBonus is a grant for a technique's first run, in proportion to the
// formula: what it finds in the original clauses is worth the most.
func (s *Solver) firstTimeBonus(p *phaseSchedule, ticksPerClause int) budget {
	if p.count > 0 || s.cfg.Eager {
		return 0
	}
	return budget(ticksPerClause) * budget(s.census.irredundant)
}

func (s *Solver) within(b budget) bool { return s.ticks < int64(b) && !s.refuted && !s.interrupted() }

// untried returns the active variables that lack a flag. If there is none it
// starts a new round, and clears the flag on all.
func (s *Solver) untried(tried varFlags) []variable {
	open := make([]variable, 0, s.numVars())
	for v := range variable(s.numVars()) {
		if s.active(v) && s.flags[v]&tried == 0 {
			open = append(open, v)
		}
	}
	if len(open) > 0 {
		return open
	}
	for v := range variable(s.numVars()) {
		if s.active(v) {
			s.flags[v] &^= tried
			open = append(open, v)
		}
	}
	return open
}
