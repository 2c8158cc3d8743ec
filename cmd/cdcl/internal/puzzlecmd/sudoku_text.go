package puzzlecmd

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/cmd/internal/render"
	"github.com/cdcl/cdcl/puzzles/sudoku"
)

func (r *sudokuRun) writeGrid(w io.Writer, p *sudoku.Puzzle, o *pipeline.Outcome) {
	if o.Answer == nil {
		fmt.Fprint(w, r.paint(p.Text(nil, clashingCells(p, o.Clash)...)))
		fmt.Fprintf(w, "%s: the puzzle has no solution.\n", r.Palette().Red("UNSAT"))
		return
	}
	marked := differences(o)
	fmt.Fprint(w, r.paint(p.Text(o.Answer, marked...)))
	if rules := describeRules(p); rules != "" && o.Number == 0 {
		fmt.Fprintf(w, "Rules: %s.\n", rules)
	}
	writeUniqueness(r.Session, w, o)
	if o.Other != nil {
		fmt.Fprint(w, r.paint(p.Text(o.Other, marked...)))
	}
}

// clashingCells returns the cells of the groups that clash, which follow the order that Encode documents.
func clashingCells(p *sudoku.Puzzle, clash []int) (cells []int) {
	var groups [][]int
	for cell, clue := range p.Clues {
		if clue != 0 {
			groups = append(groups, []int{cell})
		}
	}
	for _, cage := range p.Cages {
		groups = append(groups, cage.Cells)
	}
	groups = append(groups, p.Thermos...)
	for _, i := range clash {
		cells = append(cells, groups[i]...)
	}
	return cells
}

// describeRules names the rules that a drawing in text does not show.
func describeRules(p *sudoku.Puzzle) string {
	var rules []string
	add := func(on bool, words string) {
		if on {
			rules = append(rules, words)
		}
	}
	add(p.Diagonal && p.AntiDiagonal, "both diagonals")
	add(p.Diagonal != p.AntiDiagonal, "one diagonal")
	add(p.Windoku, "windoku")
	add(p.AntiKnight, "anti-knight")
	add(p.AntiKing, "anti-king")
	add(len(p.ExtraRegions) > 0, render.Count(len(p.ExtraRegions), "extra region"))
	add(len(p.Cages) > 0, render.Count(len(p.Cages), "cage"))
	add(len(p.Thermos) > 0, render.Count(len(p.Thermos), "thermometer"))
	return strings.Join(rules, ", ")
}

var drawnCell = regexp.MustCompile(`\[[^]]+]|\*[^*]+\*|[\pL\d]+`)

// paint trades the brackets of the clues for colours, where there are any.
func (r *sudokuRun) paint(grid string) string {
	palette := r.Palette()
	if !palette.Enabled() {
		return grid
	}
	return drawnCell.ReplaceAllStringFunc(grid, func(cell string) string {
		switch cell[0] {
		case '[':
			return " " + palette.Bold(strings.Trim(cell, "[]")) + " "
		case '*':
			return palette.Red(cell)
		}
		return palette.Cyan(cell)
	})
}

// writeLine answers a puzzle of a batch: the solution, then what is known of its uniqueness.
func (r *sudokuRun) writeLine(w io.Writer, p *sudoku.Puzzle, o *pipeline.Outcome) {
	switch {
	case o.Answer == nil && len(o.Why) > 0:
		fmt.Fprintf(w, "no solution: clash of %s\n", strings.Join(o.Why, ", "))
		o.Why = nil // said, so the pipeline need not list them
	case o.Answer == nil:
		fmt.Fprintln(w, "no solution")
	case o.Other != nil:
		fmt.Fprintf(w, "%s not unique: another differs at %s\n", oneLine(p, slices.Concat(o.Answer.Grid...)), listDifferences(o))
	case o.Unique != nil:
		fmt.Fprintln(w, oneLine(p, slices.Concat(o.Answer.Grid...)), "unique")
	default:
		fmt.Fprintln(w, oneLine(p, slices.Concat(o.Answer.Grid...)))
	}
}

// oneLine writes a grid as the reader takes it back: with commas if a symbol is wider than one character.
func oneLine(p *sudoku.Puzzle, values []int) string {
	wide := len([]rune(p.Symbol(p.Side))) > 1
	line := make([]byte, 0, len(values))
	for i, value := range values {
		if wide && i > 0 {
			line = append(line, ',')
		}
		if value == 0 {
			line = append(line, '.')
		} else {
			line = append(line, p.Symbol(value)...)
		}
	}
	return string(line)
}
