package genre

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/gameid"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// In binairo each row and column has as many 0s as 1s, and never three alike in a
// row. No two rows are the same, nor two columns, unless the puzzle says so.

var repeatsAllowed = textio.Pattern(`^(?i)\s*(rows|lines) may repeat\.?\s*$`)

func readBinairo(pg *page) (*Puzzle, error) {
	repeats := pg.setting(repeatsAllowed()) != nil
	g, givens, err := pg.clues(alphabet{high: 1, signs: map[string]int{"oO○": 0, "xX●": 1}, help: "0 or 1"})
	if err != nil {
		return nil, err
	}
	return pg.place(binairo(g, givens, repeats))
}

// binairoFromID reads a to y as 0 to 24 blanks and then a 0, A to Y likewise for
// a 1, and z as 25 blanks. The last digit falls after the grid. The option "u" forbids repeats.
func binairoFromID(id gameid.ID) (*Puzzle, error) {
	g := grid{id.Width, id.Height}
	givens, err := runsBefore(id.Description, g.size(), func(sign rune) (blanks, clue int) {
		if sign >= 'A' && sign <= 'Z' {
			return int(sign - 'A'), 1
		}
		return int(sign - 'a'), 0
	})
	if err != nil {
		return nil, err
	}
	return binairo(g, givens, !strings.HasPrefix(id.Options, "u"))
}

// runsBefore reads a game ID in which each sign is some blanks and then a clue,
// except that z is 25 blanks alone. One clue too many ends it.
func runsBefore(text string, count int, read func(sign rune) (blanks, clue int)) (cells []int, err error) {
	for _, sign := range text {
		switch blanks, clue := read(sign); {
		case sign == 'z' || sign == 'Z':
			cells = append(cells, slices.Repeat([]int{blank}, 25)...)
		case blanks < 0 || blanks > 25:
			return nil, fmt.Errorf("%q has no meaning in this kind of game ID", sign)
		default:
			cells = append(append(cells, slices.Repeat([]int{blank}, blanks)...), clue)
		}
		if len(cells) > count+1 {
			break
		}
	}
	if err := gameid.CheckCount(len(cells)-1, count); err != nil {
		return nil, err
	}
	return cells[:count], nil
}

func binairo(g grid, givens []int, repeats bool) (*Puzzle, error) {
	if g.width%2 != 0 || g.height%2 != 0 {
		return nil, fmt.Errorf("the sides must be even, and the grid has %d rows of %d cells", g.height, g.width)
	}
	p, lines := withCells(g, unknown{high: 1}, nil), g.lines()
	p.addGivens(givens)
	for i, l := range lines {
		var triples []rule.Rule
		for at := range len(l.cells) - 2 {
			triples = append(triples, rule.Count(l.cells[at:at+3], 1, 2))
		}
		p.add(rule.Join("", nil, triples...), nil, "no three alike in %s", l.name)
		p.add(rule.Count(l.cells, len(l.cells)/2, len(l.cells)/2), nil, "as many 0s as 1s in %s", l.name)
		for j, other := range lines[:i] {
			if !repeats && (j < g.height) == (i < g.height) {
				p.add(differ(other.cells, l.cells), nil, "%s differs from %s", l.name, other.name)
			}
		}
	}
	p.draw = func(s *sketch, values []int) {
		for cell, v := range values {
			s.cells[cell] = look{text: strconv.Itoa(v), found: givens[cell] == blank}
		}
		if s.numbers(givens, nil); repeats {
			s.note = "lines may repeat"
		}
	}
	return p, nil
}

func differ(a, b []int) rule.Rule {
	return rule.Rule{State: func(m *rule.Model) encode.Constraint {
		places := make([]encode.Constraint, len(a))
		for i := range a {
			places[i] = encode.Is(m.Reify(encode.Xor(m.Reify(m.On(a[i])), m.Reify(m.On(b[i])))))
		}
		return encode.Any(places...)
	}, Holds: func(values []int) bool { return !slices.Equal(rule.Pick(values, a), rule.Pick(values, b)) }}
}
