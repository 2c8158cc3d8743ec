package dispatch

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// A clause is garbage once a unit clause satisfies it. That is how a closed
// scope ends, and a clause under a guard literal of the caller's own. When
// much is garbage, the solver moves what is left, and what was learnt about
// it, into an empty core. So a call costs what is live and not what has ever been.
//
// Only units that were given count, never those that the search derived. So
// what a model is checked against still owes nothing to the search.

// garbageSchedule spaces the looks for garbage so that they cost a constant for each literal added.
type garbageSchedule struct {
	size int // of the formula after the last look; 0 before the first call
}

func sizeOf(f *cnf.Formula) int { return f.NumLits() + f.NumVars() }

func (s *Solver) collectGarbage(ctx context.Context) {
	slack := 256
	if s.cfg.Core.Eager {
		slack = 0
	}
	last := s.garbage.size
	if last > 0 && sizeOf(s.given) <= last+last/4+slack || s.given.Err() != nil {
		return
	}
	if last > 0 && s.mayRename() {
		if units := s.givenUnits(); units != nil && s.garbageSize(units) > sizeOf(s.given)/8 {
			s.moveToEmptyCore(ctx, units)
		}
	}
	s.garbage.size = sizeOf(s.given)
}

// givenUnits returns what the unit clauses say, or nil if they clash with each
// other or with an open scope.
func (s *Solver) givenUnits() occur.Values {
	values := make(occur.Values, occur.Slots(s.given))
	for _, clause := range s.given.Clauses() {
		if len(clause) != 1 {
			continue
		}
		slot := unit.Slot(clause[0])
		if values[slot] < 0 {
			return nil
		}
		values[slot], values[slot^1] = 1, -1
	}
	if slices.ContainsFunc(s.scopes, func(open scope) bool { return values.Of(open.guard) != 0 }) {
		return nil
	}
	return values
}

func (s *Solver) garbageSize(units occur.Values) (size int) {
	for _, clause := range s.given.Clauses() {
		if slices.ContainsFunc(clause, func(l cnf.Lit) bool { return units.Of(l) > 0 }) {
			size += len(clause)
		}
	}
	return size
}

func (s *Solver) moveToEmptyCore(ctx context.Context, units occur.Values) {
	s.names.start(s.given.NumVars())
	renamed := s.renumber(units)
	live := new(cnf.Formula)
	live.Declare(len(s.names.outer) - 1)
	var cleaner occur.Cleaner
	for _, clause := range s.given.Clauses() {
		if open, isLive := cleaner.Clean(clause, units); isLive {
			s.clause = part.RenameAll(s.clause, renamed, open)
			live.Add(s.clause...)
		}
	}
	for i := range s.scopes {
		s.scopes[i].guard = renamed[s.scopes[i].guard]
	}
	s.retired = Sum(s.retired, s.core.Stats())
	s.retired.Eliminated = 0
	lemmas, glues := s.liveLemmas(units, renamed)
	s.given, s.propagator, s.shortcut = live, nil, shortcut{off: s.shortcut.off}
	if s.restart(); s.load(ctx) {
		for i, clause := range lemmas.Clauses() {
			s.core.AddLemma(clause, glues[i])
		}
	}
}

// liveLemmas returns, in the new names, what the core has learnt about the variables that stay.
func (s *Solver) liveLemmas(units occur.Values, renamed []cnf.Lit) (lemmas *cnf.Formula, glues []uint32) {
	// Easy calls have no use for lemmas, and a core that is emptied this soon never forgets any.
	const easyConflicts = 2000
	if lemmas = new(cnf.Formula); s.core.Stats().Conflicts < easyConflicts && !s.cfg.Core.Eager {
		return lemmas, nil
	}
	// The core keeps binary clauses for good, so those that were given must not come twice.
	given := map[[2]cnf.Lit]bool{}
	pair := func(c []cnf.Lit) [2]cnf.Lit { return [2]cnf.Lit{min(c[0], c[1]), max(c[0], c[1])} }
	var cleaner occur.Cleaner
	for _, clause := range s.given.Clauses() {
		if open, _ := cleaner.Clean(clause, units); len(open) == 2 {
			given[pair(open)] = true
		}
	}
	for clause, glue := range s.core.Lemmas {
		open, isLive := cleaner.Clean(clause, units)
		if s.clause = part.RenameAll(s.clause, renamed, open); isLive && !slices.Contains(s.clause, 0) && (len(open) != 2 || !given[pair(open)]) {
			lemmas.Add(s.clause...)
			glues = append(glues, glue)
		}
	}
	return lemmas, glues
}

// renumber returns the new name of each inner variable, or 0 for one that goes:
// a unit clause settles it, or it was given back and so is in no live clause.
func (s *Solver) renumber(units occur.Values) []cnf.Lit {
	n := &s.names
	renamed := make([]cnf.Lit, len(n.outer))
	open, kept := s.scopes, cnf.Var(1)
	for v := cnf.Lit(1); int(v) < len(renamed); v++ {
		switch name := n.outer[v]; {
		case len(open) > 0 && open[0].guard == v:
			open = open[1:]
			renamed[v], n.outer[kept] = cnf.Lit(kept), 0
			kept++
		case name == 0:
		case units.Of(v) != 0:
			n.inner[name], n.rest[name] = settled, units.Of(v) > 0
		default:
			renamed[v], n.outer[kept], n.inner[name] = cnf.Lit(kept), name, kept
			kept++
		}
	}
	n.outer = n.outer[:kept]
	return renamed
}
