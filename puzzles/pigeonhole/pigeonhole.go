// Package pigeonhole seats pigeons in holes, no two in one.
//
// With more pigeons than holes this cannot be done, and resolution needs
// exponentially many steps to show it, so it is a standard test of solvers.
package pigeonhole

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/puzzles/internal/choice"
	"github.com/cdcl/cdcl/puzzles/internal/svg"
)

// MaxCount is the most holes, and the most pigeons. The size of the CNF is the
// tighter limit when both are large.
const MaxCount = 10_000

// Puzzle asks for a hole for each pigeon.
type Puzzle struct {
	pigeons, holes int
}

// New returns the puzzle of that many pigeons and holes.
func New(pigeons, holes int) (*Puzzle, error) {
	if holes < 0 || holes > MaxCount {
		return nil, fmt.Errorf("the number of holes must be from 0 to %d, not %d", MaxCount, holes)
	}
	if pigeons < 0 || pigeons > MaxCount {
		return nil, fmt.Errorf("the number of pigeons must be from 0 to %d, not %d", MaxCount, pigeons)
	}
	return &Puzzle{pigeons, holes}, nil
}

// Encode returns the standard CNF: a clause for each pigeon, and one for each
// pair of pigeons and each hole. If the pigeons fit, each is also kept to one
// hole, so that a model is a seating. The answer's values are the pigeons' holes, from 1.
func (p *Puzzle) Encode(ctx context.Context, opts encode.Options) (*encode.Problem, error) {
	pigeons, holes := int64(p.pigeons), int64(p.holes)
	if literals := holes * pigeons * pigeons; len(opts.Encodings) == 0 && literals > encode.MaxLiterals {
		return nil, fmt.Errorf("%w: %d pigeons in %d holes take %d literals, and the limit is %d", encode.ErrTooLarge, pigeons, holes, literals, encode.MaxLiterals)
	}
	b := encode.NewBuilder(ctx, opts)
	in := b.Bools(p.pigeons*p.holes, func(i int) string { return fmt.Sprintf("in[%d,%d]", i/p.holes+1, i%p.holes+1) })
	for pigeon := 0; pigeon < p.pigeons && b.Err() == nil; pigeon++ {
		choices := in[pigeon*p.holes:][:p.holes]
		b.Group(fmt.Sprintf("pigeon %d is in a hole", pigeon+1))
		if b.Clause(choices...); p.pigeons <= p.holes {
			b.Require(encode.AtMost(1, choices...))
		}
	}
	b.Use(append([]encode.Encoding{encode.Pairwise}, opts.Encodings...)...)
	for hole := 0; hole < p.holes && b.Err() == nil; hole++ {
		sitters := make([]cnf.Lit, p.pigeons)
		for pigeon := range sitters {
			sitters[pigeon] = in[pigeon*p.holes+hole]
		}
		b.Group(fmt.Sprintf("hole %d holds at most one pigeon", hole+1))
		b.Require(encode.AtMost(1, sitters...))
	}
	problem, err := b.Problem()
	if err != nil {
		return nil, err
	}
	problem.Decode = func(m cnf.Model) (encode.Answer, error) {
		values, seats := choice.Decode(m, problem.Vars, p.pigeons, "hole")
		return encode.Answer{Values: values}, p.Verify(seats)
	}
	return problem, nil
}

// Verify returns an error unless seats gives each pigeon a hole of its own, counted from 1.
func (p *Puzzle) Verify(seats []int) error {
	if len(seats) != p.pigeons {
		return fmt.Errorf("%d of %d pigeons are seated", len(seats), p.pigeons)
	}
	sitter := make([]int, p.holes+1)
	for i, hole := range seats {
		if hole < 1 || hole > p.holes {
			return fmt.Errorf("pigeon %d is in no hole", i+1)
		}
		if sitter[hole] != 0 {
			return fmt.Errorf("pigeons %d and %d share hole %d", sitter[hole], i+1, hole)
		}
		sitter[hole] = i + 1
	}
	return nil
}

// Text lists the seating, a pigeon to a line.
func (p *Puzzle) Text(solution *encode.Answer) string {
	var b strings.Builder
	for i, hole := range choice.Numbers(solution) {
		fmt.Fprintf(&b, "pigeon %*d → hole %d\n", len(strconv.Itoa(p.pigeons)), i+1, hole)
	}
	return b.String()
}

// SVG draws the pigeons and the holes and, unless the solution is nil, the seating.
func (p *Puzzle) SVG(solution *encode.Answer) string {
	const pitch, perRow = 36.0, 10
	place := func(i int) (x, y float64) {
		return (float64(i%perRow) + 0.5) * pitch, (float64(i/perRow) + 0.5) * pitch
	}
	height := func(count int) float64 { return float64((count+perRow-1)/perRow) * pitch }
	drawPigeon := func(panel *svg.Panel, pigeon, spot int) {
		x, y := place(spot)
		panel.Circle(x, y, 12, "#fff", svg.Found)
		panel.Text(x, y, 12, svg.Found, false, strconv.Itoa(pigeon+1))
	}
	pigeons := &svg.Panel{Caption: fmt.Sprint("Pigeons: ", p.pigeons), Width: perRow * pitch, Height: height(p.pigeons)}
	for i := range p.pigeons {
		drawPigeon(pigeons, i, i)
	}
	holes := &svg.Panel{Caption: fmt.Sprint("Holes: ", p.holes), Width: perRow * pitch, Height: height(p.holes)}
	for i := range p.holes {
		x, y := place(i)
		holes.Rect(x-16, y-16, 32, 32, svg.Shade)
	}
	for i, hole := range choice.Numbers(solution) {
		drawPigeon(holes, i, hole-1)
	}
	return svg.Page(pigeons, holes)
}
