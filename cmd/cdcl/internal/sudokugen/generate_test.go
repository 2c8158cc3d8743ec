package sudokugen

import (
	"slices"
	"testing"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/puzzles/sudoku"
	"github.com/cdcl/cdcl/solver"
)

// solutions counts up to two, on a fresh encoding.
func solutions(t *testing.T, p *sudoku.Puzzle) (count int) {
	t.Helper()
	problem, err := p.Encode(t.Context(), encode.Options{})
	if err == nil {
		_, err = solver.Enumerate(t.Context(), problem.CNF, problem.Vars, solver.Options{}, func(cnf.Model) bool {
			count++
			return count < 2
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return count
}

func generate(t *testing.T, side int, rule, symmetry string, seed uint64) Result {
	t.Helper()
	empty, err := sudoku.New(side, sudoku.Options{Rules: []string{rule}})
	if err != nil {
		t.Fatal(err)
	}
	g, err := New(t.Context(), empty, symmetry, encode.Options{}, solver.Options{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	made, err := g.Make(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

func TestUniqueMinimalAndSymmetric(t *testing.T) {
	cases := []struct {
		side           int
		rule, symmetry string
	}{
		{4, "classic", "none"}, {6, "classic", "rotate180"}, {6, "classic", "mirror"}, {6, "diagonal", "flip"}, {6, "classic", "diagonal"},
		{6, "classic", "rotate90"}, {9, "classic", "none"}, {9, "windoku", "none"}, {9, "anti-knight", "none"}, {14, "diagonal", "none"},
	}
	if testing.Short() {
		cases = cases[:3]
	}
	for _, c := range cases {
		made := generate(t, c.side, c.rule, c.symmetry, 1)
		p := made.Puzzle
		if solutions(t, p) != 1 || made.Caveat != "" {
			t.Fatalf("%v: not unique, or %q: %v", c, made.Caveat, p.Clues)
		}
		for cell, clue := range p.Clues {
			if (clue == 0) != (p.Clues[image(c.symmetry, c.side, cell)] == 0) {
				t.Fatalf("%v: %s breaks the symmetry", c, p.CellName(cell))
			}
			if p.Clues[cell] = 0; clue != 0 && (c.side < 9 || cell%c.side == 0) && solutions(t, p) != 2 {
				t.Fatalf("%v: %s is spare", c, p.CellName(cell))
			}
			p.Clues[cell] = clue
		}
	}
}

func TestSeedDecides(t *testing.T) {
	clues := func(seed uint64) []int { return generate(t, 9, "classic", "none", seed).Puzzle.Clues }
	if first := clues(1); !slices.Equal(first, clues(1)) || slices.Equal(first, clues(2)) {
		t.Error("one seed must give one puzzle, and two seeds two")
	}
}
