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

// KenKen is a Latin square in which each cage's numbers give its target by its operation.

type cageClue struct {
	target    int
	operation string // "+", "−", "×", "÷", or "" for any of them
}

var (
	cageText   = textio.Pattern(`([^\s=:,;]+)(?:\s*[=:]\s*|\s+)([-+*x×/÷−]?)(\d{1,9})(?: ?([-+*×/÷−]|x(?:\s|$|,|;)))?|[^\s,;]`)
	bareClue   = textio.Pattern(`^\s*\w+\s+\d+ ?[-+*x×/÷−]?\s*$|\d[-+*×/÷−]`)
	cageInID   = textio.Pattern(`([amsd])(\d{1,9})|.`)
	operations = strings.NewReplacer("a", "+", "m", "×", "*", "×", "x", "×", "s", "−", "-", "−", "d", "÷", "/", "÷", " ", "", "\t", "", ",", "", ";", "")
)

// readKenKen reads a map of cages, and then clues such as "A = 12x" or "A 12x".
func readKenKen(pg *page) (*Puzzle, error) {
	end := slices.IndexFunc(pg.lines, func(line token) bool { return strings.ContainsAny(line.text, "=:") })
	if end < 0 {
		end = slices.IndexFunc(pg.lines, func(line token) bool { return bareClue().MatchString(line.text) })
	}
	if end < 1 {
		return nil, pg.errorAt(pg.lines[0], `type a letter for the cage of each cell, and below that the clues, as in "A = 12x"`)
	}
	g, cages, labels, err := pg.regions(pg.lines[:end])
	if err != nil {
		return nil, err
	}
	clues := make([]cageClue, len(labels))
	for _, line := range pg.lines[end:] {
		for _, t := range line.find(cageText()) {
			m := cageText().FindStringSubmatch(t.text)
			cage := slices.IndexFunc(labels, func(label token) bool { return label.text == m[1] })
			if cage < 0 || clues[cage].target != 0 || m[2] != "" && m[4] != "" {
				return nil, pg.errorAt(t, `expected one clue for each cage of the map, as in "A = 12x"`)
			}
			target, _ := strconv.Atoi(m[3]) // at most nine digits
			clues[cage] = cageClue{target, operations.Replace(m[2] + m[4])}
		}
	}
	if cage := slices.IndexFunc(clues, func(c cageClue) bool { return c.target == 0 }); cage >= 0 {
		return nil, pg.errorAt(labels[cage], "cage %s has no clue", labels[cage].text)
	}
	return pg.place(kenKen(g, cages, clues))
}

func kenKenFromID(id gameid.ID) (*Puzzle, error) {
	walls, targets, _ := strings.Cut(id.Description, ",")
	cages, err := gameid.Regions(walls, id.Width)
	if err != nil {
		return nil, err
	}
	var clues []cageClue
	for _, m := range cageInID().FindAllStringSubmatch(targets, -1) {
		target, _ := strconv.Atoi(m[2]) // 0 if it is none
		if target == 0 {
			return nil, fmt.Errorf("%q is not the clue of a cage", m[0])
		}
		clues = append(clues, cageClue{target, operations.Replace(m[1])})
	}
	if err := gameid.CheckCount(len(clues), slices.Max(cages)+1); err != nil {
		return nil, err
	}
	return kenKen(grid{id.Width, id.Height}, cages, clues)
}

func kenKen(g grid, cages []int, clues []cageClue) (*Puzzle, error) {
	p, err := latinSquare(g, nil)
	if err != nil {
		return nil, err
	}
	for i, cells := range members(cages) {
		c := clues[i]
		if len(cells) != 2 && (c.operation == "−" || c.operation == "÷") {
			return nil, fmt.Errorf("the cage at %s has %d cells, and %s needs two", g.name(cells[0]), len(cells), c.operation)
		}
		p.add(c.rule(cells), cells, "cage %d%s at %s", c.target, c.operation, g.name(cells[0]))
	}
	p.draw = func(s *sketch, values []int) {
		s.regions = cages
		s.numbers(nil, values)
		for i, cells := range members(cages) {
			s.cells[cells[0]].corner = fmt.Sprint(clues[i].target, clues[i].operation)
		}
	}
	return p, nil
}

func (c cageClue) rule(cells []int) rule.Rule {
	is := func(operation string) bool { return c.operation == operation || c.operation == "" }
	// Past the target, a sum or a product need not be known.
	step := func(so [2]int, _, v int) ([2]int, bool) {
		if so[0] += v; so[0] > c.target || !is("+") {
			so[0] = c.target + 1
		}
		if so[1] == 0 || c.target/so[1]%v != 0 || !is("×") {
			return [2]int{so[0], 0}, so[0] <= c.target
		}
		return [2]int{so[0], so[1] * v}, true
	}
	if len(cells) == 2 {
		return rule.Two(cells[0], cells[1], func(x, y int) bool {
			low, high := min(x, y), max(x, y)
			return is("+") && x+y == c.target || is("×") && x*y == c.target ||
				is("−") && high-low == c.target || is("÷") && high%low == 0 && high/low == c.target
		})
	}
	return rule.Rule{State: func(m *rule.Model) encode.Constraint {
		return rule.Scan(m, cells, [2]int{0, 1}, step, func(so [2]int) bool { return so[0] == c.target || so[1] == c.target })
	}, Holds: func(values []int) bool {
		product := int64(1)
		for _, cell := range cells {
			product = min(product*int64(values[cell]), int64(c.target)+1)
		}
		return is("+") && rule.Total(values, cells) == c.target || is("×") && product == int64(c.target)
	}}
}
