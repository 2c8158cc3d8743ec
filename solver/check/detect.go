package check

import (
	"bytes"
	"io"
)

// detect tells a proof's format from its beginning.
func detect(head []byte) (binary, hinted bool) {
	// Every binary step ends in a zero byte, which no text holds, and no text
	// step starts with an 'a'.
	if len(head) > 0 && (head[0] == 'a' || head[0] == 'd' && bytes.IndexByte(head, 0) >= 0) {
		return true, binarySteps(head, false) < binarySteps(head, true)
	}
	return false, startsAsTextLRAT(head)
}

func readerOf(head []byte) *reader {
	return &reader{buf: head, err: io.EOF, maxLength: maxStepLength, line: 1}
}

// binarySteps counts the well-formed steps, up to a few, that head starts with.
// Either binary format read as the other goes wrong at the first addition or two.
func binarySteps(head []byte, hinted bool) int {
	const enough = 16
	r := readerOf(head)
	r.binary, r.hinted = true, hinted
	additions := 0
	for additions < enough {
		s, err := r.next()
		if s == nil || err != nil && r.peek() == endOfInput {
			return enough
		}
		if err != nil {
			break
		}
		if !s.deletion {
			additions++
		}
	}
	return additions
}

// startsAsTextLRAT reports whether the first step is an ID followed by a 'd',
// or goes on in the same line after its first zero.
func startsAsTextLRAT(head []byte) bool {
	r := readerOf(head)
	r.skipBlanksAndComments()
	if id, err := r.decimal(); err != nil || id < 0 {
		return false
	}
	line := r.line
	if r.skipBlanks() == 'd' {
		return r.line == line
	}
	if _, err := readList(r, r.step.hints, maxNumber); err != nil {
		return false
	}
	next := r.skipBlanks()
	return r.line == line && (next == '-' || isDigit(next))
}
