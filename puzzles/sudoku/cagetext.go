package sudoku

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/sudoku/internal/gridtext"
)

var (
	cageLine = textio.Pattern(`^\s*\d{1,3}([\s,;:=]+(\d\d|[rR]\d\d?[cC]\d\d?))+[\s,;]*$`)
	cageSum  = textio.Pattern(`(?m)(?:^|[ \t,;])(\pL{1,2}|\d{1,3}) *[=:] *(\d{1,3})\b`)
	sumsLine = textio.Pattern(`(?m)^([ \t,;]*(\pL{1,2}|\d{1,3}) *[=:] *\d{1,3}\b)+[ \t,;]*$`)
	word     = textio.Pattern(`[\pL\d.]+`)
)

// isCageList reports whether most lines are a sum and cells. Rows of two-digit
// numbers look the same, but name their numbers again and again.
func isCageList(lines []string) bool {
	var cells []string
	matches := 0
	for _, line := range lines {
		if cageLine().MatchString(line) {
			matches++
			cells = append(cells, word().FindAllString(line, -1)[1:]...)
		}
	}
	named := len(cells)
	slices.Sort(cells)
	return matches >= MinSide && 2*matches > len(lines) && 10*len(slices.Compact(cells)) >= 9*named
}

// A token is a word of a document, and its offset there.
type token struct {
	text string
	at   int
}

// eachLine calls visit with each line that has words and is no comment.
func (d *document) eachLine(visit func(line string, at int, words []token) error) error {
	at := 0
	for line := range strings.Lines(d.text) {
		text, _, _ := strings.Cut(line, "#")
		if words := tokens(text, at); len(words) > 0 {
			if err := visit(text, at, words); err != nil {
				return err
			}
		}
		at += len(line)
	}
	return nil
}

func tokens(text string, at int) (words []token) {
	for _, m := range word().FindAllStringIndex(text, -1) {
		words = append(words, token{text[m[0]:m[1]], at + m[0]})
	}
	return words
}

// parseCageList reads a cage a line: its sum, then its cells as r1c2, or as
// two digits. Those count from 0 if any of them is 0.
func (d *document) parseCageList() (*Puzzle, error) {
	var lines [][]token
	first, last := 1, 0
	err := d.eachLine(func(line string, at int, words []token) error {
		if !cageLine().MatchString(line) {
			if len(lines) == 0 && !startsWithCells().MatchString(line) {
				return nil // a title
			}
			return d.errorAt(at, "expected a cage: its sum, then its cells, as in 15 r1c1 r1c2")
		}
		for _, w := range words[1:] {
			row, column := coordinates(w.text)
			first, last = min(first, row, column), max(last, row, column)
		}
		lines = append(lines, words)
		return nil
	})
	if err != nil {
		return nil, err
	}
	p := &Puzzle{Side: last - first + 1}
	p.Clues = make([]int, p.Side*p.Side)
	caged := make([]bool, len(p.Clues))
	for _, words := range lines {
		var cage Cage
		cage.Sum, _ = strconv.Atoi(words[0].text)
		for _, w := range words[1:] {
			row, column := coordinates(w.text)
			cell := (row-first)*p.Side + column - first
			if caged[cell] {
				return nil, d.errorAt(w.at, "%s is in a cage already", p.CellName(cell))
			}
			caged[cell], cage.Cells = true, append(cage.Cells, cell)
		}
		p.Cages = append(p.Cages, cage)
	}
	if cell := slices.Index(caged, false); cell >= 0 {
		d.warn(d.errorAt(0, "%s of the %d×%[2]d grid is in no cage", p.CellName(cell), p.Side))
	}
	return p, nil
}

var startsWithCells = textio.Pattern(`^\s*\d+[\s,;:=]+[rR]?\d`)

func coordinates(name string) (row, column int) {
	m := cellName().FindStringSubmatch(name)
	if m == nil {
		return int(name[0] - '0'), int(name[1] - '0')
	}
	row, _ = strconv.Atoi(m[1])
	column, _ = strconv.Atoi(m[2])
	return row, column
}

// parseCageMap reads a map with a label in each cell, and sums such as "A = 3".
func (d *document) parseCageMap() (*Puzzle, error) {
	var rows [][]token
	var labels []token
	sums := map[string]int{}
	err := d.eachLine(func(line string, at int, words []token) error {
		matches := cageSum().FindAllStringSubmatchIndex(line, -1)
		if matches == nil && !gridtext.IsTitle(line) {
			rows = append(rows, words)
		}
		for _, m := range matches {
			label := token{line[m[2]:m[3]], at + m[2]}
			if _, twice := sums[label.text]; twice {
				return d.errorAt(label.at, "cage %s has a sum already", label.text)
			}
			sums[label.text], _ = strconv.Atoi(line[m[4]:m[5]])
			labels = append(labels, label)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	cells, err := d.labelMap(rows)
	if err != nil {
		return nil, err
	}
	p := &Puzzle{Side: len(rows), Clues: make([]int, len(cells))}
	members := map[string][]int{}
	for cell, label := range cells {
		if _, ok := sums[label.text]; !ok && label.text != "." {
			return nil, d.errorAt(label.at, "cage %s has no sum", label.text)
		}
		members[label.text] = append(members[label.text], cell)
	}
	for _, label := range labels {
		if members[label.text] == nil {
			return nil, d.errorAt(label.at, "cage %s is not in the map", label.text)
		}
		p.Cages = append(p.Cages, Cage{Cells: members[label.text], Sum: sums[label.text]})
	}
	return p, nil
}

// labelMap returns the cells of a square map, in which each word is a label, or else each character.
func (d *document) labelMap(rows [][]token) (cells []token, err error) {
	side, byWords := len(rows), 0
	for _, words := range rows {
		if 2*len(words) > side {
			byWords++
		}
	}
	if side < MinSide || side > MaxSide {
		return nil, d.errorAt(0, "the map has %d rows; a grid has %d to %d", side, MinSide, MaxSide)
	}
	for i, row := range rows {
		if 2*byWords <= side {
			row = characters(row)
		}
		if len(row) != side {
			return nil, d.errorAt(row[0].at, "row %d of the map has %d cells, but the map has %d rows", i+1, len(row), side)
		}
		cells = append(cells, row...)
	}
	return cells, nil
}

func characters(words []token) (chars []token) {
	for _, w := range words {
		for i, r := range w.text {
			chars = append(chars, token{string(r), w.at + i})
		}
	}
	return chars
}
