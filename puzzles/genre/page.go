package genre

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/cdcl/cdcl/encode/textio"
)

// page is a typed puzzle, without its title, comments, frames and empty lines.
type page struct {
	name, title string
	lines       []token
}

// token is a piece of the text, with its place.
type token struct {
	text         string
	line, column int
}

var (
	titleLine = textio.Pattern(`^(?i)\s*title\s*:\s*(.*)`)
	// A comment starts with "//", or with "#" and a word. A frame has corners.
	noiseLine = textio.Pattern("^\\s*(//|#+\\s+\\pL{3}|```|[+┌├└][-+=─┬┼┴┐┤┘ ]*$|$)")
	wordToken = textio.Pattern(`[^\s|│]+`)
	signToken = textio.Pattern(`[^\s|│]`)
	separator = textio.Pattern(`[,;\t]`)
)

func newPage(name, text string) *page {
	pg := &page{name: name}
	for i, line := range strings.Split(text, "\n") {
		line = strings.ReplaceAll(width.Fold.String(strings.TrimRight(line, "\r")), "\u00A0", " ")
		if m := titleLine().FindStringSubmatch(line); m != nil {
			pg.title = strings.TrimSpace(m[1])
		} else if !noiseLine().MatchString(line) || strings.Count(line, "\t") > 1 {
			pg.lines = append(pg.lines, token{line, i + 1, 1})
		}
	}
	return pg
}

func (pg *page) errorAt(t token, format string, args ...any) error {
	return textio.Errorf(pg.name, t.line, t.column, format, args...)
}

// place gives the place of the first line to an error that has none.
func (pg *page) place(p *Puzzle, err error) (*Puzzle, error) {
	if err != nil {
		return nil, pg.errorAt(pg.lines[0], "%v", err)
	}
	return p, nil
}

// setting takes out the first line if it matches and others follow, and returns its groups.
func (pg *page) setting(form *regexp.Regexp) []string {
	m := form.FindStringSubmatch(pg.lines[0].text)
	if m == nil || len(pg.lines) == 1 {
		return nil
	}
	pg.lines = pg.lines[1:]
	return m
}

// part returns the bytes of a token from start to end.
func (t token) part(start, end int) token {
	return token{t.text[start:end], t.line, t.column + utf8.RuneCountInString(t.text[:start])}
}

// find returns the matches in a line. It stops well past the longest that a row may be.
func (t token) find(form *regexp.Regexp) (tokens []token) {
	for _, m := range form.FindAllStringIndex(t.text, 10*MaxSide) {
		tokens = append(tokens, t.part(m[0], m[1]))
	}
	return tokens
}

// fields cuts a line as a spreadsheet saved it. An empty field is a blank.
func (t token) fields() (tokens []token) {
	start := 0
	for _, m := range append(separator().FindAllStringIndex(t.text, 10*MaxSide), []int{len(t.text), 0}) {
		field := t.part(start, m[0])
		if field.text = strings.Trim(field.text, ` "`); field.text == "" {
			field.text = "."
		}
		tokens, start = append(tokens, field), m[1]
	}
	return tokens
}

// cut splits lines into cells, all in one way: by separators, by spaces, or sign by sign.
func cut(lines []token) [][]token {
	split := func(line token) []token { return line.find(signToken()) }
	switch {
	case !slices.ContainsFunc(lines, func(line token) bool {
		return !separator().MatchString(strings.TrimSpace(line.text)) && strings.Count(line.text, "\t") < 2
	}):
		split = token.fields
	case !slices.ContainsFunc(lines, func(line token) bool { return len(line.find(wordToken())) < 2 }) && !slices.ContainsFunc(lines, isPacked):
		split = func(line token) []token { return line.find(wordToken()) }
	}
	rows := make([][]token, len(lines))
	for i, line := range lines {
		rows[i] = split(line)
	}
	return rows
}

// isPacked reports whether a line has blanks with no space between them, as in "..T. 2".
func isPacked(line token) bool { return packedBlank().MatchString(line.text) }

var packedBlank = textio.Pattern(`\.[^\s|│]|[^\s|│]\.`)

// rectangle checks that the rows are all as long, and returns their cells.
func (pg *page) rectangle(rows [][]token) (grid, []token, error) {
	if len(rows) == 0 {
		return grid{}, nil, pg.errorAt(pg.lines[0], "the grid has no rows")
	}
	counts, g := map[int]int{}, grid{height: len(rows)}
	for _, row := range rows {
		if counts[len(row)]++; counts[len(row)] > counts[g.width] {
			g.width = len(row)
		}
	}
	for i, row := range rows {
		if len(row) != g.width {
			at := pg.lines[0]
			if len(row) > 0 {
				at = row[len(row)-1]
			}
			return g, nil, pg.errorAt(at, "row %d has %d cells, where the others have %d", i+1, len(row), g.width)
		}
	}
	if err := g.check(); err != nil {
		return g, nil, pg.errorAt(pg.lines[0], "%v", err)
	}
	return g, slices.Concat(rows...), nil
}

// alphabet says what a cell may hold besides a blank.
type alphabet struct {
	low, high int            // its numbers; if low is positive, 0 is a blank
	signs     map[string]int // each of a key's letters stands for the value
	help      string         // what to type, for an error
}

func (a alphabet) read(text string) (int, bool) {
	if n, err := strconv.Atoi(text); err == nil && a.low <= n && n <= a.high {
		return n, true
	}
	if utf8.RuneCountInString(text) != 1 {
		return 0, false
	}
	for letters, value := range a.signs {
		if strings.Contains(letters, text) {
			return value, true
		}
	}
	return blank, strings.Contains("._-·?", text) || text == "0" && a.low > 0
}

func (pg *page) values(cells []token, a alphabet) ([]int, error) {
	values := make([]int, len(cells))
	for i, cell := range cells {
		var ok bool
		if values[i], ok = a.read(cell.text); !ok {
			return nil, pg.errorAt(cell, `%.20q is not a cell of this puzzle: type %s, or "." for a blank`, cell.text, a.help)
		}
	}
	return values, nil
}

// clues reads a page that is nothing but a grid.
func (pg *page) clues(a alphabet) (grid, []int, error) {
	g, cells, err := pg.rectangle(cut(pg.lines))
	if err != nil {
		return g, nil, err
	}
	values, err := pg.values(cells, a)
	return g, values, err
}

// numbersUpTo is the alphabet of the numbers from 1.
func numbersUpTo(high int) alphabet {
	return alphabet{low: 1, high: high, help: "a number from 1 to " + strconv.Itoa(high)}
}

// regions reads a map with a label in each cell. It numbers the labels as they first come.
func (pg *page) regions(lines []token) (g grid, regions []int, labels []token, err error) {
	g, cells, err := pg.rectangle(cut(lines))
	numbers := map[string]int{}
	for _, cell := range cells {
		if _, seen := numbers[cell.text]; !seen {
			numbers[cell.text], labels = len(labels), append(labels, cell)
		}
		regions = append(regions, numbers[cell.text])
	}
	return g, regions, labels, err
}

// digitClues maps the digits up to high, which go on with A to G, to their values in a game ID.
func digitClues(high int) map[rune]int {
	clues := map[rune]int{}
	for n := range high + 1 {
		clues[rune("0123456789ABCDEFG"[n])] = n
	}
	return clues
}
