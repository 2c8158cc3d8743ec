// Package gameid reads the game IDs of Simon Tatham's puzzle collection, such as
// "5x4:b3e2bBe2b": the parameters, a colon, and a description.
package gameid

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// ID is a game ID. A puzzle that has one size gives it as both.
type ID struct {
	Width, Height int
	// Options are the parameters after the size.
	Options     string
	Description string
}

var (
	idForm   = textio.Pattern(`^(?:https?://\S+#)?(\d{1,4})(?:x(\d{1,4}))?([a-zA-Z]\w*)?(?::|%3[Aa])(\S+)$`)
	seedForm = textio.Pattern(`^(?:https?://\S+#)?\d+\w*(?:#|%23)\d{6,}$`)
)

// Is reports whether a text has the form of a game ID, of a link to one, or of a random seed.
func Is(text string) bool {
	text = strings.TrimSpace(text)
	return idForm().MatchString(text) || seedForm().MatchString(text)
}

// Parse takes a text apart for which [Is] holds.
func Parse(text string) (id ID, err error) {
	m := idForm().FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return id, errors.New(`this is a random seed, which only the game can turn into a puzzle: copy the game ID, which has a ":"`)
	}
	id.Width, _ = strconv.Atoi(m[1]) // the pattern lets only a few digits through
	if id.Height, id.Options = id.Width, m[3]; m[2] != "" {
		id.Height, _ = strconv.Atoi(m[2])
	}
	id.Description, err = url.PathUnescape(m[4])
	return id, err
}

// Blank stands for a cell with no clue.
const Blank = -1

var (
	numberToken = textio.Pattern(`\d+|[^_]`)
	wallToken   = textio.Pattern(`(\D)(\d{0,4})|\d`)
)

// Cells reads a grid in which a to z are runs of 1 to 26 blanks, and each other sign is one of the clues.
func Cells(text string, count int, clues map[rune]int) (cells []int, err error) {
	for _, sign := range text {
		if clue, ok := clues[sign]; ok {
			cells = append(cells, clue)
		} else if cells, err = appendBlanks(cells, string(sign), count); err != nil {
			return nil, err
		}
	}
	return cells, CheckCount(len(cells), count)
}

// Numbers is like [Cells] for clues that are numbers, with "_" between two in a row.
func Numbers(text string, count int) (cells []int, err error) {
	for _, token := range numberToken().FindAllString(text, -1) {
		if n, notNumber := strconv.Atoi(token); notNumber == nil {
			cells = append(cells, n)
		} else if cells, err = appendBlanks(cells, token, count); err != nil {
			return nil, err
		}
	}
	return cells, CheckCount(len(cells), count)
}

func appendBlanks(cells []int, letter string, count int) ([]int, error) {
	if letter < "a" || letter > "z" || len(letter) > 1 {
		return nil, fmt.Errorf("%q has no meaning in this kind of game ID", letter)
	}
	if len(cells) > count {
		return nil, CheckCount(len(cells), count)
	}
	return append(cells, slices.Repeat([]int{Blank}, int(letter[0]-'a')+1)...), nil
}

// CheckCount returns an error unless a description has as many entries as its size asks.
func CheckCount(found, wanted int) error {
	if found != wanted {
		return fmt.Errorf("the game ID has %d entries where its size needs %d: is it whole, and of this kind of puzzle?", found, wanted)
	}
	return nil
}

// Regions reads the walls of a square grid, and numbers the regions in the order
// of their first cells. The places for a wall are listed row by row, and then
// column by column. A letter is a run of places without one, and then a wall; "_"
// is a wall at once, "z" is 25 places and no wall, and a number repeats the sign before it.
func Regions(text string, side int) ([]int, error) {
	places := 2 * side * (side - 1)
	var open []bool
	for _, m := range wallToken().FindAllStringSubmatch(text, -1) {
		var run []bool
		switch sign := m[1]; {
		case sign == "_":
			run = []bool{false}
		case sign == "z":
			run = slices.Repeat([]bool{true}, 25)
		case len(sign) == 1 && sign >= "a" && sign < "z":
			run = append(slices.Repeat([]bool{true}, int(sign[0]-'a')+1), false)
		default:
			return nil, fmt.Errorf("%q has no meaning among the walls of a game ID", m[0])
		}
		times, _ := strconv.Atoi(m[2]) // 0 if there is none
		if open = append(open, slices.Repeat(run, max(times, 1))...); len(open) > places+1 {
			break
		}
	}
	if err := CheckCount(len(open), places+1); err != nil { // a last wall ends the last run
		return nil, err
	}
	neighbours := make([][]int, side*side)
	for place, isOpen := range open[:places] {
		line, along := place/(side-1), place%(side-1)
		a, b := line*side+along, line*side+along+1
		if line >= side {
			a = along*side + line - side
			b = a + side
		}
		if isOpen {
			neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	regions, count := slices.Repeat([]int{-1}, side*side), 0
	var flood func(cell int)
	flood = func(cell int) {
		if regions[cell] < 0 {
			regions[cell] = count
			for _, next := range neighbours[cell] {
				flood(next)
			}
		}
	}
	for cell := range regions {
		if regions[cell] < 0 {
			flood(cell)
			count++
		}
	}
	return regions, nil
}
