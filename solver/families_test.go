package solver

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/shared/sattest"
)

// table declares rows × columns new variables.
func table(f *cnf.Formula, rows, columns int) [][]cnf.Lit {
	t := make([][]cnf.Lit, rows)
	for i := range t {
		for range columns {
			f.Declare(f.NumVars() + 1)
			t[i] = append(t[i], cnf.Lit(f.NumVars()))
		}
	}
	return t
}

func column(t [][]cnf.Lit, j int) []cnf.Lit {
	var lits []cnf.Lit
	for _, row := range t {
		lits = append(lits, row[j])
	}
	return lits
}

// pairs yields each i < j below n.
func pairs(n int) func(func(int, int) bool) {
	return func(yield func(int, int) bool) {
		for j := range n {
			for i := range j {
				if !yield(i, j) {
					return
				}
			}
		}
	}
}

// addAtMost encodes a bound as the builder does. Pairwise forbids each k+1 of the literals.
func addAtMost(f *cnf.Formula, encoding encode.Encoding, k int, lits []cnf.Lit) {
	if encoding == encode.Pairwise {
		forbidSubsets(f, nil, lits, k+1)
		return
	}
	if encoding == encode.Adder {
		addAdders(f, int64(k), lits, func(int) int64 { return 1 })
		return
	}
	addBuilt(f, encoding, lits, func(own []cnf.Lit) encode.Constraint { return encode.AtMost(k, own...) })
}

// addAdders bounds a weighted sum. A last term that is never counted keeps the builder from seeing a cardinality.
func addAdders(f *cnf.Formula, bound int64, lits []cnf.Lit, weight func(int) int64) {
	never := table(f, 1, 1)[0][0]
	f.Add(-never)
	addBuilt(f, encode.Adder, append(slices.Clip(lits), never), func(own []cnf.Lit) encode.Constraint {
		sum := encode.Indicator(own[len(lits)]).Times(2)
		for i, l := range own[:len(lits)] {
			sum = sum.Plus(encode.Indicator(l).Times(weight(i)))
		}
		return encode.LessOrEqual(sum, encode.Const(bound))
	})
}

func addBuilt(f *cnf.Formula, encoding encode.Encoding, lits []cnf.Lit, constraint func(own []cnf.Lit) encode.Constraint) {
	b := encode.NewBuilder(context.Background(), encode.Options{Encodings: []encode.Encoding{encoding}})
	b.Require(constraint(b.Bools(len(lits), strconv.Itoa)))
	p, err := b.Problem()
	if err != nil {
		panic(err)
	}
	names := slices.Concat([]cnf.Lit{0}, lits, table(f, 1, p.CNF.NumVars()-len(lits))[0])
	for _, clause := range p.CNF.Clauses() {
		f.Add(part.RenameAll(nil, names, clause)...)
	}
}

func forbidSubsets(f *cnf.Formula, clause, lits []cnf.Lit, size int) {
	if size == 0 {
		f.Add(clause...)
		return
	}
	for i, l := range lits {
		forbidSubsets(f, append(clause, -l), lits[i+1:], size-1)
	}
}

// A roost is a pigeonhole formula in one of its usual forms.
type roost struct {
	pigeons, holes, room int
	encoding             encode.Encoding
	functional, onto     bool // a pigeon takes one hole only; no hole is empty
}

func (r roost) formula() *cnf.Formula {
	f := new(cnf.Formula)
	sits := table(f, r.pigeons, r.holes)
	for _, row := range sits {
		if f.Add(row...); r.functional {
			addAtMost(f, r.encoding, 1, row)
		}
	}
	for hole := range r.holes {
		if addAtMost(f, r.encoding, r.room, column(sits, hole)); r.onto {
			f.Add(column(sits, hole)...)
		}
	}
	return f
}

// sparseRoost lets each of holes+1 pigeons reach a few holes, and picks an encoding
// for each group. If exact is set, every pigeon and every hole has exactly one partner.
func sparseRoost(r *rand.Rand, holes int, exact bool) *cnf.Formula {
	f := new(cnf.Formula)
	atMostOne := func(lits []cnf.Lit) { addAtMost(f, atMostOneEncodings[r.IntN(len(atMostOneEncodings))], 1, lits) }
	guests := make([][]cnf.Lit, holes)
	for range holes + 1 {
		seats := table(f, 1, 3+r.IntN(6))[0]
		for i, hole := range r.Perm(holes)[:len(seats)] {
			guests[hole] = append(guests[hole], seats[i])
		}
		if f.Add(seats...); exact {
			atMostOne(seats)
		}
	}
	for _, seats := range guests {
		if atMostOne(seats); exact && len(seats) > 1 {
			f.Add(seats...)
		}
	}
	return f
}

// chessboard tiles a board with dominoes, less two corners of one colour if mutilated.
func chessboard(n int, encoding encode.Encoding, mutilated bool) *cnf.Formula {
	f := new(cnf.Formula)
	covers := make([][]cnf.Lit, n*n)
	for a, b := range pairs(n * n) {
		if (b == a+n || b == a+1 && b%n != 0) && (!mutilated || a > 0 && b < n*n-1) {
			domino := table(f, 1, 1)[0][0]
			covers[a], covers[b] = append(covers[a], domino), append(covers[b], domino)
		}
	}
	for _, dominoes := range covers {
		if len(dominoes) > 0 {
			f.Add(dominoes...)
			addAtMost(f, encoding, 1, dominoes)
		}
	}
	return f
}

// relativised sends pigeons to resting places, and occupied places on to holes.
func relativised(pigeons, places, holes int) *cnf.Formula {
	f := new(cnf.Formula)
	rests, goes, used := table(f, pigeons, places), table(f, places, holes), table(f, 1, places)[0]
	for _, row := range rests {
		f.Add(row...)
	}
	for place := range places {
		forbidSubsets(f, nil, column(rests, place), 2)
		for _, l := range column(rests, place) {
			f.Add(-l, used[place])
		}
		f.Add(append([]cnf.Lit{-used[place]}, goes[place]...)...)
	}
	for a, b := range pairs(places) {
		for hole := range holes {
			f.Add(-used[a], -used[b], -goes[a][hole], -goes[b][hole])
		}
	}
	return f
}

// cliqueColouring asks for a graph that has a clique of the given size and a colouring.
func cliqueColouring(vertices, size, colours int) *cnf.Formula {
	f := new(cnf.Formula)
	member, colour := table(f, size, vertices), table(f, vertices, colours)
	for _, row := range slices.Concat(member, colour) {
		f.Add(row...)
	}
	for v := range vertices {
		forbidSubsets(f, nil, column(member, v), 2)
	}
	for v, w := range pairs(vertices) {
		edge := table(f, 1, 1)[0][0]
		for i, j := range pairs(size) {
			f.Add(edge, -member[i][v], -member[j][w])
			f.Add(edge, -member[j][v], -member[i][w])
		}
		for c := range colours {
			f.Add(-edge, -colour[v][c], -colour[w][c])
		}
	}
	return f
}

// colouring colours a random graph in which two of three edges are present.
func colouring(r *rand.Rand, vertices, colours int) *cnf.Formula {
	f := new(cnf.Formula)
	colour := table(f, vertices, colours)
	for _, row := range colour {
		f.Add(row...)
	}
	for v, w := range pairs(vertices) {
		if r.IntN(3) > 0 {
			for c := range colours {
				f.Add(-colour[v][c], -colour[w][c])
			}
		}
	}
	return f
}

func addXOR(f *cnf.Formula, lits []cnf.Lit, odd bool) {
	for signs := range 1 << len(lits) {
		if (bits.OnesCount(uint(signs))%2 == 0) == odd {
			clause := slices.Clone(lits)
			for i := range clause {
				clause[i] *= cnf.Lit(1 - signs>>i&1*2)
			}
			f.Add(clause...)
		}
	}
}

// tseitinGraph asks for an even number of chosen edges at each vertex of a random
// graph of degree 4, except at one vertex if odd is set, which is impossible.
func tseitinGraph(r *rand.Rand, vertices int, odd bool) *cnf.Formula {
	f := new(cnf.Formula)
	edges := make([][]cnf.Lit, vertices)
	for _, cycle := range table(f, 2, vertices) {
		order := r.Perm(vertices)
		for i, edge := range cycle {
			for _, v := range []int{order[i], order[(i+1)%vertices]} {
				edges[v] = append(edges[v], edge)
			}
		}
	}
	for v, lits := range edges {
		addXOR(f, lits, odd && v == 0)
	}
	return f
}

func randomXORs(r *rand.Rand, numVars, count int) *cnf.Formula {
	f := new(cnf.Formula)
	vars := table(f, 1, numVars)[0]
	for range count {
		r.Shuffle(numVars, func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
		addXOR(f, vars[:2+r.IntN(4)], r.IntN(2) == 0)
	}
	return f
}

// noisyParity asks for a secret that explains all but a few parity samples.
func noisyParity(r *rand.Rand, secretBits, samples, errors int) *cnf.Formula {
	f := new(cnf.Formula)
	secret, wrong := table(f, 1, secretBits)[0], table(f, 1, samples)[0]
	values := r.Uint64()
	for i, sum := range wrong {
		odd := i < errors
		for bit, l := range secret {
			if r.IntN(2) == 0 {
				next := table(f, 1, 1)[0][0]
				addXOR(f, []cnf.Lit{sum, l, next}, false)
				sum, odd = next, odd != (values>>bit&1 == 1)
			}
		}
		addXOR(f, []cnf.Lit{sum}, odd)
	}
	addAtMost(f, encode.SequentialCounter, errors, wrong)
	return f
}

// cutToThree rewrites each long clause as a chain of clauses of three literals.
func cutToThree(f *cnf.Formula) *cnf.Formula {
	cut := new(cnf.Formula)
	cut.Declare(f.NumVars())
	for _, clause := range f.Clauses() {
		for len(clause) > 3 {
			link := table(cut, 1, 1)[0][0]
			cut.Add(clause[0], clause[1], link)
			clause = append([]cnf.Lit{-link}, clause[2:]...)
		}
		cut.Add(clause...)
	}
	return cut
}

// nearMiss drops a clause, changes or adds a literal, or adds side clauses.
func nearMiss(r *rand.Rand, f *cnf.Formula) *cnf.Formula {
	changed := new(cnf.Formula)
	changed.Declare(f.NumVars())
	victim, kind := r.IntN(f.NumClauses()), r.IntN(5)
	for i, clause := range f.Clauses() {
		if i == victim {
			clause = slices.Clone(clause)
			other := sattest.Lits(r, f.NumVars(), 1)[0]
			switch at := r.IntN(len(clause)); kind {
			case 0:
				continue
			case 1:
				clause[at] = -clause[at]
			case 2:
				clause[at] = other
			case 3:
				clause = append(clause, other)
			default:
				changed.Append(sattest.Random(r, f.NumVars(), 1+r.IntN(6), 2, 4))
			}
		}
		changed.Add(clause...)
	}
	return changed
}
