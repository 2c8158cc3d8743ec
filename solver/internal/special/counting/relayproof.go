package counting

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/derive"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/proof"
)

// A relayProver derives a relay's plain formula, by induction over the places of each hole.
type relayProver struct {
	*derive.Prover
	*relay
	// leadsOn is, by pigeon, what takes it from its clause to the holes that it reaches.
	leadsOn [][]derive.Clause
	// By place and then by pigeon: its routes from there, and their definitions.
	ways    [][][]cnf.Lit
	wayDefs [][][]derive.Clause
	// rivals is by place, and then by pair of pigeons: they do not both stop there.
	rivals [][]derive.Clause
}

// An induction is what holds of one hole and the places so far.
type induction struct {
	routes  []seat
	used    []derive.Gate   // by route: it is used
	entered []derive.Gate   // by route: it or an earlier one is
	reaches []derive.Gate   // by pigeon: it goes by one of the routes
	enters  []derive.Clause // by pigeon: reaches → entered
	apart   []derive.Clause // by pair of pigeons: not both reach the hole
}

func pairIndex(later, earlier int) int { return later*(later-1)/2 + earlier }

// translate returns the sink for a refutation of the plain formula.
func (r *relay) translate(ctx context.Context, sink proof.Sink) (proof.Sink, error) {
	p := relayProver{Prover: derive.New(ctx, r.index.F, sink), relay: r, leadsOn: make([][]derive.Clause, len(r.pigeons))}
	for _, place := range r.places {
		p.ways, p.wayDefs = append(p.ways, make([][]cnf.Lit, len(r.pigeons))), append(p.wayDefs, make([][]derive.Clause, len(r.pigeons)))
		p.rivals = append(p.rivals, p.proveRivals(place))
	}
	names, ids := make([]cnf.Lit, 1+len(r.pigeons)*len(r.holes)), make([]proof.ID, len(r.pigeons))
	for i, h := range r.holes {
		final := p.induce(h)
		for pigeon, gate := range final.reaches {
			names[r.reaches(pigeon, i)] = gate.Out
		}
		for _, c := range final.apart {
			ids = append(ids, c.ID())
		}
	}
	for pigeon := range r.pigeons {
		ids[pigeon] = p.proveArrival(pigeon, names[r.reaches(pigeon, 0):r.reaches(pigeon+1, 0)]).ID()
	}
	return part.Translate(sink, names, func() []proof.ID { return ids }), p.Err()
}

func (p *relayProver) proveRivals(at place) []derive.Clause {
	rivals := make([]derive.Clause, pairIndex(len(p.pigeons), 0))
	for i, s := range at.stops {
		for _, other := range at.stops[:i] {
			if !p.Done() {
				rivals[pairIndex(s.pigeon, other.pigeon)] = p.Clash(p.index, s.lit, other.lit)
			}
		}
	}
	return rivals
}

func (p *relayProver) induce(h hole) *induction {
	n := len(p.pigeons)
	in := &induction{
		routes: h.seats, reaches: slices.Repeat([]derive.Gate{{Out: derive.False}}, n),
		enters: make([]derive.Clause, n), apart: make([]derive.Clause, pairIndex(n, 0)),
	}
	byRoute, before := make([]int, len(p.route)), derive.False
	for i := 0; i < len(h.seats) && !p.Done(); i++ {
		route := p.route[h.seats[i].lit]
		in.used = append(in.used, p.And(p.places[route.place].taken, route.lit))
		in.entered = append(in.entered, p.Or(before, in.used[i].Out))
		p.clashes(h.seats[i].lit, byRoute)
		p.step(in, route.place, p.proveFirst(in, byRoute))
		before = in.entered[i].Out
	}
	return in
}

// proveFirst derives that if the latest route is used, no earlier one is.
func (p *relayProver) proveFirst(in *induction, byRoute []int) derive.Clause {
	latest := in.used[len(in.used)-1]
	var lemma derive.Clause
	for i, earlier := range in.routes[:len(in.used)-1] {
		shorter, clash := lemma, derive.Input(p.index.F, byRoute[earlier.lit]-1)
		lemma = p.Lemma([]cnf.Lit{-latest.Out, -in.entered[i].Out}, slices.Concat([]derive.Clause{shorter}, latest.Def, in.entered[i].Def, in.used[i].Def, []derive.Clause{clash})...)
		p.Delete(shorter)
	}
	return lemma
}

// step takes the induction over the latest route, which is from the given place.
func (p *relayProver) step(in *induction, place int, first derive.Clause) {
	used, entered := in.used[len(in.used)-1], in.entered[len(in.entered)-1]
	old, defs := slices.Clone(in.reaches), make([][]derive.Clause, len(p.pigeons))
	for _, s := range p.places[place].stops {
		way := p.And(s.lit, used.Out)
		in.reaches[s.pigeon] = p.Or(old[s.pigeon].Out, way.Out)
		defs[s.pigeon] = slices.Concat(in.reaches[s.pigeon].Def, way.Def)
		p.leadsOn[s.pigeon] = append(p.leadsOn[s.pigeon], in.reaches[s.pigeon].Def...)
		p.ways[place][s.pigeon] = append(p.ways[place][s.pigeon], way.Out)
		p.wayDefs[place][s.pigeon] = slices.Concat(p.wayDefs[place][s.pigeon], way.Def, used.Def)
	}
	for a := range p.pigeons {
		for b := range a {
			pair := pairIndex(a, b)
			known := []derive.Clause{in.apart[pair], in.enters[a], in.enters[b], first, p.rivals[place][pair]}
			in.apart[pair] = p.ByCases([]cnf.Lit{-in.reaches[a].Out, -in.reaches[b].Out}, []cnf.Lit{old[a].Out, old[b].Out}, slices.Concat(known, defs[a], defs[b])...)
			p.Delete(known[0])
		}
	}
	for a, before := range in.enters {
		in.enters[a] = p.Lemma([]cnf.Lit{-in.reaches[a].Out, entered.Out}, slices.Concat(entered.Def, []derive.Clause{before}, defs[a])...)
		p.Delete(before)
	}
	p.Delete(first)
}

// proveArrival derives that a pigeon reaches one of the holes.
func (p *relayProver) proveArrival(pigeon int, holes []cnf.Lit) derive.Clause {
	premises := p.leadsOn[pigeon]
	slices.Reverse(premises) // the order in which they propagate
	for i, place := range p.places {
		if j := slices.IndexFunc(place.stops, func(s seat) bool { return s.pigeon == pigeon }); j >= 0 && !p.Done() {
			stop := place.stops[j].lit
			known := []derive.Clause{p.Clash(p.index, stop, -place.taken), derive.Input(p.index.F, place.clause)}
			premises = append(premises, p.Lemma(append(p.ways[i][pigeon], -stop), slices.Concat(known, p.wayDefs[i][pigeon])...))
		}
	}
	return p.Lemma(holes, append(premises, derive.Input(p.index.F, p.pigeons[pigeon]))...)
}
