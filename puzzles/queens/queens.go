// Package queens places n queens on an n×n board so that none attacks another.
package queens

import (
	"context"
	"fmt"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/puzzles/internal/choice"
)

// MaxSide is the largest board.
const MaxSide = 1000

// Puzzle is a board of some size.
type Puzzle struct {
	n int
}

// New returns the puzzle of n queens.
func New(n int) (*Puzzle, error) {
	if n < 1 || n > MaxSide {
		return nil, fmt.Errorf("the number of queens must be from 1 to %d, not %d", MaxSide, n)
	}
	return &Puzzle{n}, nil
}

// Encode returns the puzzle as CNF. The answer's values are the column of each
// row's queen, from 1, and its grid has a 1 for each queen.
func (p *Puzzle) Encode(ctx context.Context, opts encode.Options) (*encode.Problem, error) {
	n := p.n
	b := encode.NewBuilder(ctx, opts)
	queen := b.Bools(n*n, func(i int) string { return fmt.Sprintf("queen[%d,%d]", i/n+1, i%n+1) })
	if b.Err() != nil {
		return nil, b.Err()
	}
	// line returns the squares from one on, in steps, up to the edge.
	line := func(row, column, down, right int) (lits []cnf.Lit) {
		for ; row < n && 0 <= column && column < n; row, column = row+down, column+right {
			lits = append(lits, queen[row*n+column])
		}
		return lits
	}
	for i := range n {
		b.Group(fmt.Sprintf("row %d has one queen", i+1))
		b.Require(encode.Exactly(1, line(i, 0, 0, 1)...))
		b.Group(fmt.Sprintf("column %d has one queen", i+1))
		b.Require(encode.Exactly(1, line(0, i, 1, 0)...))
	}
	for i := 2 - n; i < n-1; i++ {
		row, left, right := max(-i, 0), max(i, 0), n-1-max(i, 0)
		b.Group(fmt.Sprintf("the diagonal down to the right from r%dc%d has at most one queen", row+1, left+1))
		b.Require(encode.AtMost(1, line(row, left, 1, 1)...))
		b.Group(fmt.Sprintf("the diagonal down to the left from r%dc%d has at most one queen", row+1, right+1))
		b.Require(encode.AtMost(1, line(row, right, 1, -1)...))
	}
	problem, err := b.Problem()
	if err != nil {
		return nil, err
	}
	problem.Decode = func(m cnf.Model) (encode.Answer, error) { return p.decode(m, problem.Vars) }
	return problem, nil
}

func (p *Puzzle) decode(m cnf.Model, vars []cnf.Var) (encode.Answer, error) {
	values, columns := choice.Decode(m, vars, p.n, "column")
	if err := p.Verify(columns); err != nil {
		return encode.Answer{}, err
	}
	grid := make([][]int, p.n)
	for row, column := range columns {
		grid[row] = make([]int, p.n)
		grid[row][column-1] = 1
	}
	return encode.Answer{Values: values, Grid: grid}, nil
}

// Verify returns an error unless queens in the given column of each row, counted from 1, are at peace.
func (p *Puzzle) Verify(columns []int) error {
	if len(columns) != p.n {
		return fmt.Errorf("there are %d queens, not %d", len(columns), p.n)
	}
	for row, column := range columns {
		if column < 1 || column > p.n {
			return fmt.Errorf("row %d has no queen", row+1)
		}
		for above, other := range columns[:row] {
			if other == column || max(other-column, column-other) == row-above {
				return fmt.Errorf("the queens of rows %d and %d attack each other", above+1, row+1)
			}
		}
	}
	return nil
}
