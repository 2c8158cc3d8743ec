package nonogram

import (
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/gameid"
)

// A section is the clues of the rows or of the columns.
type section struct {
	name    string // "rows" or "columns"
	sizeKey string // "height" or "width"
	at      int    // the offset of its keyword, or -1
	size    int    // as declared, or 0
	clues   []clue
}

// A clue is a line of a section. That of an empty line is blank.
type clue struct {
	blocks []int
	at     int
	blank  bool
}

type parser struct {
	name, text    string
	title         string
	rows, columns section
	open          *section
}

var (
	keyLine = textio.Pattern(`^\s*(\pL+)\s*[:=]?\s*(.*?)\s*$`)
	word    = textio.Pattern(`[^\s,;"]+`)
)

// Parse reads the .non format, webpbn's XML or a game ID; errors call the text by the given
// name. It looks only at the clues, never at the "goal" picture.
func Parse(name, text string) (*Puzzle, error) {
	if gameid.Is(text) {
		p, err := fromGameID(text)
		if err != nil {
			return nil, textio.Errorf(name, 1, 1, "%v", err)
		}
		return p, nil
	}
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		return parseXML(name, text)
	}
	p := &parser{name: name, text: text, rows: section{name: "rows", sizeKey: "height", at: -1}, columns: section{name: "columns", sizeKey: "width", at: -1}}
	at := 0
	for line := range strings.Lines(text) {
		if err := p.parseLine(strings.TrimRight(line, "\r\n"), at); err != nil {
			return nil, err
		}
		at += len(line)
	}
	rows, err := p.finish(&p.rows)
	if err != nil {
		return nil, err
	}
	columns, err := p.finish(&p.columns)
	if err != nil {
		return nil, err
	}
	return &Puzzle{Title: p.title, Rows: rows, Columns: columns}, nil
}

func (p *parser) errorAt(offset int, format string, args ...any) error {
	return textio.ErrorAt(p.name, p.text, offset, format, args...)
}

func (p *parser) parseLine(line string, at int) error {
	trimmed := strings.TrimSpace(line)
	if strings.HasPrefix(trimmed, "#") || trimmed == "" && p.open == nil {
		return nil
	}
	if m := keyLine().FindStringSubmatch(line[:min(len(line), 200)]); m != nil {
		return p.parseKey(strings.ToLower(m[1]), m[2], at)
	}
	if p.open == nil {
		return nil // the rest of a long value, such as the goal
	}
	if len(p.open.clues) > 3*MaxSide {
		return p.errorAt(at, "there are more %s than the limit of %d", p.open.name, MaxSide)
	}
	line, _, _ = strings.Cut(strings.ReplaceAll(line, "\u00a0", "  "), "#")
	c := clue{at: at, blank: trimmed == ""}
	for _, m := range word().FindAllStringIndex(line, MaxSide+1) {
		text := line[m[0]:m[1]]
		length, err := strconv.Atoi(text)
		if err != nil || length < 0 || length > MaxSide || len(c.blocks) == MaxSide {
			return p.errorAt(at+m[0], "%q is not the length of a block: give numbers up to %d, without colours", text, MaxSide)
		}
		if length > 0 {
			c.blocks = append(c.blocks, length)
		}
	}
	p.open.clues = append(p.open.clues, c)
	return nil
}

// parseKey passes over keys that it does not know, as the format asks.
func (p *parser) parseKey(key, value string, at int) error {
	p.open = nil
	s := &p.columns
	if key == "rows" || key == "height" {
		s = &p.rows
	}
	switch key {
	case "title":
		p.title = html.UnescapeString(strings.Trim(value, `"`))
	case "rows", "columns", "cols":
		if s.at >= 0 {
			return p.errorAt(at, "the %s are given twice; a file holds one puzzle", s.name)
		}
		if s.at, p.open = at, s; value != "" {
			return p.parseSize(s, value, at)
		}
	case "width", "height":
		return p.parseSize(s, value, at)
	}
	return nil
}

func (p *parser) parseSize(s *section, value string, at int) error {
	size, _ := strconv.Atoi(value)
	if size < 1 || size > MaxSide {
		return p.errorAt(at, "the %s must be a number from 1 to %d, not %q", s.sizeKey, MaxSide, value)
	}
	if s.size != 0 && s.size != size {
		return p.errorAt(at, "the %s is %d here, but was %d", s.sizeKey, size, s.size)
	}
	s.size = size
	return nil
}

// finish returns a section's clues. An empty line is a clue with no blocks,
// unless the section is complete without its empty lines, or has no size and
// they only set it off or space it out.
func (p *parser) finish(s *section) ([][]int, error) {
	if s.at < 0 {
		return nil, p.errorAt(len(strings.TrimRight(p.text, "\n")), "the file ends without a line %q and the clues below it", s.name)
	}
	clues := s.clues
	if written := slices.DeleteFunc(slices.Clone(clues), func(c clue) bool { return c.blank }); len(written) >= s.size && (s.size != 0 || isSpacedOut(clues)) {
		clues = written
	}
	for s.size == 0 && len(clues) > 0 && clues[0].blank {
		clues = clues[1:]
	}
	for len(clues) > s.size && clues[len(clues)-1].blank {
		clues = clues[:len(clues)-1]
	}
	switch {
	case s.size != 0 && len(clues) > s.size:
		return nil, p.errorAt(clues[s.size].at, "too many %s: the %s is %d", s.name, s.sizeKey, s.size)
	case len(clues) < s.size:
		return nil, p.errorAt(s.at, "too few %s: %d are given, but the %s is %d", s.name, len(clues), s.sizeKey, s.size)
	case len(clues) == 0 || len(clues) > MaxSide:
		return nil, p.errorAt(s.at, "there must be 1 to %d %s, not %d", MaxSide, s.name, len(clues))
	}
	lines := make([][]int, len(clues))
	for i, c := range clues {
		lines[i] = c.blocks
	}
	// The empty line that ends a section must not make up for a clue that was left out.
	if clues[len(clues)-1].blank && len(clues) == len(s.clues) && p.open != s && !p.balanced() {
		return nil, p.errorAt(clues[len(clues)-1].at, "too few %s: the %s is %d; write 0 for a line with no blocks", s.name, s.sizeKey, s.size)
	}
	return lines, nil
}

// isSpacedOut reports whether an empty line follows each clue, in a section long enough to tell.
func isSpacedOut(clues []clue) bool {
	written := 0
	for i, c := range clues {
		if !c.blank && i > 0 && !clues[i-1].blank {
			return false
		} else if !c.blank {
			written++
		}
	}
	return written > 2
}

// balanced reports whether the rows and the columns fill equally many cells.
func (p *parser) balanced() bool {
	total := func(s *section) (n int) {
		for _, c := range s.clues {
			for _, length := range c.blocks {
				n += length
			}
		}
		return n
	}
	return total(&p.rows) == total(&p.columns)
}
