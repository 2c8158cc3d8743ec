package sudoku

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// fpuzzle is the part of the JSON of f-puzzles that we can honour.
type fpuzzle struct {
	Size         json.Number
	Title        string
	Grid         [][]fpuzzleCell
	Diagonal     bool `json:"diagonal-"`
	AntiDiagonal bool `json:"diagonal+"`
	AntiKnight   bool
	AntiKing     bool
	ExtraRegion  []fpuzzleShape
	KillerCage   []fpuzzleShape
	Thermometer  []fpuzzleShape
}

type fpuzzleCell struct {
	Value  json.Number
	Given  bool
	Region json.RawMessage
	// GivenPencilMarks limit the values of a cell that has no clue.
	GivenPencilMarks []any
}

type fpuzzleShape struct {
	Cells []string
	Lines [][]string
	Value any
}

// fpuzzleKeys are the keys that we read, or that state no rule. Drawings such
// as "line" and "circle" are not among them: they stand for rules given in words.
const fpuzzleKeys = " size title grid diagonal- diagonal+ antiknight antiking extraregion killercage thermometer" +
	" author ruleset solution disabledlogic truecandidatesoptions highlightConflicts successMessage "

func (d *document) parseFPuzzles() (*Puzzle, error) {
	var keys map[string]any
	var f fpuzzle
	if err := errors.Join(json.Unmarshal([]byte(d.text), &keys), json.Unmarshal([]byte(d.text), &f)); err != nil {
		return nil, d.jsonError(err)
	}
	if err := d.refuseUnknownRules(keys); err != nil {
		return nil, err
	}
	p := &Puzzle{Side: len(f.Grid), Title: f.Title, Rules: Rules{
		Diagonal: f.Diagonal, AntiDiagonal: f.AntiDiagonal, AntiKnight: f.AntiKnight, AntiKing: f.AntiKing,
	}}
	if p.Side < MinSide || p.Side > MaxSide || f.Size != "" && whole(f.Size) != p.Side {
		return nil, d.errorAtText("grid", "the grid has %d rows, and its size is given as %q; sizes run from %d to %d", p.Side, f.Size, MinSide, MaxSide)
	}
	if err := f.readCells(p); err != nil {
		return nil, d.errorAtText("grid", "%v", err)
	}
	return p, d.readShapes(&f, p)
}

// whole returns a number such as 9 or 9.0, or -1.
func whole(number json.Number) int {
	n, err := strconv.Atoi(strings.TrimSuffix(number.String(), ".0"))
	if err != nil {
		return -1
	}
	return n
}

// errorAtText returns an error at the first place where a string stands in the JSON.
func (d *document) errorAtText(text, format string, args ...any) error {
	return d.errorAt(max(0, strings.Index(d.text, `"`+text+`"`)), format, args...)
}

func (d *document) jsonError(err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return d.errorAt(max(0, int(syntax.Offset)-1), "the JSON is malformed: %v", syntax)
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return d.errorAt(max(0, int(kind.Offset)-1), "f-puzzles has no %s in %q", kind.Value, strings.ToLower(kind.Field))
	}
	return d.errorAt(0, "%v", err)
}

func (d *document) refuseUnknownRules(keys map[string]any) error {
	var unknown []string
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		list, isList := keys[key].([]any)
		unused := keys[key] == nil || keys[key] == false || isList && len(list) == 0
		if !unused && !strings.Contains(fpuzzleKeys, " "+key+" ") {
			unknown = append(unknown, key)
		}
	}
	switch len(unknown) {
	case 0:
		return nil
	case 1:
		return d.errorAtText(unknown[0], "the rule %q is not known, and the puzzle cannot be solved without it", unknown[0])
	}
	return d.errorAtText(unknown[0], "the rules %q are not known, and the puzzle cannot be solved without them", unknown)
}

// readCells takes the given values; the others are a player's progress. A cell
// names its region only if that is not its usual box.
func (f *fpuzzle) readCells(p *Puzzle) error {
	var regions []int
	jigsaw := false
	for r, row := range f.Grid {
		if len(row) != p.Side {
			return fmt.Errorf("row %d has %d cells, not %d", r+1, len(row), p.Side)
		}
		for _, c := range row {
			cell := len(p.Clues)
			value := whole(c.Value)
			if !c.Given || c.Value == "" {
				value = 0
			} else if value < 1 {
				return fmt.Errorf("%s holds %s, which is not from 1 to %d", p.CellName(cell), c.Value, p.Side)
			}
			if value == 0 && len(c.GivenPencilMarks) > 0 {
				return fmt.Errorf("%s has the rule \"givenPencilMarks\", which is not known", p.CellName(cell))
			}
			region := p.regionOf(cell)
			if c.Region != nil {
				if region = whole(json.Number(strings.Trim(string(c.Region), `"`))); region < 0 {
					return fmt.Errorf("%s is in no region", p.CellName(cell))
				}
			}
			jigsaw = jigsaw || region != p.regionOf(cell)
			p.Clues, regions = append(p.Clues, value), append(regions, region)
		}
	}
	if jigsaw {
		p.Regions = regions
	}
	return nil
}

func (d *document) readShapes(f *fpuzzle, p *Puzzle) (err error) {
	cellsOf := func(names []string) (cells []int) {
		for _, name := range names {
			cell, ok := parseCell(name, p.Side)
			if !ok && err == nil {
				err = d.errorAtText(name, "%q is not a cell of the %d×%[2]d grid", name, p.Side)
			}
			cells = append(cells, cell)
		}
		return cells
	}
	for _, region := range f.ExtraRegion {
		p.ExtraRegions = append(p.ExtraRegions, cellsOf(region.Cells))
	}
	for _, thermo := range f.Thermometer {
		for _, line := range thermo.Lines {
			p.Thermos = append(p.Thermos, cellsOf(line))
		}
	}
	for _, shape := range f.KillerCage {
		cage := Cage{Cells: cellsOf(shape.Cells)}
		if text := strings.TrimSpace(fmt.Sprint(shape.Value)); shape.Value != nil && text != "" {
			if cage.Sum, _ = strconv.Atoi(text); cage.Sum < 1 {
				return d.errorAtText(text, "the sum of a cage must be a positive number, not %q", text)
			}
		}
		p.Cages = append(p.Cages, cage)
	}
	return err
}
