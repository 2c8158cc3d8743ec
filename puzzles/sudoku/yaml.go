package sudoku

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/encode/yamlfile"
	"github.com/cdcl/cdcl/puzzles/sudoku/internal/gridtext"
)

// yamlKeys lists the keys of a puzzle file, in the order in which they are read.
func yamlKeys() []string {
	keys := []string{"box", "symbols", "size", "grid", "title", "author", "solution", "rules", "regions", "extra-regions", "cages", "thermos"}
	for _, k := range markKinds() {
		keys = append(keys, k.key)
	}
	return append(keys, "constraints", "define", "sets", "data")
}

// hasMarkKey reports whether a line of a text starts a list of marks.
func hasMarkKey(text string) bool {
	return slices.ContainsFunc(markKinds(), func(k markKind) bool { return strings.Contains("\n"+text, "\n"+k.key+":") }) && namesCell().MatchString(text)
}

var namesCell = textio.Pattern(`(?i)\br\d+c\d+\b`)

// yamlDocument is a document in our own format.
type yamlDocument struct {
	*document
	yaml *yamlfile.File
}

func (d *document) parseYAML() (*Puzzle, error) {
	file, err := yamlfile.Read(context.Background(), d.name, d.text, yamlfile.Options{})
	if err != nil {
		return nil, err
	}
	return yamlDocument{d, file}.puzzle()
}

// puzzle takes values as they are written, so that a row such as 003020600 is no
// octal number. An unknown key is refused, since it may be a rule.
func (d yamlDocument) puzzle() (*Puzzle, error) {
	if d.yaml.Root == nil {
		return nil, d.errorAt(0, "the file is empty")
	}
	keys, err := d.yaml.Fields(d.yaml.Root, "a puzzle", yamlKeys()...)
	if err != nil {
		return nil, err
	}
	p, err := d.yamlGrid(keys)
	if err != nil {
		return nil, err
	}
	if title := keys["title"]; title != nil {
		p.Title = title.Value
	}
	for _, rule := range items(keys["rules"]) {
		for name := range strings.SplitSeq(rule.Value, ",") {
			if err := p.add(name); err != nil {
				return nil, d.yaml.Errorf(rule, "%v", err)
			}
		}
	}
	if err := cmp.Or(d.yamlRegions(p, keys["regions"]), d.yamlShapes(p, keys), d.yamlMarks(p, keys)); err != nil {
		return nil, err
	}
	if cmp.Or(keys["constraints"], keys["define"], keys["sets"], keys["data"]) == nil || p.check() != nil { // Next reports that
		return p, nil
	}
	return p, p.AddConstraints(d.name, d.text, d.warn)
}

// items is [yamlfile.Items], where "null" and "~" are also lists of none.
func items(n *yaml.Node) []*yaml.Node {
	if n != nil && n.Tag == "!!null" {
		return nil
	}
	return yamlfile.Items(n)
}

// source returns the lines that spell a key's value, with the key blanked out, and their offset.
func (d yamlDocument) source(n *yaml.Node) (text string, at int) {
	lines := strings.SplitAfter(d.text, "\n")
	first := min(n.Line, len(lines)) - 1
	last := first + 1
	for last < len(lines) && !topKey().MatchString(lines[last]) {
		last++
	}
	text = strings.Join(lines[first:last], "")
	blank := func(s string) string { return strings.Repeat(" ", len(s)) }
	if m := topKey().FindString(text); m != "" {
		text = blank(m) + text[len(m):]
	}
	if n.Kind == yaml.SequenceNode && n.Style != yaml.FlowStyle {
		text = listDash().ReplaceAllStringFunc(text, blank)
	}
	return text, len(strings.Join(lines[:first], ""))
}

var (
	topKey   = textio.Pattern(`^(\s*\{)?(\s*"[a-z-]+"|[a-z][a-z-]*) *:( +[|>][+-]?)?`)
	listDash = textio.Pattern(`(?m)^ *- `)
)

// yamlGrid reads the clues, or makes an empty grid.
func (d yamlDocument) yamlGrid(keys map[string]*yaml.Node) (*Puzzle, error) {
	var err error
	var boxRows, side int
	if n := keys["box"]; n != nil {
		if boxRows, side, err = parseBox(n.Value); err != nil {
			return nil, d.yaml.Errorf(n, "%v", err)
		}
		d.settings.boxRows = cmp.Or(d.settings.boxRows, boxRows)
	}
	if n := keys["symbols"]; n != nil && d.settings.symbols == nil {
		if d.settings.symbols, err = gridtext.ParseSymbols(n.Value); err != nil {
			return nil, d.yaml.Errorf(n, "%v", err)
		}
	}
	if n := keys["size"]; n != nil {
		size, _ := strconv.Atoi(n.Value)
		if size < MinSide || size > MaxSide || side != 0 && size != side {
			return nil, d.yaml.Errorf(n, "the size must be a number from %d to %d that fits the boxes, not %q", MinSide, MaxSide, n.Value)
		}
		side = size
	}
	d.settings.side = cmp.Or(d.settings.side, side)
	if n := keys["grid"]; n != nil {
		text, _ := d.source(n)
		return d.findGrid(text, n.Line)
	}
	side = cmp.Or(d.settings.side, len(d.settings.symbols), 9)
	return &Puzzle{Side: side, Clues: make([]int, side*side)}, nil
}

func (d yamlDocument) yamlRegions(p *Puzzle, n *yaml.Node) error {
	if n == nil {
		return nil
	}
	var rows [][]token
	text, at := d.source(n)
	for line := range strings.Lines(text) {
		content, _, _ := strings.Cut(line, "#")
		if words := tokens(content, at); len(words) > 0 {
			rows = append(rows, words)
		}
		at += len(line)
	}
	if len(rows) != p.Side {
		return d.yaml.Errorf(n, "the map of regions has %d rows, and the grid %d", len(rows), p.Side)
	}
	cells, err := d.labelMap(rows)
	if err != nil {
		return err
	}
	numbers, sizes := map[string]int{}, map[string]int{}
	for _, label := range cells {
		if sizes[label.text]++; sizes[label.text] == 1 {
			numbers[label.text] = len(numbers)
		}
		p.Regions = append(p.Regions, numbers[label.text])
	}
	for _, label := range cells {
		if sizes[label.text] != p.Side {
			return d.errorAt(label.at, "region %s has %d cells, not %d", label.text, sizes[label.text], p.Side)
		}
	}
	return nil
}

func (d yamlDocument) yamlShapes(p *Puzzle, keys map[string]*yaml.Node) (err error) {
	if p.ExtraRegions, err = d.yamlCellLists(p, keys["extra-regions"]); err != nil {
		return err
	}
	if p.Thermos, err = d.yamlCellLists(p, keys["thermos"]); err != nil {
		return err
	}
	for _, n := range items(keys["cages"]) {
		cage, err := d.yamlCage(p, n)
		if err != nil {
			return err
		}
		p.Cages = append(p.Cages, cage)
	}
	return nil
}

func (d yamlDocument) yamlCage(p *Puzzle, n *yaml.Node) (cage Cage, err error) {
	keys, err := d.yaml.Fields(n, "a cage", "sum", "cells")
	if err != nil {
		return cage, err
	}
	if sum := keys["sum"]; sum != nil {
		if cage.Sum, err = strconv.Atoi(sum.Value); err != nil || cage.Sum < 1 {
			return cage, d.yaml.Errorf(sum, "the sum of a cage must be a positive number, not %q", sum.Value)
		}
	}
	if keys["cells"] == nil {
		return cage, d.yaml.Errorf(n, "this cage has no cells")
	}
	cage.Cells, err = d.yamlCells(p, keys["cells"])
	return cage, err
}

func (d yamlDocument) yamlCellLists(p *Puzzle, n *yaml.Node) (lists [][]int, err error) {
	for _, item := range items(n) {
		cells, err := d.yamlCells(p, item)
		if err != nil {
			return nil, err
		}
		if len(cells) < 2 {
			return nil, d.yaml.Errorf(item, "one cell says nothing: list a shape's cells in one entry, as in [r1c1 r1c2]")
		}
		lists = append(lists, cells)
	}
	return lists, nil
}

// yamlCells reads a shape that has no cell twice.
func (d yamlDocument) yamlCells(p *Puzzle, n *yaml.Node) (cells []int, err error) {
	for _, item := range items(n) {
		if item.Kind != yaml.ScalarNode {
			return nil, d.yaml.Errorf(item, "expected cells such as r1c2")
		}
		more, err := d.cellNames(p, item, item.Value)
		if err != nil {
			return nil, err
		}
		cells = append(cells, more...)
	}
	if err := p.checkCells(cells); err != nil {
		return nil, d.yaml.Errorf(n, "this shape %v", err)
	}
	return cells, nil
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t\n,<+", r) })
}

// cellNames reads a text that stands in a node.
func (d yamlDocument) cellNames(p *Puzzle, n *yaml.Node, text string) (cells []int, err error) {
	for _, name := range words(text) {
		cell, ok := parseCell(name, p.Side)
		if !ok {
			return nil, d.yaml.Errorf(n, "%q is not a cell of the grid, which has r1c1 to %s", name, p.CellName(len(p.Clues)-1))
		}
		cells = append(cells, cell)
	}
	return cells, nil
}

func (d yamlDocument) yamlMarks(p *Puzzle, keys map[string]*yaml.Node) error {
	for _, k := range markKinds() {
		for _, n := range items(keys[k.key]) {
			m, err := d.yamlMark(p, k, n)
			if err != nil {
				return err
			}
			marks := []Mark{m}
			if k.form == oneCell && len(m.Cells) > 1 {
				marks = nil
				for _, cell := range m.Cells {
					marks = append(marks, Mark{m.Kind, []int{cell}, m.Numbers})
				}
			}
			if err := p.checkMark(marks[0]); err != nil {
				return d.yaml.Errorf(n, "this %s %v", k.name, err)
			}
			p.Marks = append(p.Marks, marks...)
		}
	}
	return nil
}

// yamlMark reads cells and, after "=", numbers; or the other cells of an arrow or a clone.
func (d yamlDocument) yamlMark(p *Puzzle, k markKind, n *yaml.Node) (m Mark, err error) {
	var text string
	for _, item := range items(n) {
		part, err := d.yaml.Scalar(item, `cells, and perhaps "=" and a number, as in "r1c1 r1c2 = 5"`)
		if err != nil {
			return m, err
		}
		text += " " + part
	}
	before, after, _ := strings.Cut(text, "=")
	m.Kind = k.name
	if m.Cells, err = d.cellNames(p, n, before); err != nil {
		return m, err
	}
	if k.name == "arrow" || k.form == twoHalves {
		others, err := d.cellNames(p, n, after)
		if k.name == "arrow" && others != nil && len(m.Cells) != 1 {
			m.Numbers = []int{len(m.Cells)}
		}
		if err == nil && k.form == twoHalves && len(others) != len(m.Cells) {
			err = d.yaml.Errorf(n, `a clone has as many cells after its "=" as before`)
		}
		m.Cells = append(m.Cells, others...)
		return m, err
	}
	for _, word := range words(after) {
		number, ok := parseNumber(word, k)
		if !ok {
			return m, d.yaml.Errorf(n, "%q is not a number", word)
		}
		m.Numbers = append(m.Numbers, number)
	}
	if k.form >= fromEdge && len(m.Cells) == 2 { // they show the way
		if ray := p.ray(m.Cells[0], m.Cells[1], k.form == slanted); ray != nil {
			m.Cells = ray
		}
	}
	return m, nil
}
