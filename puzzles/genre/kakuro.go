package genre

import (
	"strconv"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// In kakuro, each run of white cells holds different digits that add up to the clue before it.

var blackCell = textio.Pattern(`^(?:[#Xx█]+|(\d{0,2})[-_]?\\[-_]?(\d{0,2}))$`)

// readKakuro reads cells such as 23\16, with the sum down before the sum across.
func readKakuro(pg *page) (*Puzzle, error) {
	g, cells, err := pg.rectangle(cut(pg.lines))
	if err != nil {
		return nil, err
	}
	sums, givens := map[int][2]int{}, make([]int, len(cells))
	digits := alphabet{low: 1, high: 9, help: `a digit, "#", or the sums down and across as in 23\16 or \16`}
	for cell, t := range cells {
		if m := blackCell().FindStringSubmatch(t.text); m != nil {
			downwards, _ := strconv.Atoi(m[1]) // 0 if there is none
			across, _ := strconv.Atoi(m[2])
			sums[cell], givens[cell] = [2]int{downwards, across}, blank
			continue
		}
		given, err := pg.values(cells[cell:cell+1], digits)
		if err != nil {
			return nil, err
		}
		givens[cell] = given[0]
	}
	isWhite := func(cell int) bool { _, isBlack := sums[cell]; return !isBlack }
	p := withCells(g, unknown{low: 1, high: 9}, isWhite)
	p.addGivens(givens)
	for cell := range cells {
		for i, d := range []direction{down, right} {
			word, before := [2]string{"down", "across"}[i], g.step(cell, direction{-d.down, -d.right})
			run := g.ray(cell, d, isWhite)
			switch sum := sums[cell][i]; {
			case sum > 0 && run == nil:
				return nil, pg.errorAt(cells[cell], `the sum %d %s has no cells: the sum down comes before the "\"`, sum, word)
			case sum > 0:
				p.add(distinctSum(run, sum), []int{cell}, "%d %s from %s", sum, word, g.name(run[0]))
			case isWhite(cell) && run != nil && (before == outside || !isWhite(before) && sums[before][i] == 0):
				p.add(rule.Distinct(append(run, cell)), nil, "the run %s from %s", word, g.name(cell))
			}
		}
	}
	p.draw = func(s *sketch, values []int) {
		s.numbers(givens, values)
		spell := func(sum int) string {
			if sum == 0 {
				return ""
			}
			return strconv.Itoa(sum)
		}
		for cell, sum := range sums {
			if s.cells[cell] = (look{shape: split, corner: spell(sum[0]), text: spell(sum[1])}); sum == [2]int{} {
				s.cells[cell].shape = black
			}
		}
	}
	return p, nil
}

// distinctSum remembers the set of digits so far, so it knows which combinations are left.
func distinctSum(run []int, sum int) rule.Rule {
	type progress struct{ used, sum int }
	r := rule.Join("", nil, rule.Distinct(run), rule.Sum(run, sum))
	r.State = func(m *rule.Model) encode.Constraint {
		return rule.Scan(m, run, progress{}, func(p progress, _, v int) (progress, bool) {
			return progress{p.used | 1<<v, p.sum + v}, p.used>>v&1 == 0 && p.sum+v <= sum
		}, func(p progress) bool { return p.sum == sum })
	}
	return r
}
