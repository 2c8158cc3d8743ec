// Package circuit reads a formula as a logic circuit, and runs it on random
// inputs to guess which of its signals are equal. A guess may be wrong, and
// whoever uses one must prove it.
package circuit

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// A variable is an output if its clauses can always be satisfied by choosing
// its value: any two that hold it with opposite signs also clash elsewhere.
// Those clauses are its gate, of whatever kind. Taking the gate away uncovers
// further outputs, and so on back to the inputs (Iser, Manthey and Sinz,
// "Recognition of Nested Gates in CNF Formulas", 2015).
//
// The core's gate finder cannot stand in for this. It sees an XOR from all three
// sides and gives no order, while a simulation needs each signal after its inputs.

// maxPairs bounds the pairs of clauses in one gate, unless one side has a single clause.
const maxPairs = 1 << 10

// A netlist holds gates from the outputs back: a gate reads only later ones, and inputs.
type netlist struct {
	f       *cnf.Formula
	gates   []gate
	clauses []int32 // of all gates, in their order
}

type gate struct {
	out cnf.Var
	end int32 // of its clauses; an input has none
}

func (n *netlist) clausesOf(index int) []int32 {
	start := int32(0)
	if index > 0 {
		start = n.gates[index-1].end
	}
	return n.clauses[start:n.gates[index].end]
}

type peeler struct {
	netlist
	lists  unit.Index[int32]
	counts []uint32 // by slot: the clauses that are left
	taken  []bool   // by clause
	state  []varState
	queue  []cnf.Var
	// doubts are clauses to give up as constraints, if nothing else moves.
	doubts []int32
	sides  [2][]int32 // the clauses of the variable being tried, by its sign
	work   int
}

type varState uint8

const (
	waiting varState = iota
	queued
	placed
)

// peel finds the gates of f. Unit clauses are taken to constrain the circuit,
// and so is a clause that alone keeps a variable from being an output.
func peel(ctx context.Context, f *cnf.Formula) netlist {
	const workPerLit = 20
	p := newPeeler(ctx, f)
	goOn := func(step int) bool { return p.work < workPerLit*f.NumLits() && (step%1024 != 0 || ctx.Err() == nil) }
	for step := 0; len(p.queue) > 0 && goOn(step); step++ {
		v := p.queue[0]
		p.queue = p.queue[1:]
		p.try(v)
		for len(p.queue) == 0 && len(p.doubts) > 0 {
			p.take(p.doubts[0])
			p.doubts = p.doubts[1:]
		}
	}
	return p.netlist
}

func newPeeler(ctx context.Context, f *cnf.Formula) *peeler {
	p := &peeler{
		netlist: netlist{f: f, gates: make([]gate, 0, f.NumVars()), clauses: make([]int32, 0, f.NumClauses())},
		lists:   unit.Occurrences(ctx, f), counts: make([]uint32, unit.Slots(f.NumVars())),
		taken: make([]bool, f.NumClauses()), state: make([]varState, f.NumVars()+1),
	}
	for i, clause := range halt.Clauses(ctx, f) {
		if p.taken[i] = len(clause) < 2; !p.taken[i] {
			for _, l := range clause {
				p.counts[unit.Slot(l)]++
				p.enqueue(l.Var())
			}
		}
	}
	return p
}

func (p *peeler) enqueue(v cnf.Var) {
	if p.state[v] == waiting {
		p.state[v] = queued
		p.queue = append(p.queue, v)
	}
}

// try takes v's clauses as its gate, if v is an output.
func (p *peeler) try(v cnf.Var) {
	out := cnf.Lit(v)
	p.state[v] = waiting
	if pos, neg := int64(p.counts[unit.Slot(out)]), int64(p.counts[unit.Slot(-out)]); min(pos, neg) > 1 && pos*neg > maxPairs {
		return
	}
	p.sides = [2][]int32{p.left(p.sides[0], out), p.left(p.sides[1], -out)}
	if pair, found := p.misfit(v, occur.None); found {
		p.suspect(v, pair)
		return
	}
	p.state[v] = placed
	for _, side := range p.sides {
		p.clauses = append(p.clauses, side...)
		for _, c := range side {
			p.take(c)
		}
	}
	p.gates = append(p.gates, gate{v, int32(len(p.clauses))})
}

// suspect notes the clause of a misfit pair without which v would be an output, if there is one.
func (p *peeler) suspect(v cnf.Var, pair [2]int32) {
	for side, c := range pair {
		if len(p.sides[side]) < 2 {
			continue // a gate has clauses of both signs
		}
		if _, found := p.misfit(v, c); !found {
			p.doubts = append(p.doubts, c)
			return
		}
	}
}

// left fills room with the clauses of l that are not taken.
func (p *peeler) left(room []int32, l cnf.Lit) []int32 {
	all := p.lists.Of(l)
	p.work += len(all) / 4
	return slices.DeleteFunc(append(room[:0], all...), func(c int32) bool { return p.taken[c] })
}

// misfit returns a clause of each side, other than skip, that clash only on v.
func (p *peeler) misfit(v cnf.Var, skip int32) (pair [2]int32, found bool) {
	for _, a := range p.sides[0] {
		for _, b := range p.sides[1] {
			if a != skip && b != skip && !p.clash(a, b, v) {
				return [2]int32{a, b}, true
			}
		}
	}
	return pair, false
}

// clash reports whether two clauses hold opposite literals, apart from v's. It
// takes the time of the shorter one, since a long one meets many.
func (p *peeler) clash(a, b int32, v cnf.Var) bool {
	const quickToScan = 16
	short, long := p.f.Clause(int(a)), p.f.Clause(int(b))
	if len(short) > len(long) {
		short, long, b = long, short, a
	}
	p.work += len(short)
	return slices.ContainsFunc(short, func(l cnf.Lit) bool {
		if l.Var() == v {
			return false
		}
		if len(long) <= quickToScan {
			return slices.Contains(long, -l)
		}
		_, found := slices.BinarySearch(p.lists.Of(-l), b)
		return found
	})
}

func (p *peeler) take(c int32) {
	if p.taken[c] {
		return
	}
	p.taken[c] = true
	for _, l := range p.f.Clause(int(c)) {
		p.counts[unit.Slot(l)]--
		p.enqueue(l.Var())
	}
}
