package sudoku

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/sudoku/internal/gridtext"
)

// Options settle what a file may leave open. The zero value leaves all to the file.
type Options struct {
	// Box is the shape of a box, rows by columns, as in "2x3".
	Box string
	// Symbols lists the symbols in order, as in "0-9A-F", "1-G" or "SUDOKRAIN".
	Symbols string
	// Rules names rules to add to each puzzle: see [RuleNames].
	Rules []string
	// WordsAreStated says that the caller will add, with [Puzzle.AddConstraints], the
	// rules that a file has only in words and drawings. Those are then passed over.
	WordsAreStated bool
	// Warn is told of each guess, and of each line of cells that was left out.
	Warn func(error)
}

// settings are Options, parsed.
type settings struct {
	boxRows, side  int
	symbols        []string
	rules          Rules
	wordsAreStated bool
}

func (o Options) parse() (s settings, err error) {
	s.wordsAreStated = o.WordsAreStated
	if o.Box != "" {
		if s.boxRows, s.side, err = parseBox(o.Box); err != nil {
			return s, err
		}
	}
	if o.Symbols != "" {
		if s.symbols, err = gridtext.ParseSymbols(o.Symbols); err != nil {
			return s, err
		}
		if s.side != 0 && s.side != len(s.symbols) {
			return s, fmt.Errorf("boxes of %s need %d symbols, and %q has %d", o.Box, s.side, o.Symbols, len(s.symbols))
		}
		s.side = len(s.symbols)
	}
	for _, name := range o.Rules {
		if err := s.rules.add(name); err != nil {
			return s, err
		}
	}
	return s, nil
}

func parseBox(text string) (rows, side int, err error) {
	height, width, _ := strings.Cut(strings.NewReplacer("×", "x", "X", "x", " ", "").Replace(text), "x")
	rows, rowsErr := strconv.Atoi(height)
	columns, columnsErr := strconv.Atoi(width)
	if rowsErr != nil || columnsErr != nil || rows < 1 || rows > MaxSide || columns < 1 || columns > MaxSide || rows*columns < MinSide || rows*columns > MaxSide {
		return 0, 0, fmt.Errorf("%q is not a box: give rows by columns, such as 2x3, with %d to %d cells", text, MinSide, MaxSide)
	}
	return rows, rows * columns, nil
}

// apply lays the settings over a puzzle, and checks the result.
func (s settings) apply(p *Puzzle) error {
	if s.side != 0 && s.side != p.Side {
		return fmt.Errorf("the grid is %d×%[1]d, but the boxes or symbols given are for %d×%[2]d", p.Side, s.side)
	}
	p.BoxRows = cmp.Or(s.boxRows, p.BoxRows)
	p.Diagonal = p.Diagonal || s.rules.Diagonal
	p.AntiDiagonal = p.AntiDiagonal || s.rules.AntiDiagonal
	p.Windoku = p.Windoku || s.rules.Windoku
	p.AntiKnight = p.AntiKnight || s.rules.AntiKnight
	p.AntiKing = p.AntiKing || s.rules.AntiKing
	p.DisjointGroups = p.DisjointGroups || s.rules.DisjointGroups
	p.NonConsecutive = p.NonConsecutive || s.rules.NonConsecutive
	p.NegativeRatio = p.NegativeRatio || s.rules.NegativeRatio
	p.NegativeXV = p.NegativeXV || s.rules.NegativeXV
	return p.check()
}

// New returns an empty grid. A side of 0 is taken from the options, or else is 9.
func New(side int, opts Options) (*Puzzle, error) {
	s, err := opts.parse()
	if err != nil {
		return nil, err
	}
	p := &Puzzle{Side: cmp.Or(side, s.side, 9), Symbols: s.symbols}
	if p.Side >= MinSide && p.Side <= MaxSide {
		p.Clues = make([]int, p.Side*p.Side)
	}
	if err := s.apply(p); err != nil {
		return nil, err
	}
	return p, nil
}

// Reader yields the puzzles of a file in order. It holds only a few lines at a time.
type Reader struct {
	name     string
	settings settings
	warn     func(error)
	source   *gridtext.Source
	finder   *gridtext.Finder

	started, answered bool
	gameIDs           bool   // the file has one on each line
	held              *found // the grid after the last puzzle, if that was looked at
	last              *gridtext.Grid
	toldOfSolutions   bool
}

type found struct {
	grid *gridtext.Grid
	err  error
}

// NewReader returns a reader of UTF-8 text, such as [textio.Open] gives, which
// errors call by the given name. It fails only if the options are malformed.
func NewReader(name string, r io.Reader, opts Options) (*Reader, error) {
	s, err := opts.parse()
	if err != nil {
		return nil, err
	}
	reader := &Reader{name: name, settings: s, warn: opts.Warn, source: gridtext.NewSource(name, r)}
	if reader.warn == nil {
		reader.warn = func(error) {}
	}
	reader.finder = reader.newFinder(reader.source)
	return reader, nil
}

func (r *Reader) newFinder(source *gridtext.Source) *gridtext.Finder {
	return gridtext.NewFinder(source, gridtext.Options{
		Side: r.settings.side, Symbols: r.settings.symbols, Warn: func(err *textio.Error) { r.warn(err) },
	})
}

// Next returns the next puzzle, or io.EOF. An error costs only the puzzle that
// it is about: call Next again for the rest. A file without a puzzle is an error.
func (r *Reader) Next() (*Puzzle, error) {
	p, err := r.next()
	if errors.Is(err, io.EOF) && r.source != nil {
		readErr := r.source.Err()
		if r.source = nil; readErr != nil {
			return nil, readErr
		}
		if !r.answered {
			return nil, textio.Errorf(r.name, 1, 1, "no sudoku found: write a grid as rows, or on one line, with 0 or . for a blank")
		}
	}
	r.answered = true
	if err != nil {
		return nil, err
	}
	if err := r.settings.apply(p); err != nil {
		return nil, textio.Errorf(r.name, p.Line, 1, "%v", err)
	}
	return p, nil
}

func (r *Reader) next() (*Puzzle, error) {
	if !r.started {
		r.started = true
		head := headOf(r.source)
		var tables []gridtext.Table
		if slices.ContainsFunc(head, markupStart().MatchString) {
			tables = markupTables(r.source)
		}
		if r.gameIDs = len(head) > 0 && soloID().MatchString(head[0]); len(tables) > 0 {
			r.finder.UseTables(tables)
		} else if parse := sniff(head); parse != nil {
			return r.readDocument(parse)
		}
	}
	if r.finder == nil || r.source == nil && r.gameIDs {
		return nil, io.EOF
	}
	if r.gameIDs {
		return r.nextGameID()
	}
	for {
		grid, err := r.take()
		switch {
		case err != nil:
			return nil, err
		case r.last != nil && (solves(grid, r.last) || strings.EqualFold(grid.Title, "[State]")):
			r.leaveOut(grid, r.last)
		case !slices.Contains(grid.Cells, 0) && r.peek(grid) != nil && solves(grid, r.held.grid):
			r.leaveOut(grid, r.held.grid)
		default:
			return r.puzzleOf(grid), nil
		}
	}
}

func (r *Reader) take() (*gridtext.Grid, error) {
	if held := r.held; held != nil {
		r.held = nil
		return held.grid, held.err
	}
	return r.finder.Next()
}

// peek returns the grid after the given one, if it may belong with it. It does
// not read past a line that is a whole grid, so that a pipe is answered line by line.
func (r *Reader) peek(grid *gridtext.Grid) *gridtext.Grid {
	if r.held == nil && (!grid.OneLine || r.finder.Pending() || !slices.Contains(grid.Cells, 0)) {
		next, err := r.finder.Next()
		r.held = &found{next, err}
	}
	if r.held == nil {
		return nil
	}
	return r.held.grid
}

// solves reports whether full is a full grid that agrees with the clues of an open one.
func solves(full, open *gridtext.Grid) bool {
	if full.Side != open.Side || slices.Contains(full.Cells, 0) || !slices.Contains(open.Cells, 0) {
		return false
	}
	for cell, clue := range open.Cells {
		if clue != 0 && clue != full.Cells[cell] {
			return false
		}
	}
	return slices.Max(open.Cells) > 0
}

func (r *Reader) leaveOut(solution, puzzle *gridtext.Grid) {
	if solution.Line != puzzle.Line && !r.toldOfSolutions {
		r.toldOfSolutions = true
		r.warn(textio.Errorf(r.name, solution.Line, solution.Column, "this grid fills in the puzzle at line %d, so it and any others like it are left out", puzzle.Line))
	}
}

// puzzleOf joins a grid with the map of regions that follows or precedes it, if there is one.
func (r *Reader) puzzleOf(grid *gridtext.Grid) *Puzzle {
	var regions []int
	if next := r.peek(grid); next != nil && next.Side == grid.Side {
		if regions = regionMap(next); regions != nil {
			r.held = nil
		} else if regions = regionMap(grid); regions != nil {
			grid, r.held = next, nil
		}
	}
	r.last = grid
	p := r.plainPuzzle(grid)
	if p.Regions = regions; regions == nil {
		r.chooseBoxes(p, grid)
	}
	return p
}

func (r *Reader) plainPuzzle(grid *gridtext.Grid) *Puzzle {
	return &Puzzle{Side: grid.Side, Clues: grid.Cells, Symbols: grid.Symbols, Title: grid.Title, Line: grid.Line}
}

// regionMap returns the regions of a grid in which most cells equal a
// neighbour, which none does in a solved sudoku.
func regionMap(grid *gridtext.Grid) []int {
	parts, joined := grid.Partition(), 0
	for cell, part := range parts {
		if cell%grid.Side > 0 && parts[cell-1] == part || cell >= grid.Side && parts[cell-grid.Side] == part {
			joined++
		}
	}
	if 2*joined <= len(parts) {
		return nil
	}
	return parts
}

// chooseBoxes takes the boxes as they are drawn. Otherwise they are wide,
// unless the clues clash in those and in no others.
func (r *Reader) chooseBoxes(p *Puzzle, grid *gridtext.Grid) {
	rows, columns := p.box()
	switch {
	case r.settings.boxRows != 0 || rows == columns || rows == 1:
	case grid.BoxRows != 0 && (grid.BoxColumns == 0 || grid.BoxRows*grid.BoxColumns == p.Side):
		p.BoxRows = grid.BoxRows
	case grid.BoxRows == 0 && grid.BoxColumns != 0:
		p.BoxRows = p.Side / grid.BoxColumns
	case p.cluesRepeat():
		if p.BoxRows = columns; p.cluesRepeat() {
			p.BoxRows = 0
			return
		}
		r.warn(textio.Errorf(r.name, grid.Line, grid.Column, "the clues clash in boxes of %dx%d, so boxes of %[2]dx%[1]d are used; --box settles it", rows, columns))
	}
}

func (p *Puzzle) cluesRepeat() bool {
	return slices.ContainsFunc(p.houses(), func(h house) bool { return repeated(p.Clues, h.cells) != 0 })
}
