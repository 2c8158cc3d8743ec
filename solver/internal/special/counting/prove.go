package counting

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/derive"
	"github.com/cdcl/cdcl/solver/proof"
)

// Prove writes a refutation with new variables, of cubic size for holes with
// room for one. It first restates each hole as chains, one for each place in it,
// and then removes a pigeon and a chain at a time, as in Cook's proof.
func (s *Shortage) Prove(ctx context.Context, sink proof.Sink) error {
	if s.relay != nil {
		var err error
		if sink, err = s.relay.translate(ctx, sink); err != nil {
			return err
		}
	}
	r := reducer{Prover: derive.New(ctx, s.index.F, sink)}
	r.Recycle()
	pigeons := s.room() + 1 // any more would only lengthen the proof
	r.endingWith = make([][]*chain, pigeons)
	places := make([][]cnf.Lit, pigeons)
	premises := make([][]derive.Clause, pigeons)
	for _, h := range s.holes {
		h.seats = slices.DeleteFunc(slices.Clone(h.seats), func(s seat) bool { return s.pigeon >= pigeons })
		if r.Done() {
			return r.Finish()
		}
		c := newCounter(r.Prover, s.index, h)
		if h.circuit != nil {
			c.proveWithin(ctx, sink)
		}
		for _, chain := range c.chains(premises) {
			for _, link := range chain.links {
				places[link.pigeon] = append(places[link.pigeon], link.here)
			}
			r.file(chain)
		}
	}
	for i := range pigeons {
		r.somewhere = append(r.somewhere, r.Lemma(places[i], append(premises[i], derive.Input(s.index.F, s.pigeons[i]))...))
		r.Delete(premises[i]...)
	}
	for i := range s.index.F.NumClauses() { // they would slow the checker's every RAT step
		r.Delete(derive.Input(s.index.F, i))
	}
	for last := pigeons - 1; last >= 0 && !r.Done(); last-- {
		r.remove(last)
	}
	return r.Finish()
}

// A chain says that a place holds at most one pigeon, in the sequential encoding.
type chain struct{ links []link }

// A link is one pigeon's share of a chain; links are ordered by pigeon.
type link struct {
	pigeon int
	here   cnf.Lit // the pigeon is in this place
	taken  cnf.Lit // it is, or an earlier one is

	takes    derive.Clause // here → taken
	stays    derive.Clause // the previous link's taken → taken
	excludes derive.Clause // here → not the previous link's taken
}

var noLink = link{here: derive.False, taken: derive.False}

func (l link) clauses() []derive.Clause { return []derive.Clause{l.takes, l.stays, l.excludes} }

// newLink proves the clauses of a link, for each value of the cases.
func newLink(p *derive.Prover, pigeon int, here, taken, before cnf.Lit, cases []cnf.Lit, premises []derive.Clause) link {
	return link{
		pigeon: pigeon, here: here, taken: taken,
		takes:    p.ByCases([]cnf.Lit{-here, taken}, cases, premises...),
		stays:    p.ByCases([]cnf.Lit{-before, taken}, cases, premises...),
		excludes: p.ByCases([]cnf.Lit{-here, -before}, cases, premises...),
	}
}

// A reducer holds more pigeons than chains, until a pigeon has no place left.
type reducer struct {
	*derive.Prover
	somewhere  []derive.Clause // by pigeon: it is in one of its places
	endingWith [][]*chain      // by the pigeon of their last link
}

func (r *reducer) file(c *chain) {
	if n := len(c.links); n > 0 {
		last := c.links[n-1].pigeon
		r.endingWith[last] = append(r.endingWith[last], c)
	}
}

// A vacancy is a chain without its last pigeon.
type vacancy struct {
	links []link
	last  cnf.Lit         // the last pigeon is here
	empty []derive.Clause // by link: last → not taken
}

func (r *reducer) vacate(c *chain) vacancy {
	n := len(c.links) - 1
	v := vacancy{links: c.links[:n], last: c.links[n].here, empty: make([]derive.Clause, n)}
	above := []derive.Clause{c.links[n].excludes}
	for i, l := range slices.Backward(v.links) {
		v.empty[i] = r.Lemma([]cnf.Lit{-v.last, -l.taken}, above...)
		above = []derive.Clause{v.empty[i], l.stays}
	}
	r.Delete(c.links[n].clauses()...)
	return v
}

func (r *reducer) discard(v vacancy) {
	r.Delete(v.empty...)
	for _, l := range v.links {
		r.Delete(l.clauses()...)
	}
}

// A move gathers what becomes of a pigeon that has a link in the dropped chain.
type move struct {
	lost, gained []cnf.Lit
	lemmas       []derive.Clause
}

// remove drops the last pigeon and its shortest chain. Whoever was in that place
// moves to the place that the last pigeon leaves.
func (r *reducer) remove(last int) {
	chains := r.endingWith[last]
	slices.SortStableFunc(chains, func(a, b *chain) int { return len(a.links) - len(b.links) })
	dropped := r.vacate(chains[0])
	moves := make([]move, len(dropped.links))
	for _, c := range chains[1:] {
		kept := r.vacate(c)
		c.links = r.merge(kept, dropped, moves)
		r.discard(kept)
		r.file(c)
	}
	for i, l := range dropped.links {
		m, old := moves[i], r.somewhere[l.pigeon]
		lost := append(m.lost, l.here)
		slices.Sort(lost)
		places := slices.DeleteFunc(slices.Clone(old.Lits()), func(l cnf.Lit) bool {
			_, found := slices.BinarySearch(lost, l)
			return found
		})
		premises := slices.Concat(m.lemmas, []derive.Clause{old, l.takes, dropped.empty[i], r.somewhere[last]})
		r.somewhere[l.pigeon] = r.Lemma(append(places, m.gained...), premises...)
		r.Delete(append(m.lemmas, old)...)
	}
	r.discard(dropped)
	r.Delete(r.somewhere[last])
}

// merge returns the chain that is dropped if the last pigeon is in kept, and kept if not.
func (r *reducer) merge(kept, dropped vacancy, moves []move) []link {
	var merged []link
	cases := []cnf.Lit{kept.last}
	before := derive.Gate{Out: derive.False}
	fromKept, fromDropped := noLink, noLink
	for k, d := 0, 0; k < len(kept.links) || d < len(dropped.links); {
		pigeon := min(kept.pigeonAt(k), dropped.pigeonAt(d))
		var premises []derive.Clause
		fromKept.here = derive.False
		if kept.pigeonAt(k) == pigeon {
			fromKept = kept.links[k]
			premises = append(fromKept.clauses(), kept.empty[k])
			k++
		}
		here := fromKept.here
		if dropped.pigeonAt(d) == pigeon {
			fromDropped = dropped.links[d]
			gate := r.Ite(kept.last, fromDropped.here, fromKept.here)
			premises = slices.Concat(premises, gate.Def, fromDropped.clauses())
			here = gate.Out
			m := &moves[d]
			m.lost, m.gained = append(m.lost, fromKept.here), append(m.gained, here)
			m.lemmas = append(append(m.lemmas, gate.Def...), r.Lemma([]cnf.Lit{-fromKept.here, here}, premises...))
			d++
		}
		taken := r.Ite(kept.last, fromDropped.taken, fromKept.taken)
		premises = slices.Concat(premises, taken.Def, before.Def)
		merged = append(merged, newLink(r.Prover, pigeon, here, taken.Out, before.Out, cases, premises))
		r.Delete(before.Def...)
		before = taken
	}
	r.Delete(before.Def...)
	return merged
}

// pigeonAt returns the pigeon of link i, or more than any pigeon past the end.
func (v vacancy) pigeonAt(i int) int {
	if i < len(v.links) {
		return v.links[i].pigeon
	}
	return 1<<31 - 1
}
