package sudoku

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/gameid"
)

// soloID tells a game ID of Simon Tatham's Solo from a grid with a heading: it has no 0 or "." for a blank.
var soloID = textio.Pattern(`^\s*(https?://\S+#)?\d\d?(x\d\d?|j)\w*(#\d+|(:|%3[Aa])([1-9]\d?|x)*[a-wyz_]([a-z_,]|[1-9]\d*|%2[Cc])*)\s*$`)

// nextGameID reads a file with a game ID on each line.
func (r *Reader) nextGameID() (*Puzzle, error) {
	for {
		line, ok := r.source.Peek(0)
		if !ok {
			return nil, io.EOF
		}
		r.source.Skip(1)
		if strings.TrimSpace(line.Text) == "" || line.Text[0] == '#' {
			continue
		}
		p, err := fromGameID(line.Text)
		if err != nil {
			return nil, textio.Errorf(r.name, line.Number, 1, "%v", err)
		}
		p.Line, p.Symbols = line.Number, r.settings.symbols
		return p, nil
	}
}

// fromGameID reads the size of a box, or a side and "j" for a jigsaw, with "x" for
// the diagonals and "k" for a killer. Then come the clues, the regions, the cages and their sums.
func fromGameID(text string) (*Puzzle, error) {
	if !gameid.Is(text) {
		return nil, errors.New("expected another game ID")
	}
	id, err := gameid.Parse(text)
	if err != nil {
		return nil, err
	}
	has := func(option string) bool { return strings.Contains(id.Options, option) }
	p := &Puzzle{Side: id.Width * id.Height, Rules: Rules{BoxRows: id.Width, Diagonal: has("x"), AntiDiagonal: has("x")}}
	parts, wanted := strings.Split(id.Description, ","), 1
	if has("j") {
		p.Side, p.BoxRows, wanted = id.Width, 0, 2
	}
	if has("k") {
		wanted += 2
	}
	if p.Side < MinSide || p.Side > MaxSide || len(parts) != wanted {
		return nil, fmt.Errorf("this is not the whole game ID of a sudoku with a side from %d to %d", MinSide, MaxSide)
	}
	if p.Clues, err = gameid.Numbers(parts[0], p.Side*p.Side); err != nil {
		return nil, err
	}
	for cell, clue := range p.Clues {
		p.Clues[cell] = max(clue, 0)
	}
	if has("j") {
		p.Regions, err = gameid.Regions(parts[1], p.Side)
	}
	if err == nil && has("k") {
		p.Cages, err = cagesOfGameID(parts[wanted-2], parts[wanted-1], p.Side)
	}
	return p, err
}

func cagesOfGameID(walls, clues string, side int) ([]Cage, error) {
	owners, err := gameid.Regions(walls, side)
	if err != nil {
		return nil, err
	}
	sums, err := gameid.Numbers(clues, side*side)
	if err != nil {
		return nil, err
	}
	cages := make([]Cage, slices.Max(owners)+1)
	for cell, owner := range owners {
		cages[owner] = Cage{append(cages[owner].Cells, cell), max(cages[owner].Sum, sums[cell])}
	}
	return cages, nil
}
