package dispatch

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
	"github.com/cdcl/cdcl/solver/internal/special/dense"
)

// A shortcut tries a stream of calls on unchanged clauses with the dense search
// first. It pays with credit that only its successes earn, at the rate that the
// core's calls have cost, so a stream that it does not suit soon goes to the core alone.
type shortcut struct {
	off     bool // the caller cares which model it gets
	search  *dense.Search
	clauses int // with numVars: the size of the formula of this stream
	numVars int
	// The core's calls in this stream, and their propagations.
	calls, propagations int64
	// credit is in assignments. Without any, the shortcut rests until the core has made nextTry calls.
	credit, nextTry int64
}

const (
	// One propagation of the core takes about as long as this many assignments of the dense search.
	assignmentsPerPropagation = 3
	// The first credit is worth this many calls, and at most maxSavedCalls are saved up.
	firstCalls, maxSavedCalls = 4, 32
	// maxCredit keeps a call, which cannot be interrupted, to some milliseconds.
	maxCredit = 1 << 22
)

// solveInStream is searchAndDispatch behind the shortcut.
func (s *Solver) solveInStream(ctx context.Context, conflicts int64, assumptions []cnf.Lit) (Result, error) {
	c := &s.shortcut
	if c.clauses != s.given.NumClauses() || c.numVars != s.given.NumVars() {
		*c = shortcut{off: c.off, clauses: s.given.NumClauses(), numVars: s.given.NumVars(), nextTry: firstCalls}
	}
	if c.off || conflicts != cdcl.NoLimit || s.cfg.Engine != Auto || slices.Contains(s.cfg.Disabled, Dense) || ctx.Err() != nil {
		return s.searchAndDispatch(ctx, conflicts, assumptions)
	}
	if model := s.tryShortcut(ctx, assumptions); model != nil {
		if err := s.checker.check(s.given, assumptions, model); err != nil {
			return Result{Engine: CDCL}, err
		}
		return Result{Status: Sat, Engine: CDCL, Model: model}, nil
	}
	before := s.core.Stats().Propagations
	result, err := s.searchAndDispatch(ctx, conflicts, assumptions)
	c.calls, c.propagations = c.calls+1, c.propagations+s.core.Stats().Propagations-before
	return result, err
}

func (s *Solver) tryShortcut(ctx context.Context, assumptions []cnf.Lit) cnf.Model {
	c := &s.shortcut
	price := assignmentsPerPropagation * c.propagations / max(c.calls, 1)
	if c.credit <= 0 {
		const propagationsPerLitToLoad = 8 // so that a short stream loses little by it
		if c.calls < c.nextTry || c.propagations*propagationsPerLitToLoad < int64(s.given.NumLits()) && !s.cfg.Core.Eager {
			return nil
		}
		if c.nextTry = 4 * c.calls; c.search == nil {
			_ = halt.Catch(func() error { c.search = dense.New(ctx, s.given); return nil }) // which leaves it nil
		}
		if c.search == nil {
			return nil
		}
		c.credit = min(firstCalls*price, maxCredit)
	}
	model := c.search.Find(assumptions, c.credit)
	s.retired.Decisions += c.search.Decisions
	s.retired.Conflicts += c.search.Conflicts
	s.retired.Propagations += c.search.Assignments
	if c.credit -= c.search.Cost(); model != nil {
		c.credit = min(c.credit+price, maxSavedCalls*price, maxCredit)
	}
	return model
}
