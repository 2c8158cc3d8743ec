// Package nonogram reads, encodes, checks and draws black-and-white nonograms.
package nonogram

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
)

// MaxSide is the most rows, and the most columns.
const MaxSide = 1000

// Puzzle gives the lengths of the blocks of filled cells in each line, in order.
type Puzzle struct {
	Title         string
	Rows, Columns [][]int
}

func (p *Puzzle) check() error {
	for _, lines := range [][][]int{p.Rows, p.Columns} {
		if len(lines) < 1 || len(lines) > MaxSide {
			return fmt.Errorf("a nonogram has 1 to %d rows and columns, not %d", MaxSide, len(lines))
		}
		for _, blocks := range lines {
			if len(blocks) > MaxSide || slices.ContainsFunc(blocks, func(n int) bool { return n < 1 || n > MaxSide }) {
				return fmt.Errorf("a line has up to %d blocks of 1 to %[1]d cells, not %s", MaxSide, clueText(blocks))
			}
		}
	}
	return nil
}

// Encode returns the puzzle as CNF, with a group for each row and column. The
// answer's grid has 1 for a filled cell.
func (p *Puzzle) Encode(ctx context.Context, opts encode.Options) (*encode.Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	width := len(p.Columns)
	if size := literals(p.Rows, width) + literals(p.Columns, len(p.Rows)); size > encode.MaxLiterals {
		return nil, fmt.Errorf("%w: the nonogram takes about %d literals, and the limit is %d", encode.ErrTooLarge, size, encode.MaxLiterals)
	}
	b := encode.NewBuilder(ctx, opts)
	cells := b.Bools(len(p.Rows)*width, p.cellName)
	for r := 0; r < len(p.Rows) && b.Err() == nil; r++ {
		b.Group(fmt.Sprintf("row %d: %s", r+1, clueText(p.Rows[r])))
		addLine(b, cells[r*width:][:width], p.Rows[r])
	}
	for c := 0; c < width && b.Err() == nil; c++ {
		line := make([]cnf.Lit, len(p.Rows))
		for r := range line {
			line[r] = cells[r*width+c]
		}
		b.Group(fmt.Sprintf("column %d: %s", c+1, clueText(p.Columns[c])))
		addLine(b, line, p.Columns[c])
	}
	problem, err := b.Problem()
	if err != nil {
		return nil, err
	}
	problem.Decode = func(m cnf.Model) (encode.Answer, error) { return p.decode(m, problem.Vars) }
	return problem, nil
}

func (p *Puzzle) cellName(i int) string {
	return "r" + strconv.Itoa(i/len(p.Columns)+1) + "c" + strconv.Itoa(i%len(p.Columns)+1)
}

func (p *Puzzle) decode(m cnf.Model, vars []cnf.Var) (encode.Answer, error) {
	cells, values := make([]int, len(vars)), make([]encode.Value, len(vars))
	for i, v := range vars {
		if m.Value(v.Lit(true)) {
			cells[i] = 1
		}
		values[i] = encode.Value{Name: p.cellName(i), Value: cells[i] == 1, Vars: vars[i : i+1]}
	}
	grid := slices.Collect(slices.Chunk(cells, len(p.Columns)))
	return encode.Answer{Values: values, Grid: grid}, p.Verify(grid)
}

// Verify returns an error that names a line of the picture whose blocks are not its clue.
func (p *Puzzle) Verify(picture [][]int) error {
	if len(picture) != len(p.Rows) || slices.ContainsFunc(picture, func(row []int) bool { return len(row) != len(p.Columns) }) {
		return fmt.Errorf("the picture does not have %d rows of %d cells", len(p.Rows), len(p.Columns))
	}
	for r, clue := range p.Rows {
		if blocks := blocksOf(picture[r]); !slices.Equal(blocks, clue) {
			return fmt.Errorf("row %d has the blocks %s, not %s", r+1, clueText(blocks), clueText(clue))
		}
	}
	line := make([]int, len(picture))
	for c, clue := range p.Columns {
		for r := range line {
			line[r] = picture[r][c]
		}
		if blocks := blocksOf(line); !slices.Equal(blocks, clue) {
			return fmt.Errorf("column %d has the blocks %s, not %s", c+1, clueText(blocks), clueText(clue))
		}
	}
	return nil
}

func blocksOf(line []int) (blocks []int) {
	for i, cell := range line {
		if cell == 0 {
			continue
		}
		if i == 0 || line[i-1] == 0 {
			blocks = append(blocks, 0)
		}
		blocks[len(blocks)-1]++
	}
	return blocks
}

func clueText(blocks []int) string {
	if len(blocks) == 0 {
		return "0"
	}
	return strings.Trim(fmt.Sprint(blocks), "[]")
}
