package sudoku_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/internal/puzzletest"
	"github.com/cdcl/cdcl/puzzles/sudoku"
	"github.com/cdcl/cdcl/solver"
)

// latinSquares returns all 576 Latin squares of side 4.
func latinSquares() (squares [][][]int) {
	cells := make([]int, 16)
	var fill func(int)
	fill = func(cell int) {
		if cell == len(cells) {
			squares = append(squares, rows(slices.Clone(cells), 4))
			return
		}
		for value := 1; value <= 4; value++ {
			fits := !slices.Contains(cells[cell-cell%4:cell], value)
			for above := cell - 4; above >= 0; above -= 4 {
				fits = fits && cells[above] != value
			}
			if cells[cell] = value; fits {
				fill(cell + 1)
			}
		}
	}
	fill(0)
	return squares
}

func rows(cells []int, side int) [][]int { return slices.Collect(slices.Chunk(cells, side)) }

func randomVariant(rng *rand.Rand) *sudoku.Puzzle {
	sometimes := func() bool { return rng.IntN(6) == 0 }
	shape := func() []int { return rng.Perm(16)[:1+rng.IntN(4)] }
	p := &sudoku.Puzzle{Side: 4, Clues: make([]int, 16), Rules: sudoku.Rules{
		Diagonal: sometimes(), AntiDiagonal: sometimes(), AntiKnight: sometimes(), AntiKing: rng.IntN(20) == 0,
	}}
	for range rng.IntN(3) {
		p.Clues[rng.IntN(16)] = 1 + rng.IntN(4)
	}
	for range rng.IntN(3) {
		cells := shape()
		p.Cages = append(p.Cages, sudoku.Cage{Cells: cells, Sum: rng.IntN(2) * (2*len(cells) + rng.IntN(4))})
	}
	if rng.IntN(2) == 0 {
		p.Thermos = append(p.Thermos, shape())
	}
	if sometimes() {
		p.ExtraRegions = append(p.ExtraRegions, shape())
	}
	if sometimes() {
		p.Regions = []int{0, 0, 0, 1, 2, 0, 1, 1, 2, 2, 3, 1, 2, 3, 3, 3}
	}
	return p
}

type onlyOpen struct{ *sudoku.Puzzle }

func (p onlyOpen) Encode(ctx context.Context, opts encode.Options) (*encode.Problem, error) {
	return p.EncodeOpen(ctx, opts)
}

func TestEncodingMatchesVerifier(t *testing.T) {
	squares, rng, solvable := latinSquares(), rand.New(rand.NewPCG(1, 2)), 0
	for range 150 {
		p, want := randomVariant(rng), 0
		for _, square := range squares {
			if p.Verify(square) == nil {
				want++
			}
		}
		if got := len(puzzletest.Solutions(t, p)); got != want {
			t.Fatalf("%+v has %d solutions, and the CNF %d", p, want, got)
		}
		if got := len(puzzletest.Solutions(t, onlyOpen{p})); got != want {
			t.Fatalf("%+v has %d solutions, and the CNF of what is open %d", p, want, got)
		}
		solvable += min(want, 1)
	}
	if solvable < 50 || solvable > 130 {
		t.Errorf("%d of 150 puzzles have a solution, which tests one side too little", solvable)
	}
}

func TestKnownCounts(t *testing.T) {
	for rules, want := range map[string]int{"classic": 288, "diagonal": 48, "anti-knight": 24, "anti-king": 0} {
		p, _ := sudoku.New(4, sudoku.Options{Rules: []string{rules}})
		if got := len(puzzletest.Solutions(t, p)); got != want {
			t.Errorf("%s: %d grids, want %d", rules, got, want)
		}
	}
}

func solve(t *testing.T, p *sudoku.Puzzle, opts encode.Options) *encode.Answer {
	t.Helper()
	problem, err := p.Encode(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), problem.CNF, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != solver.Sat {
		return nil
	}
	answer, err := problem.Decode(result.Model)
	if err != nil {
		t.Fatal(err)
	}
	return &answer
}

func TestWindoku(t *testing.T) {
	p, _ := sudoku.New(9, sudoku.Options{Rules: []string{"windoku"}})
	grid := solve(t, p, encode.Options{Encodings: []encode.Encoding{encode.Sequential}}).Grid
	for _, corner := range [][2]int{{1, 1}, {1, 5}, {5, 1}, {5, 5}} {
		var window []int
		for _, row := range grid[corner[0]:][:3] {
			window = append(window, row[corner[1]:][:3]...)
		}
		if slices.Sort(window); len(slices.Compact(window)) != 9 {
			t.Errorf("the window at %v repeats a value in %v", corner, grid)
		}
	}
}

// A cage with too many combinations to list is encoded as a sum.
func TestLargeCage(t *testing.T) {
	full := fullGrid(rand.New(rand.NewPCG(1, 1)), 16, 4)
	cage := sudoku.Cage{Cells: []int{0, 1, 2, 3, 4, 5, 6, 7}}
	for _, cell := range cage.Cells {
		cage.Sum += full[cell]
	}
	if cage.Sum < 55 || cage.Sum > 81 {
		t.Fatalf("the sum %d has few combinations", cage.Sum)
	}
	clear(full[:16])
	for _, off := range []int{0, 1} {
		cage.Sum += off
		p := &sudoku.Puzzle{Side: 16, Clues: full, Rules: sudoku.Rules{Cages: []sudoku.Cage{cage}}}
		if solved := solve(t, p, encode.Options{}) != nil; solved != (off == 0) {
			t.Errorf("with the sum off by %d, solved is %v", off, solved)
		}
	}
}

func TestVerifyNamesTheFault(t *testing.T) {
	solution := rows([]int{2, 3, 4, 1, 4, 1, 3, 2, 1, 4, 2, 3, 3, 2, 1, 4}, 4)
	for want, rules := range map[string]sudoku.Rules{
		"the diagonal holds 2 twice":                     {Diagonal: true},
		"are a chess move apart":                         {AntiKing: true},
		"cage at r1c1 of sum 6 adds up to 5":             {Cages: []sudoku.Cage{{Cells: []int{1, 0}, Sum: 6}}},
		"from r1c1 to r1c4 does not rise at r1c4":        {Thermos: [][]int{{0, 1, 2, 3}}},
		"cage 1 has r1c2 twice":                          {Cages: []sudoku.Cage{{Cells: []int{1, 1}}}},
		"thermometer 1 has a cell outside":               {Thermos: [][]int{{15, 16}}},
		"the region of r2c1 has more than 4 cells":       {Regions: make([]int, 16)},
		"boxes 3 rows high do not fit":                   {BoxRows: 3},
		"windoku needs square boxes and a side of 9 or ": {Windoku: true},
	} {
		p := sudoku.Puzzle{Side: 4, Clues: make([]int, 16), Rules: rules}
		if err := p.Verify(solution); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPictureEscapesTheTitle(t *testing.T) {
	p := readOne(t, small)
	p.Title = `<b>"A" & B</b>`
	if texts := puzzletest.Texts(t, p.SVG(solve(t, p, encode.Options{}))); texts[0] != p.Title || len(texts) != 2+8+16 {
		t.Errorf("the picture shows %q", texts)
	}
}
