package dispatch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
)

// Solver decides a changing set of clauses under assumptions. Its methods keep
// the first fault of their arguments, and Solve reports it.
//
// Clauses are stored in inner names (naming.go), which are the caller's own
// until a scope is opened or variables are recycled.
type Solver struct {
	cfg Config
	searcher
	names    naming
	scopes   []scope
	garbage  garbageSchedule
	shortcut shortcut
	// patience is how many conflicts a call makes before it turns to the passes.
	patience int64
	// retired is the work of the passes and the shortcut, and of the core before its last restart.
	retired            cdcl.Stats
	preferred, steered []cnf.Lit // for the next call
	propagator         *propagation
	err                error

	clause, assumed []cnf.Lit // scratch space
}

// A scope's clauses hold while its guard does, which every call assumes.
type scope struct {
	guard   cnf.Lit // an inner name that the caller cannot say
	numVars int     // the caller's, when it was opened
}

// New returns a solver with no clauses. If cfg.Engine is not Auto, it only searches.
func New(cfg Config) *Solver {
	s := &Solver{cfg: cfg}
	s.cfg.Core.Incremental = true
	if progress := cfg.Core.Progress; progress != nil {
		s.cfg.Core.Progress = func(stats cdcl.Stats) { progress(Sum(s.retired, stats)) }
	}
	s.searcher = searcher{core: s.cfg.newCore(), given: new(cnf.Formula)}
	return s
}

// OnLearn has learnt, unless it is nil, told each learnt clause that the caller can name.
func (s *Solver) OnLearn(learnt func([]cnf.Lit)) {
	if s.core.OnLearn(nil); learnt != nil {
		s.core.OnLearn(func(clause []cnf.Lit) {
			if s.names.plain() || len(s.names.outerLits(clause)) == len(clause) {
				learnt(clause)
			}
		})
	}
}

// Reset forgets all clauses, variables and scopes, and keeps the memory.
func (s *Solver) Reset() {
	s.given.Reset()
	s.restart()
	*s = Solver{cfg: s.cfg, searcher: s.searcher, preferred: s.preferred[:0], clause: s.clause, assumed: s.assumed}
}

// Fail records a fault, unless there is one already.
func (s *Solver) Fail(err error) { s.err = cmp.Or(s.err, err) }

// NumVars returns the largest variable that the caller has named and not given back.
func (s *Solver) NumVars() int {
	if s.names.plain() {
		return s.given.NumVars()
	}
	return len(s.names.inner) - 1
}

// Declare makes the variables 1 to n part of the formula.
func (s *Solver) Declare(n int) {
	if s.names.plain() || n > cnf.MaxVar {
		s.given.Declare(n)
	} else {
		s.names.cover(n)
	}
}

// Add adds a copy of a clause to the innermost scope.
func (s *Solver) Add(clause ...cnf.Lit) {
	if !s.names.plain() && !slices.ContainsFunc(clause, invalid) {
		s.clause = s.translate(s.clause[:0], clause)
		if len(s.scopes) > 0 {
			s.clause = append(s.clause, s.scopes[len(s.scopes)-1].guard.Not())
		}
		clause = s.clause
	}
	s.given.Add(clause...)
}

func invalid(l cnf.Lit) bool { return !l.Valid() }

// AddFormula adds a copy of f's clauses, and declares its variables.
func (s *Solver) AddFormula(f *cnf.Formula) {
	switch err := Usable(f); {
	case err != nil:
		s.Fail(err)
	case s.names.plain():
		s.given.Append(f)
	default:
		s.Declare(f.NumVars())
		for _, clause := range f.Clauses() {
			s.Add(clause...)
		}
	}
}

// Push opens a scope.
func (s *Solver) Push() {
	if !s.mayRename() {
		s.Fail(errors.New("scopes cannot be used with a proof or an observer, which would see their hidden variables"))
	}
	s.names.start(s.given.NumVars())
	s.scopes = append(s.scopes, scope{guard: s.newInner(0), numVars: s.NumVars()})
}

// Pop takes back the clauses and the variables that came after the last Push.
func (s *Solver) Pop() {
	if len(s.scopes) == 0 {
		s.Fail(errors.New("there is no scope to pop"))
		return
	}
	last := s.scopes[len(s.scopes)-1]
	s.scopes = s.scopes[:len(s.scopes)-1]
	s.given.Add(last.guard.Not())
	s.names.truncate(last.numVars)
	s.preferred = slices.DeleteFunc(s.preferred, func(l cnf.Lit) bool { return int(l.Var()) > last.numVars })
}

// Prefer makes the next call try these literals before their opposites.
func (s *Solver) Prefer(lits ...cnf.Lit) { s.preferred = append(s.preferred, lits...) }

// Steer is Prefer for hints that are not worth bringing back an eliminated variable.
func (s *Solver) Steer(lits ...cnf.Lit) { s.steered = append(s.steered, lits...) }

// hand passes hints to the core, and returns their list emptied.
func (s *Solver) hand(hints []cnf.Lit, take func(cnf.Lit)) []cnf.Lit {
	for _, l := range hints {
		if l = s.known(l); l != 0 {
			take(l)
		}
	}
	return hints[:0]
}

// Solve looks for a model in which the assumptions hold, for at most that many
// conflicts. The statistics count all calls so far.
func (s *Solver) Solve(ctx context.Context, conflicts int64, assumptions []cnf.Lit) (Result, error) {
	s.collectGarbage(ctx)
	inner, err := s.prepare(assumptions)
	if err != nil {
		return Result{Engine: CDCL}, err
	}
	s.cfg.announce(s.given)
	if s.cfg.Core.Checkpoint != nil && ctx.Err() != nil || !s.load(ctx) { // a core that has halted must not be touched
		return Result{Engine: CDCL, Stats: Sum(s.retired, s.core.Stats())}, nil
	}
	s.shortcut.off = s.shortcut.off || len(s.steered)+len(s.preferred) > 0
	s.steered, s.preferred = s.hand(s.steered, s.core.Steer), s.hand(s.preferred, s.core.Prefer)
	result, err := s.solveInStream(ctx, conflicts, inner)
	result.Stats = Sum(s.retired, s.core.Stats())
	if !s.names.plain() {
		result.Model, result.Failed = s.names.outerModel(result.Model), s.names.outerLits(result.Failed)
	}
	return result, err
}

// prepare returns all that a call assumes, in inner names and scratch space, or the first fault.
func (s *Solver) prepare(assumptions []cnf.Lit) ([]cnf.Lit, error) {
	if err := cmp.Or(s.err, s.given.Err()); err != nil {
		return nil, err
	}
	highest := cnf.Var(0)
	for _, l := range assumptions {
		if !l.Valid() {
			return nil, fmt.Errorf("assumption %d does not name a variable from 1 to %d", l, cnf.MaxVar)
		}
		highest = max(highest, l.Var())
	}
	if s.Declare(int(highest)); s.names.plain() {
		return assumptions, nil
	}
	s.assumed = s.assumed[:0]
	for _, open := range s.scopes {
		s.assumed = append(s.assumed, open.guard)
	}
	s.assumed = s.translate(s.assumed, assumptions)
	return s.assumed, s.given.Err()
}
