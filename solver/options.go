package solver

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/dispatch"
	"github.com/cdcl/cdcl/solver/internal/lcg"
	"github.com/cdcl/cdcl/solver/proof"
)

// Options steer a search. The zero value is the default: the dispatcher picks
// the engine, one thread runs, and equal inputs give equal results.
type Options struct {
	// Engine forces an engine. One that does not fit the formula is an error.
	Engine Engine
	// Seed varies the search. One thread and one seed give one result.
	Seed uint64
	// Threads is the number of CDCL cores that race and share clauses; 0 means 1.
	Threads int
	// Proof receives a refutation of the formula if it is unsatisfiable.
	Proof proof.Sink

	// HelpersLast hints that the first variables are the problem's own and the
	// later ones mostly helpers, as from encode.Builder. The search then starts
	// with the first, leaves the helpers to propagation, and simplifies later.
	HelpersLast bool

	// Decide fixes the decision heuristic: one of [DecideStrategies].
	Decide string
	// Restart fixes the restart policy: one of [RestartStrategies].
	Restart string
	// RandomEvery, if positive, makes every n-th decision a random one.
	RandomEvery int
	// NoForget keeps every learnt clause.
	NoForget bool
	// Disable switches off some of the [Techniques].
	Disable []string

	// FreeMemory lowers the peak memory on a large formula, by calls of debug.FreeOSMemory
	// before the search and now and then during it. Each collects the whole program's
	// garbage, so it suits a program that does little else.
	FreeMemory bool

	// Observe is told each step of the search. It selects the CDCL engine, on
	// one thread and without simplification, so that each step can be followed.
	Observe func(Event)
	// Progress is called now and then during a long search, never concurrently.
	Progress func(Stats)
	// Log is told, a line at a time, what the dispatcher and the engines chose to do.
	Log func(string)

	eager bool // for tests: checks the invariants, and shortens every schedule so that small formulas reach every technique
}

// DecideStrategies lists the values of [Options.Decide].
func DecideStrategies() []string {
	return []string{"ordered", "random", "vsids-literal", "vsids", "vmtf"}
}

// RestartStrategies lists the values of [Options.Restart].
func RestartStrategies() []string { return []string{"none", "geometric", "luby", "glue"} }

// Techniques lists the values of [Options.Disable]. One of them, "extension",
// stands for every step that brings new variables into a proof.
func Techniques() []string {
	return slices.Concat(cdcl.TechniqueNames(), dispatch.Techniques(), []string{dispatch.Extension}, lcg.Techniques())
}

// EventKind says what happened in an [Event].
type EventKind int

// The steps of a CDCL search.
const (
	Decided    EventKind = iota // Lit was guessed or assumed, which opened Level
	Implied                     // Clause forced Lit at Level
	Conflicted                  // Clause is false at Level
	Learnt                      // Clause was learnt; its first literal is the negated first UIP
	Backjumped                  // everything above Level was undone after a conflict
	Restarted                   // everything above Level was undone by a restart
	Forgot                      // the learnt Clause was dropped
)

// Event is one step of the search. Clause is only valid during the call.
type Event struct {
	Kind   EventKind
	Lit    cnf.Lit
	Level  int
	Clause []cnf.Lit
}
