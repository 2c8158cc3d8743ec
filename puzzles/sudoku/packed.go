package sudoku

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/cdcl/cdcl/encode/textio"
)

// packedLink matches a link that holds f-puzzles' JSON, as that site and SudokuPad have them.
var packedLink = textio.Pattern(`^\W*(?:https?://)?\S*?(?:f-puzzles\.com/?\?load=|[/=]fpuz(?:zles)?)([\w+/=% -]{16,})`)

// shortLink matches one that only names a puzzle on the site.
var shortLink = textio.Pattern(`^\W*(?:https?://)?\S*f-puzzles\.com/?\?id=`)

func (d *document) parsePackedLink() (*Puzzle, error) {
	lines := slices.DeleteFunc(strings.Split(d.text, "\n"), func(line string) bool { return strings.TrimSpace(line) == "" || line[0] == '#' })
	m := packedLink().FindStringSubmatch(lines[0])
	switch {
	case m == nil:
		return nil, d.errorAt(0, `this link only names a puzzle: open it, and copy the long link with "?load=" in it`)
	case len(lines) > 1:
		return nil, d.errorAt(strings.LastIndex(d.text, lines[1]), "more follows the link, and a file holds one variant puzzle")
	}
	packed, err := url.PathUnescape(strings.TrimSpace(m[1]))
	if err == nil {
		d.text, err = unpack(strings.ReplaceAll(packed, " ", "+"))
	}
	if err != nil {
		return nil, d.errorAt(0, "the link cannot be unpacked: %v", err)
	}
	return d.parseFPuzzles()
}

// unpack undoes lz-string's compression to base 64, which is LZW over UTF-16. Each
// code has just enough bits for the dictionary, lowest first. Codes 0 and 1 bring a
// new character of 8 or 16 bits, and 2 is the end.
func unpack(packed string) (string, error) {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	at, broken := 0, false
	read := func(count int) (n int) {
		for place := 0; place < count && !broken; place, at = place+1, at+1 {
			digit := -1
			if at/6 < len(packed) {
				digit = strings.IndexByte(alphabet, packed[at/6])
			}
			n, broken = n|digit>>(5-at%6)&1<<place, digit < 0
		}
		return n
	}
	var text []uint16
	phrases := make([][2]int, 3) // where each stands in the text
	for previous := -1; len(text) <= MaxDocument; {
		start, width := len(text), 2
		for len(phrases) >= 1<<width {
			width++
		}
		switch code := read(width); {
		case broken || code > len(phrases) || code > 2 && previous < 0:
			return "", errors.New("it is cut short, or damaged")
		case code == 2:
			return string(utf16.Decode(text)), nil
		case code < 2:
			text, phrases = append(text, uint16(read(8<<code))), append(phrases, [2]int{start, start + 1})
		case code == len(phrases): // the phrase that this very step adds
			text = append(append(text, text[previous:start]...), text[previous])
		default:
			text = append(text, text[phrases[code][0]:phrases[code][1]]...)
		}
		if previous >= 0 {
			phrases = append(phrases, [2]int{previous, start + 1})
		}
		previous = start
	}
	return "", fmt.Errorf("it holds more than the limit of %d MB", MaxDocument>>20)
}
