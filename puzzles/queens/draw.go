package queens

import (
	"fmt"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/internal/choice"
	"github.com/cdcl/cdcl/puzzles/internal/svg"
)

// maxDrawn is the widest board that fits a terminal of 80 columns.
const maxDrawn = 40

// Text draws the board or, if that is too wide for a terminal, lists the queens' columns.
func (p *Puzzle) Text(solution *encode.Answer) string {
	var b strings.Builder
	columns := choice.Numbers(solution)
	if p.n <= maxDrawn {
		for _, column := range columns {
			b.WriteString(strings.Repeat("· ", max(column-1, 0)) + "Q" + strings.Repeat(" ·", max(p.n-column, 0)) + "\n")
		}
		return b.String()
	}
	b.WriteString("The queen's column in each row:")
	for row, column := range columns {
		if row%10 == 0 {
			fmt.Fprintf(&b, "\n%4d:", row+1)
		}
		fmt.Fprintf(&b, " %4d", column)
	}
	return b.String() + "\n"
}

// crown is a queen in a square of 40 units.
const crown = "M9 27L6 12L14 20L15 9L20 19L25 9L26 20L34 12L31 27ZM9 29H31V33H9Z"

// SVG draws the board, with its queens unless the solution is nil.
func (p *Puzzle) SVG(solution *encode.Answer) string {
	const square = 40
	size := float64(p.n * square)
	panel := &svg.Panel{Caption: fmt.Sprintf("Queens, %d×%[1]d", p.n), Width: size, Height: size}
	for row := range p.n {
		// A dashed line is a row of dark squares, which keeps large boards small.
		panel.Element(`<path d="M%d %dH%g" stroke="%s" stroke-width="%d" stroke-dasharray="%[5]d"/>`, (1-row%2)*square, row*square+square/2, size, svg.Shade, square)
	}
	panel.Element(`<rect width="%g" height="%[1]g" fill="none" stroke="%s" stroke-width="2"/>`, size, svg.Ink)
	for row, column := range choice.Numbers(solution) {
		panel.Element(`<path transform="translate(%d %d)" d="%s" fill="%s"/>`, (column-1)*square, row*square, crown, svg.Ink)
	}
	return svg.Page(panel)
}
