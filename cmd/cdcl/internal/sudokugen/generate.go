// Package sudokugen makes sudoku with one solution and no spare clue.
//
// It fills a grid at random, and then tries each clue once, in random order: the
// clue goes unless the rest would allow another value in its cell. One pass is
// enough, because a clue that is needed stays needed as others go.
package sudokugen

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/puzzles/sudoku"
	"github.com/cdcl/cdcl/solver"
)

// Generator makes puzzles for one set of rules. It is safe for concurrent use.
type Generator struct {
	empty    *sudoku.Puzzle
	rules    *encode.Problem
	symmetry string
	opts     solver.Options
}

// Result is a puzzle with exactly one solution.
type Result struct {
	Puzzle *sudoku.Puzzle
	// Solution is a model of [Generator.Rules].
	Solution cnf.Model
	// Caveat, if not empty, says why some clue may be spare.
	Caveat string
	Stats  solver.Stats
}

// New returns a generator for the rules of an empty grid, and one of [Symmetries].
func New(ctx context.Context, empty *sudoku.Puzzle, symmetry string, encoding encode.Options, opts solver.Options) (*Generator, error) {
	rules, err := empty.Encode(ctx, encoding)
	if err != nil {
		return nil, err
	}
	opts.Threads, opts.Log = 1, nil
	g := &Generator{empty: empty, rules: rules, symmetry: symmetry, opts: opts}
	// Rules that no grid obeys are refused once, not for each puzzle.
	if empty.Side <= 9 {
		err = g.newAttempt(0).fill(ctx)
	}
	return g, err
}

// Rules returns the encoding of the empty grid.
func (g *Generator) Rules() *encode.Problem { return g.rules }

// Make returns a puzzle that depends only on its number and the options' seed.
//
// Under a symmetry, clues go in sets, so a single one may be left spare. Small
// grids are tried again until none is.
func (g *Generator) Make(ctx context.Context, number int) (Result, error) {
	a := g.newAttempt(number)
	tries := 1
	if g.empty.Side <= 9 {
		tries = 2000
	}
	for {
		if err := a.fill(ctx); err != nil {
			return Result{}, err
		}
		if err := a.dig(ctx); err != nil {
			return Result{}, err
		}
		spare, err := a.hasSpareClue(ctx)
		if tries--; err != nil || !spare || tries == 0 {
			return a.result(spare), err
		}
	}
}

type attempt struct {
	*Generator
	rng    *rand.Rand
	solver *solver.Solver
	stats  solver.Stats

	model  cnf.Model
	holds  []cnf.Lit // for each cell, its value in the solution
	kept   []int     // the cells that are clues
	shared bool      // some set of several clues was kept
}

func (g *Generator) newAttempt(number int) *attempt {
	return &attempt{Generator: g, rng: rand.New(rand.NewPCG(g.opts.Seed, uint64(number))), solver: solver.New(g.opts)}
}

func (a *attempt) restart() {
	a.solver.Reset()
	a.solver.AddFormula(a.rules.CNF)
}

// solve returns a model, or nil if there is none.
func (a *attempt) solve(ctx context.Context, assumptions []cnf.Lit) (cnf.Model, error) {
	result, err := a.solver.Solve(ctx, assumptions...)
	if a.stats = result.Stats; err == nil && result.Status == solver.Unknown {
		err = ctx.Err()
	}
	return result.Model, err
}

// fill finds a full grid. No rule tells values apart, so the first row may be any.
func (a *attempt) fill(ctx context.Context) (err error) {
	side := a.empty.Side
	lit := func(cell, value int) cnf.Lit { return a.rules.Vars[cell*side+value].Lit(true) }
	a.restart()
	for cell, value := range a.rng.Perm(side) {
		a.solver.Add(lit(cell, value))
	}
	for cell := side; cell < side*side; cell++ {
		a.solver.Prefer(lit(cell, a.rng.IntN(side)))
	}
	if a.model, err = a.solve(ctx, nil); err != nil {
		return err
	}
	if a.model == nil {
		return fmt.Errorf("no %d×%[1]d grid obeys these rules", side)
	}
	a.holds = a.holds[:0]
	for _, v := range a.rules.Vars {
		if a.model[v] {
			a.holds = append(a.holds, v.Lit(true))
		}
	}
	if len(a.holds) != side*side {
		return errors.New("internal error: the grid found is not full")
	}
	return nil
}

func (a *attempt) litsOf(cells []int) []cnf.Lit {
	lits := make([]cnf.Lit, len(cells))
	for i, cell := range cells {
		lits[i] = a.holds[cell]
	}
	return lits
}

// dig takes away every set of clues that is not needed. The sets not yet tried
// are assumptions, tried from the end, so each call shares a prefix with the last.
func (a *attempt) dig(ctx context.Context) error {
	sets := orbits(a.symmetry, a.empty.Side)
	a.rng.Shuffle(len(sets), func(i, j int) { sets[i], sets[j] = sets[j], sets[i] })
	untried := a.litsOf(slices.Concat(sets...))
	a.restart()
	a.kept, a.shared = nil, false
	for _, set := range slices.Backward(sets) {
		untried = untried[:len(untried)-len(set)]
		needed, err := a.canDiffer(ctx, untried, set)
		if err != nil {
			return err
		}
		if needed {
			a.kept, a.shared = append(a.kept, set...), a.shared || len(set) > 1
			for _, l := range a.litsOf(set) {
				a.solver.Add(l)
			}
		}
	}
	return nil
}

// canDiffer reports whether the clues allow another value in one of the cells.
func (a *attempt) canDiffer(ctx context.Context, clues []cnf.Lit, cells []int) (bool, error) {
	clues = slices.Clip(clues)
	for _, l := range a.litsOf(cells) {
		a.solver.Prefer(a.holds...) // other solutions tend to lie near this one
		if other, err := a.solve(ctx, append(clues, -l)); other != nil || err != nil {
			return true, err
		}
		clues = append(clues, l)
	}
	return false, nil
}

func (a *attempt) hasSpareClue(ctx context.Context) (bool, error) {
	if !a.shared {
		return false, nil
	}
	a.restart()
	for i, cell := range a.kept {
		others := a.litsOf(slices.Delete(slices.Clone(a.kept), i, i+1))
		if needed, err := a.canDiffer(ctx, others, []int{cell}); !needed || err != nil {
			return true, err
		}
	}
	return false, nil
}

func (a *attempt) result(spare bool) Result {
	p := *a.empty
	p.Clues = make([]int, len(a.holds))
	for _, cell := range a.kept {
		p.Clues[cell] = 1 + slices.Index(a.rules.Vars[cell*p.Side:][:p.Side], a.holds[cell].Var())
	}
	result := Result{Puzzle: &p, Solution: a.model, Stats: a.stats}
	if spare {
		result.Caveat = "some clues are there only to keep the symmetry"
	}
	return result
}
