package sudoku

import (
	"context"
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/puzzles/internal/choice"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// Encode returns the puzzle as CNF.
//
// Vars[cell*Side+value-1] of the result says that the cell holds the value. So
// one encoding of an empty grid serves any number of puzzles with the same
// rules, if their clues are given to a solver as assumptions.
//
// The groups are the clues in cell order, named as in "r1c2=5", then the cages,
// the thermometers, the marks and the added constraints. The other rules are taken for granted.
func (p *Puzzle) Encode(ctx context.Context, opts encode.Options) (*encode.Problem, error) {
	return p.encode(ctx, opts, byClue)
}

// EncodeOpen is like [Puzzle.Encode], but encodes only what the clues leave
// open. The solutions are the same and the CNF is much smaller, but it has no
// groups for the clues, so it cannot say which of them clash.
func (p *Puzzle) EncodeOpen(ctx context.Context, opts encode.Options) (*encode.Problem, error) {
	return p.encode(ctx, opts, onlyOpen)
}

// detail says how much of a puzzle its groups tell apart.
type detail int

const (
	onlyOpen detail = iota
	byClue
	byRule
)

func (p *Puzzle) encode(ctx context.Context, opts encode.Options, groups detail) (*encode.Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	// Pairwise clauses need no helpers and propagate fastest, at every size of grid.
	pairwise := len(opts.Encodings) == 0
	opts.Encodings = append([]encode.Encoding{encode.Pairwise}, opts.Encodings...)
	e := &encoder{Puzzle: p, Builder: encode.NewBuilder(ctx, opts), houses: p.houses()}
	e.lits = e.Bools(p.Side*p.Side*p.Side, func(i int) string { return p.clueName(i/p.Side, i%p.Side+1) })
	if e.Err() != nil {
		return nil, e.Err()
	}
	// The clues come first, so that a solver can drop the clauses they satisfy as it loads them.
	if e.ruledOut = make([]bool, len(e.lits)+1); groups == onlyOpen {
		e.applyClues()
	} else {
		e.addClues()
	}
	if groups == byRule {
		e.addNamedHouses()
	} else {
		e.addHouses(pairwise)
	}
	e.keepDifferent(p.chessPairs())
	for _, cage := range p.Cages {
		e.addCage(cage)
	}
	for _, path := range p.Thermos {
		e.addThermo(path)
	}
	if err := e.addMarks(ctx); err != nil {
		return nil, err
	}
	problem, err := e.Problem()
	if err != nil {
		return nil, err
	}
	problem.Decode = newDecoder(p, e.houses, problem.Vars).decode
	return problem, nil
}

func (p *Puzzle) clueName(cell, value int) string { return p.CellName(cell) + "=" + p.Symbol(value) }

func (p *Puzzle) cageName(cage Cage) string {
	name := "cage at " + p.CellName(slices.Min(cage.Cells))
	if cage.Sum != 0 {
		name += fmt.Sprintf(" of sum %d", cage.Sum)
	}
	return name
}

func (p *Puzzle) thermoName(path []int) string {
	return "thermometer from " + p.CellName(path[0]) + " to " + p.CellName(path[len(path)-1])
}

type encoder struct {
	*Puzzle
	*encode.Builder
	houses []house
	lits   []cnf.Lit // variables 1 to Side³
	// ruledOut marks the variables that a unit clause makes false, which other clauses may leave out.
	ruledOut []bool
}

// values returns the literals of a cell's values.
func (e *encoder) values(cell int) []cnf.Lit { return e.lits[cell*e.Side : (cell+1)*e.Side] }

func (e *encoder) holds(cell, value int) cnf.Lit { return e.values(cell)[value-1] }

// places returns the literals that put a value into each of the cells.
func (e *encoder) places(cells []int, value int) []cnf.Lit {
	lits := make([]cnf.Lit, len(cells))
	for i, cell := range cells {
		lits[i] = e.holds(cell, value)
	}
	return lits
}

func (e *encoder) addClues() {
	for cell, value := range e.Clues {
		if value != 0 {
			e.Group(e.clueName(cell, value))
			e.Clause(e.holds(cell, value))
		}
	}
	e.EndGroup()
}

// applyClues rules out each clue's value in the rest of its houses, and the other values in its cell.
func (e *encoder) applyClues() {
	for _, h := range e.houses {
		for _, cell := range h.cells {
			for _, other := range h.cells {
				if value := e.Clues[cell]; value != 0 && other != cell {
					e.ruledOut[e.holds(other, value)] = true
				}
			}
		}
	}
	for i, l := range e.lits {
		if clue := e.Clues[i/e.Side]; e.ruledOut[l] || clue != 0 && clue != i%e.Side+1 {
			e.ruledOut[l] = true
			e.Clause(-l)
		}
	}
}

// open returns the literals that are not ruled out.
func (e *encoder) open(lits []cnf.Lit) []cnf.Lit {
	return slices.DeleteFunc(slices.Clone(lits), func(l cnf.Lit) bool { return e.ruledOut[l] })
}

// addHouses states both directions, though either would do: with both, unit
// propagation finds naked and hidden singles.
func (e *encoder) addHouses(pairwise bool) {
	for cell := range e.Clues {
		e.Require(encode.Exactly(1, e.open(e.values(cell))...))
	}
	for i, h := range e.houses {
		// Rows and columns have most of the other houses' pairs already.
		onlyNewPairs := pairwise && i >= 2*e.Side
		for value := 1; value <= e.Side; value++ {
			lits := e.open(e.places(h.cells, value))
			if len(h.cells) == e.Side {
				e.Clause(lits...)
			}
			if !onlyNewPairs {
				e.Require(encode.AtMost(1, lits...))
			}
		}
		if onlyNewPairs {
			e.keepDifferent(e.offLinePairs(h.cells))
		}
	}
}

// offLinePairs returns the pairs of the cells that share no row and no column.
func (p *Puzzle) offLinePairs(cells []int) (pairs [][2]int) {
	for i, a := range cells {
		for _, b := range cells[i+1:] {
			if a/p.Side != b/p.Side && a%p.Side != b%p.Side {
				pairs = append(pairs, [2]int{a, b})
			}
		}
	}
	return pairs
}

func (e *encoder) keepDifferent(pairs [][2]int) {
	for value := 1; value <= e.Side; value++ {
		for _, pair := range pairs {
			if a, b := e.holds(pair[0], value), e.holds(pair[1], value); !e.ruledOut[a] && !e.ruledOut[b] {
				e.Clause(-a, -b)
			}
		}
	}
}

// addThermo has each value of a cell supported by a value of its neighbour.
func (e *encoder) addThermo(path []int) {
	e.Group(e.thermoName(path))
	for i := 1; i < len(path); i++ {
		low, high := e.values(path[i-1]), e.values(path[i])
		for v := range e.Side {
			e.Clause(append([]cnf.Lit{-low[v]}, high[v+1:]...)...)
			e.Clause(append([]cnf.Lit{-high[v]}, low[:v]...)...)
		}
	}
}

// addMarks adds the rules that speak of a cell's value as a number.
func (e *encoder) addMarks(ctx context.Context) error {
	rules := e.markRules()
	if len(rules)+len(e.Constraints) == 0 {
		return nil
	}
	m := &rule.Model{Builder: e.Builder}
	for cell := range e.Clues {
		m.Unknowns = append(m.Unknowns, e.OneHot(e.values(cell)...).Plus(encode.Const(1)))
	}
	m.Add(rules)
	for _, constraints := range e.Constraints {
		if err := constraints.Require(ctx, e.Builder, m.Unknowns); err != nil {
			return err
		}
	}
	return nil
}

type decoder struct {
	puzzle *Puzzle
	houses []house
	vars   []cnf.Var
	names  []string
}

func newDecoder(p *Puzzle, houses []house, vars []cnf.Var) *decoder {
	d := &decoder{puzzle: p, houses: houses, vars: vars, names: make([]string, len(p.Clues))}
	for cell := range d.names {
		d.names[cell] = p.CellName(cell)
	}
	return d
}

func (d *decoder) decode(m cnf.Model) (encode.Answer, error) {
	n := d.puzzle.Side
	cells, values := make([]int, n*n), make([]encode.Value, n*n)
	for cell := range cells {
		vars := d.vars[cell*n : (cell+1)*n]
		cells[cell] = choice.Pick(m, vars)
		values[cell] = encode.Value{Name: d.names[cell], Value: int64(cells[cell]), Vars: vars}
	}
	if err := d.puzzle.verify(cells, d.houses); err != nil {
		return encode.Answer{}, err
	}
	return encode.Answer{Values: values, Grid: slices.AppendSeq(make([][]int, 0, n), slices.Chunk(cells, n))}, nil
}
