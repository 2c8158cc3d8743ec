package cdcl

import (
	"math/bits"

	"github.com/cdcl/cdcl/solver/proof"
)

// Config is fixed for the life of a Solver. The zero value is the default search.
type Config struct {
	Seed  uint64
	Proof proof.Sink
	// Incremental promises more clauses or assumptions after the first Solve,
	// so that eliminated clauses are kept whole for their return.
	Incremental bool

	// OldestFirst starts the search from the first variables instead of the last.
	OldestFirst bool
	// Patience, if above 1, multiplies how long a call runs before it simplifies or changes mode.
	Patience int64

	Decide      Decide
	Restart     Restart
	RandomEvery int
	NoForget    bool
	Disabled    Technique

	// Mode and StartFalse make the members of a portfolio differ.
	Mode       Mode
	StartFalse bool
	Exchange   Exchange
	// ShareMore exports the middle tier of learnt clauses as well as the best.
	ShareMore bool
	// Lead is called when followers should take over the clauses with [Solver.Follow].
	Lead func()

	// Eager shortens every schedule, so that tests on small formulas reach every technique.
	Eager bool
	// Checked turns on the assertions and the audits of invariants.go, which panic. It is for tests.
	Checked bool

	// Checkpoint, if set, is called now and then in a pass over all clauses, which
	// cannot be left half done. It may halt, if the solver is never used again.
	Checkpoint func()
	// FreeMemory lets a large formula hand the whole program's garbage back to the system.
	FreeMemory bool

	Observe  func(Event)
	Progress func(Stats)
	Log      func(string)
}

// Decide is a decision heuristic.
type Decide uint8

// The decision heuristics.
const (
	DecideByMode       Decide = iota // VMTF when focused, VSIDS when stable
	DecideOrdered                    // the first unassigned variable
	DecideRandom                     // any unassigned variable
	DecideLiteralVSIDS               // Chaff's: a counter for each literal, halved periodically
	DecideVSIDS                      // MiniSat's: a decaying score for each variable
	DecideVMTF                       // the variable most recently seen in a conflict
)

// Restart is a restart policy.
type Restart uint8

// The restart policies.
const (
	RestartByMode Restart = iota // glue when focused, Luby when stable
	RestartNone
	RestartGeometric
	RestartLuby
	RestartGlue
)

// Mode says which of the two search modes run.
type Mode uint8

// The choices of mode.
const (
	FocusedFirst Mode = iota // then both in turn
	StableFirst
	OnlyFocused
	OnlyStable
)

// Technique is a set of optional parts of the search.
type Technique uint32

// The techniques, in the order of TechniqueNames.
const (
	Subsume Technique = 1 << iota
	Eliminate
	Gates
	Substitute
	Probe
	Transitive
	Vivify
	Congruence
	Sweep
	Simulate
	Factor
	Lucky
	Walk
	Chrono
	ReuseTrail
	Shrink
	BumpReasons
	Strengthen
	AdaptTiers

	numTechniques           = iota
	AllTechniques Technique = 1<<numTechniques - 1
)

// TechniqueNames returns the name of technique 1<<i at index i.
func TechniqueNames() []string {
	return []string{
		"subsume", "eliminate", "gates", "substitute", "probe", "transitive", "vivify", "congruence", "sweep", "simulate", "bva",
		"lucky", "walk", "chrono", "reuse-trail", "shrink", "bump-reasons", "strengthen", "adapt-tiers",
	}
}

// uses reports whether any of the techniques is on.
func (s *Solver) uses(t Technique) bool { return t&^s.cfg.Disabled != 0 }

// succeeded counts one time that a technique changed something.
func (s *Solver) succeeded(t Technique) { s.successes[bits.TrailingZeros32(uint32(t))]++ }

// Successes returns how often a technique has changed something.
func (s *Solver) Successes(t Technique) int64 { return s.successes[bits.TrailingZeros32(uint32(t))] }
