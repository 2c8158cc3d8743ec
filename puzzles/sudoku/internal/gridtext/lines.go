package gridtext

import (
	"bufio"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/cdcl/cdcl/encode/textio"
)

// MaxLine is the most bytes that a line may hold.
const MaxLine = 16 << 20

// Line is a line of the file, or a piece of one.
type Line struct {
	Text    string
	Number  int
	indent  int  // characters of the file's line before Text
	virtual bool // Text was put together, so only the line's number is the file's
}

// Column returns the column of the file at a byte offset of the text.
func (l Line) Column(offset int) int {
	if l.virtual {
		return 1
	}
	return l.indent + utf8.RuneCountInString(l.Text[:min(offset, len(l.Text))]) + 1
}

// Source yields the lines of a file, and lets a reader look ahead.
type Source struct {
	name    string
	scanner *bufio.Scanner
	ahead   []Line
	read    int
	done    bool
}

// NewSource returns the lines of r, which errors call by the given name.
func NewSource(name string, r io.Reader) *Source {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, 16<<10), MaxLine)
	return &Source{name: name, scanner: scanner}
}

// Peek returns the line i lines ahead, or false past the end.
func (s *Source) Peek(i int) (Line, bool) {
	for i >= len(s.ahead) {
		if s.done = s.done || !s.scanner.Scan(); s.done {
			return Line{}, false
		}
		s.read++
		s.ahead = append(s.ahead, Line{Text: s.scanner.Text(), Number: s.read})
	}
	return s.ahead[i], true
}

// Skip passes over the next lines, which Peek has returned.
func (s *Source) Skip(n int) { s.ahead = s.ahead[n:] }

// Err returns what ended the lines early, if anything did.
func (s *Source) Err() error {
	if errors.Is(s.scanner.Err(), bufio.ErrTooLong) {
		return textio.Errorf(s.name, s.read+1, 1, "the line is longer than the limit of %d MB", MaxLine>>20)
	}
	return s.scanner.Err()
}

// window is a Source as the grid finder sees it: in plain characters, without
// block comments, and with each array or string of a program on a line of its own.
type window struct {
	source    *Source
	ahead     []Line
	pending   pieces
	inComment bool
}

func (w *window) peek(i int) (Line, bool) {
	for i >= len(w.ahead) {
		if piece, ok := w.pending.next(); ok {
			w.ahead = append(w.ahead, piece)
			continue
		}
		line, ok := w.source.Peek(0)
		if !ok {
			return Line{}, false
		}
		w.source.Skip(1)
		line.Text = blankPoints(w.blankComments(Plain(line.Text)))
		w.pending = pieces{line: line, live: true}
	}
	return w.ahead[i], true
}

func (w *window) drop(n int) { w.ahead = w.ahead[n:] }

// blankComments overwrites /* … */ and <!-- … --> with spaces, which keeps the columns.
func (w *window) blankComments(text string) string {
	var out strings.Builder
	for {
		if !w.inComment {
			start := commentStart(text)
			if start < 0 {
				return out.String() + text
			}
			out.WriteString(text[:start])
			text, w.inComment = text[start:], true
		}
		closer := blockEnd().FindStringIndex(text)
		if closer == nil {
			return out.String()
		}
		out.WriteString(strings.Repeat(" ", utf8.RuneCountInString(text[:closer[1]])))
		text, w.inComment = text[closer[1]:], false
	}
}

// floatRow matches a row of whole numbers as NumPy and its kin print floats: [9. 4. 0. nan].
var floatRow = textio.Pattern(`^[^\[]*\[[\[\s]*((\d+\.0*|nan),?\s*){4,}\]`)

var point = textio.Pattern(`\d\.0*`)

// blankPoints overwrites the decimal points in such a row, which would be taken for blanks.
func blankPoints(text string) string {
	if !strings.Contains(text, "[") || !floatRow().MatchString(text) {
		return text
	}
	return point().ReplaceAllStringFunc(text, func(s string) string { return s[:1] + strings.Repeat(" ", len(s)-1) })
}

func commentStart(text string) int {
	if strings.ContainsAny(text, "/<") {
		if at := blockStart().FindStringIndex(text); at != nil {
			return at[0]
		}
	}
	return -1
}

// Plain maps the characters of typeset and drawn grids to ASCII, one for one.
// The result is valid UTF-8.
func Plain(text string) string {
	return strings.Map(plainRune, text)
}

func plainRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	case strings.ContainsRune("│┃║╎╏┆┇┊┋¦∣‖", r):
		return '|'
	case '─' <= r && r <= '╿':
		return '='
	case strings.ContainsRune("·•∙⋅・‧○◦□☐◻⬜■░×∅", r):
		return '.'
	case strings.ContainsRune("‐‑‒–—−", r):
		return '-'
	case strings.ContainsRune("“”„‘’", r):
		return '"'
	case strings.ContainsRune("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\ufeff", r):
		return ' '
	}
	return r
}
