package solver

import (
	"context"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/dispatch"
)

// Analysis is the structure of a formula. Gates, groups and symmetries are looked for
// within a budget, so their counts are lower bounds.
type Analysis struct {
	// Classes lists those of Horn, DualHorn, TwoSAT, RenamableHorn and Gauss
	// that fit the formula as it was given.
	Classes []Engine
	// Gates of any number of inputs, of two, and of three. An OR counts as an AND.
	AndGates, XORGates, ITEGates int
	// XORs counts the parity constraints of any length, and LongestXOR is the
	// number of variables in the longest.
	XORs, LongestXOR int

	// Fixed counts the variables that unit propagation sets. The counts below
	// are of what it leaves, and are zero if it refutes the formula.
	Fixed int
	// Components counts the parts that share no variable.
	Components int
	// AtMostOne and AtMostK count cardinality groups of three or more literals,
	// and LargestGroup is the size of the largest.
	AtMostOne, AtMostK, LargestGroup int
	// Generators counts the symmetries found. They exchange literals within
	// Orbits sets, of which the largest has LargestOrbit.
	Generators, Orbits, LargestOrbit int

	// Engine is the one that [Solve] would use with default options, or empty
	// if the context ended first. Steps gives the dispatcher's reasons.
	Engine Engine
	Steps  []string
}

// Analyze reports the structure of f. It does all that [Solve] does before its
// main search, and so takes little time even on a hard formula.
func Analyze(ctx context.Context, f *cnf.Formula) (Analysis, error) {
	found, err := dispatch.Analyze(ctx, f)
	a := Analysis{
		AndGates: found.Gates.And, XORGates: found.Gates.Xor, ITEGates: found.Gates.Ite,
		XORs: found.XORs, LongestXOR: found.LongestXOR,
		Fixed: found.Fixed, Components: found.Components,
		AtMostOne: found.Groups.AtMostOne, AtMostK: found.Groups.AtMostK, LargestGroup: found.Groups.Largest,
		Generators: found.Symmetries.Generators, Orbits: found.Symmetries.Orbits, LargestOrbit: found.Symmetries.Largest,
		Engine: Engine(found.Engine), Steps: found.Steps,
	}
	for _, class := range found.Classes {
		a.Classes = append(a.Classes, Engine(class))
	}
	return a, err
}
