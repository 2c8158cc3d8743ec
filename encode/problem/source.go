package problem

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// source is a file's text, for finding places in it.
type source struct {
	name, text string
	starts     []int // of its lines, as YAML counts them
}

func newSource(name, text string) source {
	s := source{name: name, text: strings.TrimPrefix(text, "\uFEFF"), starts: []int{0}}
	for i, r := range s.text {
		if r == '\n' || r == '\u0085' || r == '\u2028' || r == '\u2029' || r == '\r' && !strings.HasPrefix(s.text[i+1:], "\n") {
			s.starts = append(s.starts, i+utf8.RuneLen(r))
		}
	}
	return s
}

// lineStart returns where a line, counted from 1, starts.
func (s source) lineStart(line int) int {
	if line > len(s.starts) {
		return len(s.text)
	}
	return s.starts[max(line, 1)-1]
}

func (s source) line(line int) string { return s.text[s.lineStart(line):s.lineStart(line+1)] }

// offset returns where a node starts, with its tag or anchor if it has one.
func (s source) offset(n *yaml.Node) int {
	offset := s.lineStart(n.Line)
	for range n.Column - 1 {
		_, size := utf8.DecodeRuneInString(s.text[offset:])
		offset += size
	}
	return offset
}

// offsetIn returns where in the file a byte of a scalar's value stands. YAML
// changes only spaces, quotes and escapes, so the other characters are found in order.
func (s source) offsetIn(n *yaml.Node, within int) int {
	offset := s.offset(n)
	switch {
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		offset = s.lineStart(n.Line + 1)
	case n.Anchor != "":
		offset += len("&" + n.Anchor)
	case n.Style != 0:
		offset++
	}
	for i, r := range n.Value {
		if unicode.IsSpace(r) {
			if i >= within {
				break
			}
			continue
		}
		skip := strings.IndexRune(s.text[offset:], r)
		if skip < 0 {
			return s.offset(n)
		}
		if offset += skip; i >= within {
			break
		}
		offset += utf8.RuneLen(r)
	}
	return offset
}
