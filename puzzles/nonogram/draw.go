package nonogram

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/internal/svg"
)

// maxFullWidth is the widest picture that fits 80 columns at two characters to a cell.
const maxFullWidth = 39

// Text draws the picture in a frame, with cells that look square in a terminal.
func (p *Puzzle) Text(solution *encode.Answer) string {
	if solution == nil || p.Verify(solution.Grid) != nil {
		return ""
	}
	// A wide picture has one character to a cell, and two rows to a line.
	across, down := 2, 1
	if len(p.Columns) > maxFullWidth {
		across, down = 1, 2
	}
	rule := strings.Repeat("─", across*len(p.Columns))
	var b strings.Builder
	b.WriteString("┌" + rule + "┐\n")
	for r := 0; r < len(p.Rows); r += down {
		b.WriteString("│")
		for c, upper := range solution.Grid[r] {
			lower := 0
			if r+down-1 < len(p.Rows) {
				lower = solution.Grid[r+down-1][c]
			}
			b.WriteString(strings.Repeat([]string{" ", "▀", "▄", "█"}[upper&1+lower&1*2], across))
		}
		b.WriteString("│\n")
	}
	return b.String() + "└" + rule + "┘\n"
}

const cellSize = 16.0

// SVG draws the empty grid with its clues and, unless the solution is nil, the picture beside it.
func (p *Puzzle) SVG(solution *encode.Answer) string {
	panels := []*svg.Panel{p.panel(cmp.Or(p.Title, "Nonogram"), nil)}
	if solution != nil {
		panels = append(panels, p.panel("Solution", solution.Grid))
	}
	return svg.Page(panels...)
}

func (p *Puzzle) panel(caption string, picture [][]int) *svg.Panel {
	left, top := deepest(p.Rows)*cellSize, deepest(p.Columns)*cellSize
	panel := &svg.Panel{Caption: caption, Width: left + float64(len(p.Columns))*cellSize, Height: top + float64(len(p.Rows))*cellSize}
	for r, row := range picture {
		for c, cell := range row {
			if cell != 0 {
				panel.Rect(left+float64(c)*cellSize, top+float64(r)*cellSize, cellSize, cellSize, svg.Ink)
			}
		}
	}
	drawLines(p.Rows, top, left, panel.Width, panel, func(along, across float64) (x, y float64) { return along, across })
	drawLines(p.Columns, left, top, panel.Height, panel, func(along, across float64) (x, y float64) { return across, along })
	return panel
}

func deepest(lines [][]int) float64 {
	most := 1
	for _, blocks := range lines {
		most = max(most, len(blocks))
	}
	return float64(most)
}

// drawLines draws the rules and clues of the rows, or of the columns. The first
// line lies at first; along each, the clues end at from and the grid at to.
func drawLines(lines [][]int, first, from, to float64, panel *svg.Panel, point func(along, across float64) (x, y float64)) {
	for i := 0; i <= len(lines); i++ {
		across, width, ink := first+float64(i)*cellSize, 0.6, svg.Faint
		if i%5 == 0 || i == len(lines) {
			width, ink = 1.4, "#555"
		}
		x1, y1 := point(0, across)
		x2, y2 := point(to, across)
		panel.Line(x1, y1, x2, y2, width, ink)
	}
	for i, blocks := range lines {
		if len(blocks) == 0 {
			blocks = []int{0}
		}
		for j, length := range blocks {
			x, y := point(from-(float64(len(blocks)-j)-0.5)*cellSize, first+(float64(i)+0.5)*cellSize)
			panel.Text(x, y, 10.5, svg.Ink, false, strconv.Itoa(length))
		}
	}
}
