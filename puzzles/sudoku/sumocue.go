package sudoku

import (
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/sudoku/internal/gridtext"
)

const sumoCuePrefix = "SumoCueV1"

// sumoCueCell matches one cell: "=N" gives a number, "+N" joins the cage that
// starts at cell N, and "JN" puts the cell into jigsaw region N.
var sumoCueCell = textio.Pattern(`^\s*([=+])(\d{1,4})(?:J(\d\d?))?`)

// parseSumoCue reads SumoCue's line. A number is the sum of a cage if other
// cells join it, and a clue if none does.
func (d *document) parseSumoCue() (*Puzzle, error) {
	at := strings.Index(d.text, sumoCuePrefix) + len(sumoCuePrefix)
	p := &Puzzle{}
	var cages []Cage
	var offsets []int
	for cell := 0; strings.TrimSpace(d.text[at:]) != ""; cell++ {
		m := sumoCueCell().FindStringSubmatch(d.text[at:])
		if m == nil || cell == MaxSide*MaxSide {
			return nil, d.errorAt(at, "expected the end, or a cell such as =7, +12 or =0J3; no other SumoCue rule is known")
		}
		number, _ := strconv.Atoi(m[2])
		switch cages = append(cages, Cage{}); {
		case m[1] == "=":
			cages[cell] = Cage{Cells: []int{cell}, Sum: number}
		case number >= cell || cages[number].Cells == nil:
			return nil, d.errorAt(at, "cell %d does not start a cage", number)
		default:
			cages[number].Cells = append(cages[number].Cells, cell)
		}
		if region, err := strconv.Atoi(m[3]); err == nil {
			p.Regions = append(p.Regions, region)
		}
		offsets, at = append(offsets, at), at+len(m[0])
	}
	if p.Side = gridtext.SideOf(len(cages)); p.Side == 0 {
		return nil, d.errorAt(at, "%d cells do not make a square grid", len(cages))
	}
	p.Clues = make([]int, len(cages))
	for cell, cage := range cages {
		switch {
		case len(cage.Cells) > 1:
			p.Cages = append(p.Cages, cage)
		case cage.Sum > p.Side:
			return nil, d.errorAt(offsets[cell], "%s is %d, which is not from 1 to %d", p.CellName(cell), cage.Sum, p.Side)
		default:
			p.Clues[cell] = cage.Sum
		}
	}
	return p, nil
}
