package puzzlecmd

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/cmd/internal/hint"
	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/cmd/internal/render"
	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/sudoku"
)

func (r *sudokuRun) writeGrid(w io.Writer, p *sudoku.Puzzle, o *pipeline.Outcome) {
	if o.Answer == nil {
		fmt.Fprint(w, r.paint(p.Text(nil, p.CellsOf(o.Why)...)))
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
	add(p.DisjointGroups, "disjoint groups")
	add(p.NonConsecutive, "non-consecutive")
	add(p.NegativeRatio, "all ratios given")
	add(p.NegativeXV, "all XV given")
	counts := map[string]int{}
	for _, m := range p.Marks {
		counts[m.Kind]++
	}
	for _, kind := range sudoku.MarkKinds() {
		add(counts[kind] > 0, fmt.Sprintf("%s ×%d", kind, counts[kind]))
	}
	add(len(p.Constraints) > 0, "added constraints")
	return strings.Join(rules, ", ")
}

// wording calls a single by its usual words.
func wording(p *sudoku.Puzzle) func(hint.Step, string, string) (string, string) {
	return func(step hint.Step, what, why string) (string, string) {
		var row, column int
		set := step.Sets[0]
		value, _ := set.Value.(int64)
		if _, err := fmt.Sscanf(set.Name, "r%dc%d", &row, &column); err != nil || len(step.Sets) > 1 {
			return what, why
		}
		return what, cmp.Or(p.Single((row-1)*p.Side+column-1, int(value), slices.Concat(step.Rules, step.Facts)), why)
	}
}

var drawnCell = textio.Pattern(`\[[^]]+]|\*[^*]+\*|[\pL\d]+`)

// paint trades the brackets of the clues for colours, where there are any.
func (r *sudokuRun) paint(grid string) string {
	palette := r.Palette()
	if !palette.Enabled() {
		return grid
	}
	return drawnCell().ReplaceAllStringFunc(grid, func(cell string) string {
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
