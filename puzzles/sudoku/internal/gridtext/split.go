package gridtext

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cdcl/cdcl/encode/textio"
)

// separators stand between cells, and are never cells themselves.
const separators = " \t,;|!:/\\=~[]{}()<>\"'`&"

// A layout is one way to split a line into cells. All rows of a grid share one,
// so that a row with a cell missing cannot pass by being read in another way.
type layout struct {
	// split returns the cells of a line, and false if the line is not of this kind.
	split func(text string) ([]cell, bool)
	// labelled rows start with a name, such as A or 1, that is not a cell.
	labelled bool
	// spaced grids have bare lines between their rows, which are not rows.
	spaced bool
	// hashes are cells or frames here, not the start of a comment.
	hashes bool
	// side, if not 0, is the only size that the layout reads.
	side int
	// trimmed is set if empty fields are taken off the right end only.
	trimmed bool
}

// layouts lists the layouts, the likeliest first.
func layouts() []layout {
	plain := []layout{fields(0, 0), byWords(separators), byChars(separators), fields(0, 1), fields(1, 1)}
	all := append([]layout{}, plain...)
	all = append(all, fields(1, 0), fields(0, 2), fields(0, 3), fields(2, 0))
	for _, side := range usualSides() {
		all = append(all, columns(side, true, 1), columns(side, false, 1), columns(side, false, 2))
	}
	for _, l := range plain {
		labelled, spaced, hashes := l, l, l
		labelled.labelled, spaced.spaced, hashes.hashes = true, true, true
		all = append(all, labelled, spaced, hashes)
	}
	for _, frame := range []string{"-", "+", "*", "#"} {
		words, chars := byWords(separators+frame), byChars(separators+frame)
		words.hashes, chars.hashes = frame == "#", frame == "#"
		all = append(all, words, chars)
	}
	for _, side := range []int{9, 16} {
		labelled, spaced := columns(side, true, 1), columns(side, true, 1)
		labelled.labelled, spaced.spaced = true, true
		all = append(all, labelled, spaced)
	}
	return all
}

func usualSides() []int { return []int{9, 16, 4, 6, 12, 25, 8, 36} }

// byWords reads each word as a cell.
func byWords(separators string) layout {
	return layout{split: func(text string) ([]cell, bool) { return splitWords(text, separators), true }}
}

// byChars reads each character as a cell.
func byChars(separators string) layout {
	return layout{split: func(text string) ([]cell, bool) { return splitChars(text, separators), !isProse(text) }}
}

func splitWords(text, separators string) []cell {
	var cells []cell
	for start := 0; start < len(text); start++ {
		if end := spanEnd(text, start, separators); end > start {
			cells = append(cells, cell{markOfWord(text[start:end]), int32(start), int32(end)})
			start = end
		}
	}
	return cells
}

func splitChars(text, separators string) []cell {
	cells := make([]cell, 0, len(text))
	for at, r := range text {
		if r == '.' || '0' <= r && r <= '9' || !strings.ContainsRune(separators, r) {
			cells = append(cells, cell{markOfRune(r), int32(at), int32(at + utf8.RuneLen(r))})
		}
	}
	return cells
}

// fields reads a spreadsheet's row, in which an empty field is a blank. Up to
// left and right empty fields at the ends are margins.
func fields(left, right int) layout {
	split := func(text string) ([]cell, bool) {
		cells := splitFields(text)
		for i := 0; i < left && len(cells) > 0 && cells[0].mark == nothing; i++ {
			cells = cells[1:]
		}
		for i := 0; i < right && len(cells) > 0 && cells[len(cells)-1].mark == nothing; i++ {
			cells = cells[:len(cells)-1]
		}
		if len(cells) < 3 {
			return nil, !hasSymbol(text)
		}
		return cells, true
	}
	return layout{split: split, trimmed: left == 0 && right > 0}
}

// splitFields splits at whichever delimiter the line has most of.
func splitFields(text string) []cell {
	delimiter, most := "", 0
	for _, d := range []string{",", ";", "\t", "|"} {
		if n := strings.Count(text, d); n > most {
			delimiter, most = d, n
		}
	}
	if most == 0 {
		return nil
	}
	cells := make([]cell, 0, most+1)
	start := 0
	for field := range strings.SplitSeq(text, delimiter) {
		word := strings.Trim(field, separators)
		at := start + strings.Index(field, word)
		cells = append(cells, cell{markOfWord(word), int32(at), int32(at + len(word))})
		start += len(field) + 1
	}
	return cells
}

var (
	rowLabel    = textio.Pattern(`^[\s|"]*(?:(?i:row|r) ?(\d\d?)|(\d\d?|[A-Za-z]))(?:"?[\t,;]|[ :)]|\. |\|)`)
	capitalised = textio.Pattern(`\p{Lu}[^\P{Ll}x]{2}`)
	twoLetters  = textio.Pattern(`[^\PLxXoO]{2}`)
)

// cutLabel blanks out the name at the start of a row, and its twin at the end.
func cutLabel(text string) (rest string, offset int, label mark) {
	m := rowLabel().FindStringSubmatch(text)
	if m == nil {
		return text, 0, garbage
	}
	name := m[1] + m[2]
	offset = len(m[0])
	if strings.HasSuffix(m[0], "|") {
		offset--
	}
	rest = text[offset:]
	if framed, ok := strings.CutSuffix(strings.TrimRight(rest, " "), name); ok && strings.HasSuffix(strings.TrimRight(framed, " "), "|") {
		rest = framed
	}
	return rest, offset, markOfWord(name)
}

// errorCell matches what a spreadsheet shows for a formula that fails, such as #N/A or #REF!.
var errorCell = textio.Pattern(`^#(N/A|N/B|N/D|NV|[¡¿]?\p{Lu}[\p{Lu}/0]+[!?])"?([,;\t|]|$)`)

// isComment reports whether the whole line is a comment.
func isComment(text string) bool {
	text = strings.TrimLeft(text, " \t")
	return strings.HasPrefix(text, "#") && !errorCell().MatchString(text) || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "%")
}

// cutComment removes a comment from the end of a line.
func cutComment(text string, hashes bool) string {
	text, _, _ = strings.Cut(text, "//")
	text, _, _ = strings.Cut(text, "%")
	for i := 0; !hashes && i < len(text); i++ {
		if text[i] == '#' && !errorCell().MatchString(text[i:]) {
			return text[:i]
		}
	}
	return text
}

func hasSymbol(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return markOfRune(r) >= 0 })
}

// isProse tells words from letters that are cells: those keep to one case, and
// come in groups of one length.
func isProse(text string) bool {
	if !strings.ContainsFunc(text, unicode.IsLetter) || !twoLetters().MatchString(text) {
		return false
	}
	words := splitWords(text, separators)
	for _, w := range words {
		if w.end-w.start != words[0].end-words[0].start {
			return true
		}
	}
	return capitalised().MatchString(text)
}
