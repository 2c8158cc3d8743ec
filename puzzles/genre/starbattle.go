package genre

import (
	"fmt"
	"strconv"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// In star battle each row, column and region has the same number of stars, and
// stars do not touch, even at a corner.

var starCount = textio.Pattern(`^(?i)\s*(?:([1-9]\d?)\s*(?:stars?|★)|stars?\s*[:=]?\s*([1-9]\d?))\s*$`)

// readStarBattle reads a line such as "2 stars", without which it is one, and a map of regions.
func readStarBattle(pg *page) (*Puzzle, error) {
	stars := 1
	if m := pg.setting(starCount()); m != nil {
		stars, _ = strconv.Atoi(m[1] + m[2]) // at most two digits
	}
	g, regions, labels, err := pg.regions(pg.lines)
	if err != nil {
		return nil, err
	}
	if g.width != g.height || len(labels) != g.width {
		return nil, pg.errorAt(pg.lines[0], "there must be as many rows as columns and regions, and there are %d, %d and %d", g.height, g.width, len(labels))
	}
	p := withFlags(g, nil)
	for _, l := range g.lines() {
		p.add(rule.Count(l.cells, stars, stars), nil, "%s", l.name)
	}
	for i, cells := range members(regions) {
		p.add(rule.Count(cells, stars, stars), cells, "region %s", labels[i].text)
	}
	p.addNoTouching("stars do not touch")
	p.draw = func(s *sketch, values []int) {
		if s.regions, s.note = regions, fmt.Sprint(stars, " stars"); stars == 1 {
			s.note = "1 star"
		}
		s.pieces(values, star)
	}
	return p, nil
}
