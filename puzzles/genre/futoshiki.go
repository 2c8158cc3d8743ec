package genre

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/gameid"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// Futoshiki is a Latin square with signs "<" between some neighbours.

var (
	signRow       = textio.Pattern(`^[\s^vV∧∨]*$`)
	spacedToken   = textio.Pattern(`\d+|\S`)
	futoshikiCell = textio.Pattern(`^(\d{1,2})([UDLR]*)$`)
)

// readFutoshiki reads rows such as ". < 3 .", with "^" and "v" on the lines between them, under their cells.
func readFutoshiki(pg *page) (*Puzzle, error) {
	form := signToken
	if rows := slices.DeleteFunc(slices.Clone(pg.lines), func(line token) bool { return signRow().MatchString(line.text) }); len(rows) > 9 {
		form = spacedToken
	}
	type sign struct {
		token
		row, before int // it follows that cell
		way         direction
	}
	var rows [][]token
	var signs []sign
	for _, line := range pg.lines {
		var row []token
		for _, t := range line.find(form()) {
			switch {
			case !signRow().MatchString(line.text) && t.text != "<" && t.text != ">":
				row = append(row, t)
			case !signRow().MatchString(line.text):
				signs = append(signs, sign{t, len(rows), len(row) - 1, right})
			case len(rows) > 0:
				under := slices.IndexFunc(rows[len(rows)-1], func(c token) bool { return c.column <= t.column && t.column < c.column+len([]rune(c.text)) })
				signs = append(signs, sign{t, len(rows) - 1, under, down})
			default:
				signs = append(signs, sign{t, -1, -1, down})
			}
		}
		if row != nil {
			rows = append(rows, row)
		}
	}
	g, cells, err := pg.rectangle(rows)
	if err != nil {
		return nil, err
	}
	givens, err := pg.values(cells, numbersUpTo(g.width))
	if err != nil {
		return nil, err
	}
	between := map[[2]int]string{}
	for _, s := range signs {
		pair := [2]int{g.at(s.row, s.before), g.step(g.at(s.row, s.before), s.way)}
		if pair[1] == outside || between[pair] != "" {
			return nil, pg.errorAt(s.token, "this sign does not stand alone between two cells: line it up with them")
		}
		if between[pair] = ">"; strings.Contains("<^∧", s.text) {
			between[pair] = "<"
		}
	}
	return pg.place(futoshiki(g, givens, between, false))
}

// futoshikiFromID reads cells such as "0UR": a given or 0, and the neighbours that it is above.
// With the option "a", those are the neighbours that differ from it by 1, and no others do.
func futoshikiFromID(id gameid.ID) (*Puzzle, error) {
	g, adjacent := grid{id.Width, id.Height}, strings.HasPrefix(id.Options, "a")
	entries := strings.Split(strings.TrimSuffix(id.Description, ","), ",")
	if err := gameid.CheckCount(len(entries), g.size()); err != nil {
		return nil, err
	}
	givens, between := make([]int, g.size()), map[[2]int]string{}
	for cell, entry := range entries {
		m := futoshikiCell().FindStringSubmatch(entry)
		if m == nil {
			return nil, fmt.Errorf("%q is not a cell of this kind of game ID", entry)
		}
		if givens[cell], _ = strconv.Atoi(m[1]); givens[cell] == 0 {
			givens[cell] = blank
		}
		for _, letter := range m[2] {
			switch other := g.step(cell, orthogonal[strings.IndexRune("UDLR", letter)]); {
			case other == outside:
				return nil, fmt.Errorf("a sign of %s points out of the grid", g.name(cell))
			case adjacent:
				between[[2]int{min(cell, other), max(cell, other)}] = "•"
			case cell < other:
				between[[2]int{cell, other}] = ">"
			default:
				between[[2]int{other, cell}] = "<"
			}
		}
	}
	return futoshiki(g, givens, between, adjacent)
}

func futoshiki(g grid, givens []int, between map[[2]int]string, adjacent bool) (*Puzzle, error) {
	p, err := latinSquare(g, givens)
	if err != nil {
		return nil, err
	}
	for _, pair := range g.pairs() {
		a, b := pair[0], pair[1]
		switch sign := between[pair]; {
		case adjacent:
			words := map[string]string{"•": "a dot", "": "no dot"}[sign]
			p.add(rule.Two(a, b, func(x, y int) bool { return (max(x-y, y-x) == 1) == (sign != "") }), pair[:], "%s at %s", words, g.between(a, b))
		case sign != "":
			p.add(rule.Two(a, b, func(x, y int) bool { return x != y && (x < y) == (sign == "<") }), pair[:], "%s %s %s", g.name(a), sign, g.name(b))
		}
	}
	p.draw = func(s *sketch, values []int) {
		s.paper, s.signs = boxed, between
		if s.numbers(givens, values); adjacent {
			s.note = "all consecutive pairs dotted"
		}
	}
	return p, nil
}
