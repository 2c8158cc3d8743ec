package gridtext

import (
	"strings"
	"unicode/utf8"

	"github.com/cdcl/cdcl/encode/textio"
)

var (
	blockStart = textio.Pattern(`(^|[\s,])/\*|<!--`)
	blockEnd   = textio.Pattern(`\*/|-->`)
)

const (
	openers = "[{(>"
	closers = "]})<"
	quotes  = `"'`
)

// pieces takes a line of a program, of JSON or of XML apart. A piece is what
// stands in innermost brackets, tags or quotes, if it looks like cells; the
// names and punctuation between pieces are dropped. A line with no such piece
// is one piece.
type pieces struct {
	line   Line
	live   bool
	at     int // bytes of the line already looked at
	column int // characters before at
	found  bool
}

func (p *pieces) next() (Line, bool) {
	if !p.live {
		return Line{}, false
	}
	start, end := nextPiece(p.line.Text, p.at)
	if start < 0 {
		p.live = false
		return p.line, !p.found
	}
	between := p.line.Text[p.at:start]
	p.column += utf8.RuneCountInString(between)
	p.at = start
	if p.found && strings.Count(between, "]")+strings.Count(between, "}") > 1 {
		return Line{Number: p.line.Number}, true // the end of an array of rows is a gap
	}
	piece := Line{Text: p.line.Text[start:end], Number: p.line.Number, indent: p.column}
	p.column += utf8.RuneCountInString(piece.Text)
	p.at, p.found = end, true
	return piece, true
}

// nextPiece returns the bounds of the first piece at or after from, or -1.
func nextPiece(text string, from int) (start, end int) {
	if from == 0 && (!strings.ContainsAny(text, openers+closers+quotes) || isComment(text)) {
		return -1, -1
	}
	for start = from; start < len(text); start++ {
		if strings.HasPrefix(text[start:], "//") && (start == 0 || text[start-1] != ':') || strings.HasPrefix(text[start:], " # ") {
			break
		}
		var before byte = '['
		if start > 0 {
			before = text[start-1]
		}
		switch {
		case strings.IndexByte(openers, before) >= 0:
			end = spanEnd(text, start, openers+closers)
			opensMore := end < len(text) && strings.IndexByte(openers, text[end]) >= 0
			if !opensMore && end-start < len(text) && isList(text[start:end]) {
				return start, end
			}
		case strings.IndexByte(quotes, before) >= 0 || strings.HasSuffix(text[:start], `\n`):
			end = spanEnd(text, start, quotes+`\`)
			if end < len(text) && isString(text[start:end]) {
				return start, end
			}
		}
	}
	return -1, -1
}

func spanEnd(text string, start int, stops string) int {
	if n := strings.IndexAny(text[start:], stops); n >= 0 {
		return start + n
	}
	return len(text)
}

// isList reports whether the text between brackets is a row or a grid.
func isList(text string) bool {
	if len(text) > maxGridLine {
		return false
	}
	if !strings.ContainsAny(text, ", \t;") {
		return isString(text)
	}
	words := row{cells: splitWords(text, separators)}
	return !strings.Contains(text, ":") && len(words.cells) >= MinSide && words.isLegible()
}

// isString reports whether the text between quotes is a row or a grid.
func isString(text string) bool {
	if len(text) < MinSide || len(text) > maxGridLine || strings.ContainsAny(text, ":"+openers+closers) || isProse(text) {
		return false
	}
	chars := row{cells: splitChars(text, separators)}
	letters := chars.count(mark.isLetter)
	isName := letters > 0 && len(chars.cells) < 9 && !strings.Contains(text, ".") || letters == len(chars.cells)
	return len(chars.cells) >= MinSide && chars.isLegible() && !isName
}
