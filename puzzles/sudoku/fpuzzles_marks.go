package sudoku

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// shapeReader reads the cells and numbers in f-puzzles' shapes, and keeps the first fault.
type shapeReader struct {
	*document
	p   *Puzzle
	err error
}

func (r *shapeReader) fail(near, format string, args ...any) {
	r.err = cmp.Or(r.err, r.errorAtText(near, format, args...))
}

func (r *shapeReader) cells(names ...string) (cells []int) {
	for _, name := range names {
		cell, ok := parseCell(name, r.p.Side)
		if !ok {
			r.fail(name, "%q is not a cell of the %d×%[2]d grid", name, r.p.Side)
		}
		cells = append(cells, cell)
	}
	return cells
}

// text returns a shape's value, which may be a string or a number, or "".
func (s fpuzzleShape) text() string {
	if s.Value == nil {
		return ""
	}
	return strings.TrimSpace(fmt.Sprint(s.Value))
}

func (r *shapeReader) numbers(k markKind, s fpuzzleShape) (numbers []int) {
	for _, value := range s.Values {
		numbers = append(numbers, whole(value))
	}
	if text := s.text(); text != "" {
		n, ok := parseNumber(text, k)
		if numbers = append(numbers, n); !ok {
			r.fail(text, "the value of a %s must be a number, not %q", k.name, text)
		}
	}
	return numbers
}

// inwards returns the row, the column or the diagonal that a clue beside the grid is about.
func (r *shapeReader) inwards(s fpuzzleShape) []int {
	m := cellName().FindStringSubmatch(s.Cell)
	if m == nil {
		return nil
	}
	row, _ := strconv.Atoi(m[1]) // at most two digits
	column, _ := strconv.Atoi(m[2])
	away := map[int]int{0: 1, r.p.Side + 1: -1}
	step := [2]int{away[row], away[column]}
	if s.Direction != "" {
		step = map[string][2]int{"UL": {-1, -1}, "UR": {-1, 1}, "DL": {1, -1}, "DR": {1, 1}}[s.Direction]
	}
	return r.p.walk(row-1+step[0], column-1+step[1], step)
}

// marks returns those that one shape stands for.
func (r *shapeReader) marks(k markKind, s fpuzzleShape) (marks []Mark) {
	numbers := r.numbers(k, s)
	add := func(cells []int) { marks = append(marks, Mark{k.name, cells, numbers}) }
	switch {
	case numbers == nil && k.numbers != 0 && k.usual == nil: // the editor leaves a clue blank until it is typed
	case k.name == "arrow":
		if len(s.Cells) > 1 {
			numbers = []int{len(s.Cells)}
		}
		for _, line := range s.Lines {
			shaft := slices.DeleteFunc(slices.Clone(line), func(name string) bool { return slices.Contains(s.Cells, name) })
			if len(shaft) > 0 {
				add(r.cells(slices.Concat(s.Cells, shaft)...))
			}
		}
	case k.form == path:
		for _, line := range s.Lines {
			if len(line) > 1 {
				add(r.cells(line...))
			}
		}
	case k.form == oneCell && s.Cell != "":
		add(r.cells(s.Cell))
	case k.form == oneCell:
		for _, name := range s.Cells {
			add(r.cells(name))
		}
	case k.form >= fromEdge:
		add(r.inwards(s))
	case k.form == twoHalves && len(s.Cells) != len(s.CloneCells):
		r.fail(k.inFPuzzles, "a clone has %d cells, and its copy %d", len(s.Cells), len(s.CloneCells))
	default:
		add(r.cells(slices.Concat(s.Cells, s.CloneCells)...))
	}
	return marks
}

func (r *shapeReader) read(shapes map[string][]fpuzzleShape) error {
	p := r.p
	for _, region := range shapes["extraregion"] {
		p.ExtraRegions = append(p.ExtraRegions, r.cells(region.Cells...))
	}
	for _, thermo := range shapes["thermometer"] {
		for _, line := range thermo.Lines {
			p.Thermos = append(p.Thermos, r.cells(line...))
		}
	}
	for _, shape := range shapes["killercage"] {
		cage := Cage{Cells: r.cells(shape.Cells...)}
		if text := shape.text(); text != "" {
			if cage.Sum, _ = strconv.Atoi(text); cage.Sum < 1 {
				r.fail(text, "the sum of a cage must be a positive number, not %q", text)
			}
		}
		p.Cages = append(p.Cages, cage)
	}
	for _, k := range markKinds() {
		for _, shape := range shapes[k.inFPuzzles] {
			for _, m := range r.marks(k, shape) {
				if err := p.checkMark(m); err != nil {
					r.fail(k.inFPuzzles, "a mark of the kind %q %v", k.name, err)
				}
				p.Marks = append(p.Marks, m)
			}
		}
	}
	return r.err
}

// drawingKeys hold what f-puzzles only draws. That is a rule in words, unless it shows a named one.
func drawingKeys() []string { return []string{"cage", "circle", "line", "rectangle", "text"} }

// metadata is what SudokuPad keeps in the value of a cage.
var metadata = textio.Pattern(`^(?i)(title|author|solution|msgcorrect|msgincorrect)\s*:`)

// showsNamedRule reports whether a drawing was made from a rule, or lies just where one does.
func showsNamedRule(p *Puzzle, s fpuzzleShape, shapes map[string][]fpuzzleShape) bool {
	if s.FromConstraint != "" || s.IsNewConstraint || s.IsLLConstraint || metadata().MatchString(s.text()) {
		return true
	}
	set := func(names ...string) string {
		return strings.ToUpper(strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), " "))
	}
	drawn := set(slices.Concat(s.Cells, slices.Concat(s.Lines...))...)
	for _, h := range p.houses()[3*p.Side:] {
		var names []string
		for _, cell := range h.cells {
			names = append(names, p.CellName(cell))
		}
		if s.text() == "" && drawn == set(names...) {
			return true
		}
	}
	for key, named := range shapes {
		for _, n := range named {
			if slices.Contains(drawingKeys(), key) || s.text() != "" && s.text() != n.text() {
				continue
			}
			places := []string{set(n.Cell), set(n.Cells...), set(n.CloneCells...), set(slices.Concat(n.Lines...)...)}
			for _, line := range n.Lines {
				if places = append(places, set(line...)); len(line) > 0 && (key == "betweenline" || key == "lockout") {
					places = append(places, set(line[0]), set(line[len(line)-1]))
				}
			}
			if slices.Contains(places, drawn) {
				return true
			}
		}
	}
	return drawn == ""
}
