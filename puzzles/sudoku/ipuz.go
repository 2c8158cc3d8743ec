package sudoku

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/sudoku/internal/gridtext"
)

var ipuzKey = textio.Pattern(`"(version|kind)"\s*:[\s\[]*"https?:\\?/\\?/(www\.)?ipuz\.org`)

// ipuzFile is the parts of an ipuz file that bear on its solution.
type ipuzFile struct {
	Kind           []string
	Title, Charset string
	Empty          any
	Boxes          *bool
	Puzzle         [][]any
	Zones, Cages   []ipuzGroup
}

// ipuzGroup is cells, each as its column and row from 1.
type ipuzGroup struct {
	Rect     []int // two opposite corners
	Cells    [][2]int
	Value    int
	Operator string
}

// parseIPuz reads the ipuz format, which is JSON, perhaps within "ipuz(" and ")".
func (d *document) parseIPuz() (*Puzzle, error) {
	file := ipuzFile{Empty: 0}
	start := max(strings.IndexByte(d.text, '{'), 0)
	decoder := json.NewDecoder(strings.NewReader(d.text[start:]))
	if err := decoder.Decode(&file); err != nil {
		if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
			start += int(bad.Offset) - 1
		} else if bad, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, d.errorAt(start+int(bad.Offset)-1, "%q cannot hold this %s", bad.Field, bad.Value)
		}
		return nil, d.errorAt(start, "the ipuz file is malformed: %v", err)
	}
	if rest := strings.TrimLeft(d.text[start+int(decoder.InputOffset()):], "); \t\n"); rest != "" {
		return nil, d.errorAt(len(d.text)-len(rest), "more follows the puzzle, in a file that can hold one")
	}
	var rules Rules
	kinds, err := file.kinds(&rules)
	if err != nil {
		return nil, d.errorAt(d.keyOffset("kind"), "%v", err)
	}
	p, err := d.ipuzGrid(&file)
	if err != nil {
		return nil, err
	}
	p.Diagonal, p.AntiDiagonal, p.Windoku = rules.Diagonal, rules.AntiDiagonal, rules.Windoku
	if err := file.addZones(p, kinds); err != nil {
		return nil, d.errorAt(d.keyOffset("zones"), "%v", err)
	}
	for _, cage := range file.Cages {
		if cage.Operator != "" && cage.Operator != "+" {
			return nil, d.errorAt(d.keyOffset("cages"), "a cage has the operator %q; only sums are known", cage.Operator)
		}
		p.Cages = append(p.Cages, Cage{Cells: cage.cells(p.Side), Sum: cage.Value})
	}
	return p, nil
}

func (d *document) keyOffset(key string) int { return max(strings.Index(d.text, `"`+key+`"`), 0) }

// kinds returns the last parts of the file's kinds, and switches on the rules that they name.
func (f *ipuzFile) kinds(rules *Rules) (names []string, err error) {
	for _, kind := range f.Kind {
		path, _, _ := strings.Cut(kind, "#")
		name := strings.ToLower(path[strings.LastIndexByte(path, '/')+1:])
		switch names = append(names, name); {
		case name == "diagonalsudoku":
			rules.Diagonal, rules.AntiDiagonal = true, true
		case name == "hypersudoku":
			rules.Windoku = len(f.Zones) == 0
		case name == "killersudoku" && len(f.Cages) == 0, name == "jigsawsudoku" && len(f.Zones) == 0:
			return nil, fmt.Errorf("the kind is %s, but the file does not give its shapes", name)
		case !slices.Contains([]string{"sudoku", "wordoku", "latinsquare", "killersudoku", "jigsawsudoku"}, name):
			return nil, fmt.Errorf("the ipuz kind %q is not known, so its rules cannot be kept", name)
		}
	}
	return names, nil
}

func (d *document) ipuzGrid(file *ipuzFile) (*Puzzle, error) {
	at := d.keyOffset("puzzle")
	var table gridtext.Table
	for _, row := range file.Puzzle {
		cells := make([]string, len(row))
		for i, cell := range row {
			if styled, ok := cell.(map[string]any); ok {
				if cell = styled["given"]; cell == nil {
					cell = styled["cell"]
				}
			}
			if cell != nil && fmt.Sprint(cell) != fmt.Sprint(file.Empty) {
				cells[i] = fmt.Sprint(cell)
			}
		}
		table = append(table, gridtext.TableRow{Cells: cells, Line: 1 + strings.Count(d.text[:at], "\n")})
	}
	if len(table) == 0 {
		return nil, d.errorAt(at, `the file has no "puzzle" with rows`)
	}
	options := gridtext.Options{Symbols: d.settings.symbols}
	if options.Symbols == nil && file.Charset != "" && !strings.HasPrefix("123456789", file.Charset) {
		var err error
		if options.Symbols, err = gridtext.ParseSymbols(file.Charset); err != nil {
			return nil, d.errorAt(d.keyOffset("charset"), "%v", err)
		}
	}
	grid, fault := gridtext.NewFinder(d.source, options).TableGrid(table)
	if fault != nil {
		return nil, fault
	}
	p := d.plainPuzzle(grid)
	p.Title = file.Title
	return p, nil
}

// addZones makes zones that share out the grid its regions, unless it has boxes too.
func (f *ipuzFile) addZones(p *Puzzle, kinds []string) error {
	boxes := !slices.Contains(kinds, "latinsquare") && !slices.Contains(kinds, "jigsawsudoku")
	if f.Boxes != nil {
		boxes = *f.Boxes
	}
	for _, zone := range f.Zones {
		p.ExtraRegions = append(p.ExtraRegions, zone.cells(p.Side))
	}
	if err := p.checkShapes(); err != nil || boxes {
		return err
	}
	regions, covered := make([]int, p.Side*p.Side), map[int]bool{}
	for i, cells := range p.ExtraRegions[:min(len(p.ExtraRegions), p.Side)] {
		for _, cell := range cells {
			regions[cell], covered[cell] = i, true
		}
	}
	if len(covered) == len(regions) {
		p.Regions, p.ExtraRegions = regions, p.ExtraRegions[p.Side:]
	} else {
		p.BoxRows = 1
	}
	return nil
}

// cells returns the group's cells, with -1 for one that is outside the grid.
func (g ipuzGroup) cells(side int) (cells []int) {
	add := func(column, row int) {
		if min(column, row) < 1 || max(column, row) > side {
			column, row = 0, 1
		}
		cells = append(cells, (row-1)*side+column-1)
	}
	for _, cell := range g.Cells {
		add(cell[0], cell[1])
	}
	if len(g.Rect) > 0 && (len(g.Rect) != 4 || slices.Min(g.Rect) < 1 || slices.Max(g.Rect) > side) {
		return []int{-1}
	}
	for i := 0; len(g.Rect) > 0 && i < side*side; i++ {
		if column, row := i%side+1, i/side+1; g.Rect[0] <= column && column <= g.Rect[2] && g.Rect[1] <= row && row <= g.Rect[3] {
			add(column, row)
		}
	}
	return cells
}
