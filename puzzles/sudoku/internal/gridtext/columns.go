package gridtext

import (
	"strings"
	"unicode/utf8"
)

// columns reads grids of one size whose blanks are spaces, by the position of
// each clue between the bars. A framed row starts and ends with a bar. A row with
// no bars may have lost its trailing spaces, so its cells are pitch apart.
func columns(side int, framed bool, pitch int) layout {
	split := func(text string) ([]cell, bool) {
		if !hasSymbol(text) && strings.Trim(text, " "+bars) != "" {
			return nil, true // a drawn line
		}
		if strings.ContainsAny(text, blankChars+",;\t") || capitalised().MatchString(text) {
			return nil, false
		}
		cells := splitColumns(text, side, framed, pitch)
		return cells, cells != nil || !hasSymbol(text)
	}
	return layout{split: split, side: side}
}

const bars = "|!:[]"

// segment is the text between two bars.
type segment struct {
	text  string
	start int
}

func splitColumns(text string, side int, framed bool, pitch int) []cell {
	segments := splitSegments(text, framed)
	if len(segments) == 0 || side%len(segments) != 0 || len(text) < 2 && !hasSymbol(text) {
		return nil
	}
	perSegment, width := side/len(segments), 0
	for _, s := range segments {
		width = max(width, utf8.RuneCountInString(s.text))
	}
	if len(segments) == 1 && !framed {
		if width > pitch*side || width < pitch*side-1 && !hasSymbol(text) {
			return nil
		}
		width = pitch * side
	}
	var cells []cell
	for i, s := range segments {
		lost := 0
		if i == 0 && len(segments) > 1 && !framed {
			lost = width - utf8.RuneCountInString(s.text)
		}
		placed := s.place(perSegment, width, lost)
		if placed == nil {
			return nil
		}
		cells = append(cells, placed...)
	}
	return cells
}

func splitSegments(text string, framed bool) []segment {
	var segments []segment
	for start := 0; start <= len(text); {
		end := spanEnd(text, start, bars)
		outer := start == 0 || end == len(text)
		betweenBrackets := !outer && text[start-1] == ']'
		switch {
		case outer && framed && strings.TrimSpace(text[start:end]) != "":
			return nil
		case outer && framed, !outer && end == start, betweenBrackets:
		default:
			segments = append(segments, segment{text[start:end], start})
		}
		start = end + 1
	}
	return segments
}

// place divides a segment of the given width evenly among n cells, and puts
// each clue into the cell that it stands in. It returns nil if two share one.
func (s segment) place(n, width, lost int) []cell {
	if width < n {
		return nil
	}
	cells := make([]cell, n)
	for i := range cells {
		at := int32(s.start + min(i*width/n, len(s.text)))
		cells[i] = cell{nothing, at, at}
	}
	split := splitWords
	if width < 2*n-1 {
		split = splitChars
	}
	for _, c := range split(s.text, " ") {
		last := lost + utf8.RuneCountInString(s.text[:c.end]) - 1
		i := (2*last + 1) * n / (2 * width)
		if cells[i].mark != nothing {
			return nil
		}
		cells[i] = cell{c.mark, c.start + int32(s.start), c.end + int32(s.start)}
	}
	return cells
}
