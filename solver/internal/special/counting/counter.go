package counting

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/derive"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
)

// A counter counts, in new variables, the pigeons in a hole. It is the bridge
// from whatever encoding the formula has to the chains that the proof works on.
type counter struct {
	*derive.Prover
	hole
	index *occur.Propagator
	// atLeast[i][n] holds if n pigeons have taken one of the first i seats.
	atLeast [][]derive.Gate
	// earlier[i] is the number of seats before those of seat i's pigeon.
	earlier []int
	// within[i] says that the first i seats hold no more than the room. Only a hole with a circuit has it.
	within []derive.Clause
}

func newCounter(p *derive.Prover, index *occur.Propagator, h hole) *counter {
	c := &counter{Prover: p, hole: h, index: index, earlier: make([]int, len(h.seats))}
	most := h.room
	if h.circuit != nil {
		most++ // for the search to refute
	}
	none := slices.Repeat([]derive.Gate{{Out: derive.False}}, most+1)
	none[0].Out = derive.True
	c.atLeast = append(c.atLeast, none)
	for i, s := range h.seats {
		c.earlier[i] = i
		if i > 0 && h.seats[i-1].pigeon == s.pigeon {
			c.earlier[i] = c.earlier[i-1]
		}
		row := slices.Clone(none)
		for n := 1; n <= most; n++ {
			arrives := p.And(c.atLeast[c.earlier[i]][n-1].Out, s.lit)
			row[n] = p.Or(c.atLeast[i][n].Out, arrives.Out)
			row[n].Def = append(row[n].Def, arrives.Def...)
		}
		c.atLeast = append(c.atLeast, row)
	}
	return c
}

// overfull proves that the taken seats, with n pigeons in the first count seats,
// are one too many. It recurses no deeper than the hole's room.
func (c *counter) overfull(taken []cnf.Lit, count, n int) derive.Clause {
	if n == 0 {
		return c.Clash(c.index, taken...)
	}
	var lemma derive.Clause
	for i := 0; i < count && !c.Done(); i++ {
		gate := c.atLeast[i+1][n]
		if gate.Out == derive.False {
			continue
		}
		without, with := lemma, c.overfull(append(slices.Clip(taken), c.seats[i].lit), c.earlier[i], n-1)
		lemma = c.Lemma(append(derive.Negated(taken), -gate.Out), append([]derive.Clause{without, with}, gate.Def...)...)
		c.Delete(without, with)
	}
	return lemma
}

// chains returns a chain for each place in the hole: place n is for the pigeon
// that brings the count to n. To each pigeon's lemmas it appends those that lead
// from its seats to its places.
func (c *counter) chains(lemmas [][]derive.Clause) []*chain {
	chains := make([]*chain, c.room)
	for n := range chains {
		chains[n] = new(chain)
	}
	var definitions []derive.Clause
	for start, end := 0, 0; start < len(c.seats); start = end {
		pigeon := c.seats[start].pigeon
		var premises []derive.Clause
		for ; end < len(c.seats) && c.seats[end].pigeon == pigeon; end++ {
			for _, gate := range c.atLeast[end+1] {
				premises = append(premises, gate.Def...)
			}
		}
		var places []cnf.Lit
		for n, chain := range chains {
			before, taken := c.atLeast[start][n+1].Out, c.atLeast[end][n+1].Out
			if taken == derive.False {
				break
			}
			here := c.And(-before, taken)
			premises, places = append(premises, here.Def...), append(places, here.Out)
			chain.links = append(chain.links, newLink(c.Prover, pigeon, here.Out, taken, before, nil, premises))
		}
		for _, s := range c.seats[start:end] {
			var notFull derive.Clause
			if c.circuit != nil {
				notFull = c.within[end]
			} else {
				notFull = c.overfull([]cnf.Lit{s.lit}, start, c.room)
			}
			lemmas[pigeon] = append(lemmas[pigeon], c.Lemma(append(places, -s.lit), append(premises, notFull)...))
			c.Delete(notFull)
		}
		definitions = append(definitions, premises...)
	}
	c.Delete(definitions...)
	return chains
}
