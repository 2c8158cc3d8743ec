package counting

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// A relay is a formula in which pigeons reach their holes in two steps, as in the
// relativised pigeonhole principle: a pigeon takes a resting place for itself,
// and a place that is taken needs a hole.
type relay struct {
	index   *occur.Propagator
	pigeons []int
	places  []place
	// routes has a variable for each way from a place to a hole, a clause for each
	// place, and then a binary clause for each two routes that exclude each other.
	routes  *occur.Propagator
	route   []route // by variable of routes
	origins []int   // by clause of routes: the formula's
	holes   []hole  // of routes
}

// A place is a clause which says that if it is taken, one of its other literals holds.
type place struct {
	clause int
	taken  cnf.Lit
	stops  []seat // the pigeons' literals that take it; they exclude each other
}

type route struct {
	place int
	lit   cnf.Lit
}

// FindRelayed is [Find] for pigeons that pass through resting places. It takes
// the longest clauses for the pigeons.
func FindRelayed(ctx context.Context, index *occur.Propagator) *Shortage {
	const effort = 16
	r := &relay{index: index, pigeons: longestClauses(index.F)}
	if len(r.pigeons) < 3 || !r.findPlaces(ctx) || !r.findRoutes(ctx) {
		return nil
	}
	crowd := Find(ctx, r.routes, effort)
	// The crowd must be all the places, whose clauses come first, and nothing else.
	if crowd == nil || len(crowd.pigeons) != len(r.places) || slices.Max(crowd.pigeons) >= len(r.places) {
		return nil
	}
	if r.holes = crowd.holes; len(r.holes) >= len(r.pigeons) || !r.holesAreCliques() || !r.allReachEachHole() {
		return nil
	}
	shortage := Find(ctx, occur.New(ctx, r.plainFormula()), effort)
	if shortage != nil {
		shortage.relay = r
	}
	return shortage
}

// longestClauses returns none if they outnumber their length: there must be places for all.
func longestClauses(f *cnf.Formula) []int {
	var found []int
	longest := 3
	for i, clause := range f.Clauses() {
		if len(clause) > longest {
			longest, found = len(clause), found[:0]
		}
		if len(clause) == longest && len(found) <= longest {
			found = append(found, i)
		}
	}
	if len(found) > longest {
		return nil
	}
	return found
}

// findPlaces reports whether each literal of each pigeon takes a place.
func (r *relay) findPlaces(ctx context.Context) bool {
	defer r.index.Undo(0)
	placeOf := map[cnf.Lit]int{} // by an implied literal: its place counted from 1, or 0 for none
	takesPlace := func(l cnf.Lit) bool {
		if _, known := placeOf[l]; !known {
			placeOf[l] = r.newPlace(l)
		}
		return placeOf[l] > 0
	}
	for pigeon, clause := range r.pigeons {
		for _, l := range r.index.F.Clause(clause) {
			if r.index.Undo(0); ctx.Err() != nil || !r.index.Assume(l) {
				return false
			}
			found := slices.IndexFunc(r.index.Trail, takesPlace)
			if found < 0 {
				return false
			}
			p := &r.places[placeOf[r.index.Trail[found]]-1]
			if slices.ContainsFunc(p.stops, func(s seat) bool { return s.pigeon == pigeon || r.index.Values.Of(s.lit) >= 0 }) {
				return false
			}
			p.stops = append(p.stops, seat{l, pigeon})
		}
	}
	return true
}

// newPlace looks for the clause that taken leads on to: the one whose other literals are the most
// contested, as a hole is by half the places at least. It returns the number of places, or 0 for no such clause.
func (r *relay) newPlace(taken cnf.Lit) int {
	best, bestContest := occur.None, len(r.index.F.Clause(r.pigeons[0]))/2
	for _, i := range r.index.Occurrences(-taken) {
		clause := r.index.F.Clause(int(i))
		if len(clause) < 3 || len(clause) > len(r.pigeons) {
			continue
		}
		contest := r.index.F.NumClauses()
		for _, l := range clause {
			if l != -taken {
				contest = min(contest, len(r.index.Occurrences(-l)))
			}
		}
		if contest > bestContest {
			best, bestContest = int(i), contest
		}
	}
	if best == occur.None {
		return 0
	}
	r.places = append(r.places, place{clause: best, taken: taken})
	return len(r.places)
}

// findRoutes reports false if two places share a literal.
func (r *relay) findRoutes(ctx context.Context) bool {
	f, routeOf := new(cnf.Formula), make([]cnf.Lit, occur.Slots(r.index.F))
	r.route = []route{{}}
	for i, p := range r.places {
		var clause []cnf.Lit
		for _, l := range r.index.F.Clause(p.clause) {
			if routeOf[unit.Slot(l)] != 0 {
				return false
			}
			if l != -p.taken {
				routeOf[unit.Slot(l)], r.route = cnf.Lit(len(r.route)), append(r.route, route{i, l})
				clause = append(clause, routeOf[unit.Slot(l)])
			}
		}
		f.Add(clause...)
		r.origins = append(r.origins, p.clause)
	}
	for i, clause := range r.index.Clauses() {
		if a, b := r.excluded(clause, routeOf); b != 0 {
			f.Add(-a, -b)
			r.origins = append(r.origins, i)
		}
	}
	r.routes = occur.New(ctx, f)
	return true
}

// excluded returns two routes that together make the clause false, or zeros.
func (r *relay) excluded(clause, routeOf []cnf.Lit) (a, b cnf.Lit) {
	if len(clause) > 4 {
		return 0, 0
	}
	for _, l := range clause {
		if found := routeOf[unit.Slot(-l)]; found != 0 {
			a, b = found, a
		}
	}
	first, second := r.route[a], r.route[b]
	if b == 0 || slices.ContainsFunc(clause, func(l cnf.Lit) bool {
		return -l != first.lit && -l != second.lit && -l != r.places[first.place].taken && -l != r.places[second.place].taken
	}) {
		return 0, 0
	}
	return a, b
}

// clashes fills byRoute with the formula's clause by which each route excludes the given one, plus one.
func (r *relay) clashes(given cnf.Lit, byRoute []int) {
	clear(byRoute)
	for _, i := range r.routes.Occurrences(-given) {
		pair := r.routes.F.Clause(int(i))
		byRoute[-pair[0]-pair[1]-given] = r.origins[i] + 1
	}
}

// holesAreCliques reports whether one clause excludes each two routes into a hole, which are from different places.
func (r *relay) holesAreCliques() bool {
	byRoute := make([]int, len(r.route))
	for _, h := range r.holes {
		for i, s := range h.seats {
			r.clashes(s.lit, byRoute)
			if slices.ContainsFunc(h.seats[:i], func(other seat) bool { return byRoute[other.lit] == 0 || other.pigeon == s.pigeon }) {
				return false
			}
		}
	}
	return true
}

// allReachEachHole reports whether each variable of the plain formula stands for some route, as its proof needs.
func (r *relay) allReachEachHole() bool {
	for _, h := range r.holes {
		reached := make([]bool, len(r.pigeons))
		for _, s := range h.seats {
			for _, stop := range r.places[r.route[s.lit].place].stops {
				reached[stop.pigeon] = true
			}
		}
		if slices.Contains(reached, false) {
			return false
		}
	}
	return true
}

// plainFormula is the pigeonhole formula without the places: its variable for
// a pigeon and a hole says that the one reaches the other.
func (r *relay) plainFormula() *cnf.Formula {
	f := new(cnf.Formula)
	for pigeon := range r.pigeons {
		var clause []cnf.Lit
		for hole := range r.holes {
			clause = append(clause, r.reaches(pigeon, hole))
		}
		f.Add(clause...)
	}
	for hole := range r.holes {
		for pigeon := range r.pigeons {
			for other := range pigeon {
				f.Add(-r.reaches(pigeon, hole), -r.reaches(other, hole))
			}
		}
	}
	return f
}

func (r *relay) reaches(pigeon, hole int) cnf.Lit { return cnf.Lit(1 + pigeon*len(r.holes) + hole) }
