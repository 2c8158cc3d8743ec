package cdcl

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
)

// GateCounts holds the number of gates of each kind. An OR is an AND with its
// inputs and output negated, and counts as one. Only XORs of two inputs count.
type GateCounts struct{ And, Xor, Ite int }

// CountGates returns the gates that simplification would find in f, were it not for its unit clauses. It may halt.
func CountGates(ctx context.Context, f *cnf.Formula) GateCounts {
	s := New(Config{Checkpoint: func() { halt.Check(ctx) }})
	for _, clause := range halt.Clauses(ctx, f) {
		if slices.ContainsFunc(clause, func(l cnf.Lit) bool { return l != clause[0] }) {
			s.addInput(clause, 0)
		}
	}
	s.listOccurrences()
	// The same clauses can define several variables, and count once.
	ands, xors, ites := map[ref]bool{}, map[[3]lit]bool{}, map[[2]variable]bool{}
	finder := s.newGateFinder()
	for v := range variable(s.numVars()) {
		halt.Check(ctx)
		finder.each(v, func(g *gate) bool {
			switch {
			case g.kind == andGate && len(g.in) > 1:
				ands[g.clauses[0]] = true
			case g.kind == xorGate && len(g.in) == 2:
				key := [3]lit{v.lit(), g.in[0].variable().lit(), g.in[1].variable().lit()}
				slices.Sort(key[:])
				key[0] = key[0].withSignOf(g.out ^ g.in[0] ^ g.in[1])
				xors[key] = true
			case g.kind == iteGate:
				ites[[2]variable{v, g.in[0].variable()}] = true
			}
			return true
		})
	}
	return GateCounts{len(ands), len(xors), len(ites)}
}
