package sudoku

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/sudoku/internal/gridtext"
)

// MaxDocument is the most bytes in a file that describes one variant puzzle.
const MaxDocument = 4 << 20

// sniffLines is how far into a file its form is looked for.
const sniffLines = 150

// A document is a file that describes one puzzle, with rules of its own.
type document struct {
	*Reader
	text string
}

type documentParser func(*document) (*Puzzle, error)

var (
	wholeGrid   = textio.Pattern(`^[^"'=:{]{0,40}?[0-9A-Za-z.*_-]{64}|^[0-9.]{16}$`)
	ruleKey     = textio.Pattern(`(?im)(^|[{,])\s*["']?(rules|regions|cages|thermos|extra-regions|box|symbols)["']?\s*:\s*($|[\[|>"'0-9]|[a-z][a-z+-]*\s*(#|$))`)
	foreignRule = textio.Pattern(`(?im)^constraints:|"(anti[-_]?k\w+|diagonal\w*|windoku|killer\w*|thermo\w*|arrows?|constraints)"\s*:\s*(true|\[\s*[^\s\]])`)
	gridKey     = textio.Pattern(`(?m)^(grid|size):`)
	fpuzzlesKey = textio.Pattern(`"grid"\s*:\s*\[\s*\[\s*\{|"(killercage|thermometer|ruleset|extraregion)"\s*:`)
)

// headOf returns the first lines of a file that say something, or nil if it is a list of grids.
func headOf(source *gridtext.Source) []string {
	var lines []string
	for i, size := 0, 0; size < MaxDocument; i++ {
		line, ok := source.Peek(i)
		// Indented JSON takes many lines to come to the point.
		if !ok || i >= sniffLines && !strings.HasPrefix(lines[0], "{") || i >= 20*sniffLines {
			break
		}
		size += len(line.Text)
		if !strings.HasPrefix(line.Text, "#") && strings.TrimSpace(line.Text) != "" || i >= sniffLines-1 {
			text := line.Text[:min(len(line.Text), MaxDocument)]
			if len(lines) == 0 && wholeGrid().MatchString(text) && !markupStart().MatchString(text) {
				return nil // a list of grids, perhaps from a slow pipe: do not wait for more
			}
			lines = append(lines, text)
		}
	}
	return lines
}

// sniff returns the parser for a file with that head if it is a document, or else nil.
func sniff(lines []string) documentParser {
	head := strings.Join(lines, "\n")
	switch {
	case packedLink().MatchString(head), shortLink().MatchString(head):
		return (*document).parsePackedLink
	case ipuzKey().MatchString(head):
		return (*document).parseIPuz
	case strings.Contains(head, sumoCuePrefix):
		return (*document).parseSumoCue
	case fpuzzlesKey().MatchString(head):
		return (*document).parseFPuzzles
	case isYAML(head):
		return (*document).parseYAML
	case isCageList(lines):
		return (*document).parseCageList
	case len(cageSum().FindAllString(strings.Join(sumsLine().FindAllString(head, -1), "\n"), -1)) >= 2*MinSide-2:
		return (*document).parseCageMap
	}
	return nil
}

// isYAML tells our own format, in which an unknown key is an error, from a
// grid under some headings and from other programs' JSON. Files with rules of
// other programs count as ours, so that they are refused rather than misread.
func isYAML(head string) bool {
	if gridKey().MatchString(head) && strings.Count(head, "grid:") == 1 {
		return !bareGridKey().MatchString(head)
	}
	if foreignRule().MatchString(head) || hasMarkKey(head) {
		return true
	}
	for _, key := range ruleKey().FindAllStringSubmatch(head, -1) {
		if name := key[2]; name == strings.ToLower(name) && (name != "box" && name != "symbols" || gridKey().MatchString(head)) {
			return true
		}
	}
	return false
}

// bareGridKey matches "grid:" as a heading, with rows below that are not indented.
var bareGridKey = textio.Pattern(`(?m)^grid:[ \t\d]{0,6}\n[^\s-]`)

func (r *Reader) readDocument(parse documentParser) (*Puzzle, error) {
	r.finder = nil
	var text strings.Builder
	for i := 0; ; i++ {
		line, ok := r.source.Peek(i)
		if !ok {
			break
		}
		if text.Len()+len(line.Text) > MaxDocument {
			return nil, textio.Errorf(r.name, line.Number, 1, "a variant puzzle's file is longer than the limit of %d MB", MaxDocument>>20)
		}
		// Text that was pasted from a page has fences around it and no-break spaces in it.
		if !strings.HasPrefix(line.Text, "```") && !strings.HasPrefix(line.Text, "//") {
			text.WriteString(strings.ReplaceAll(line.Text, "\u00a0", " "))
		}
		text.WriteByte('\n')
	}
	if r.source.Err() != nil {
		return nil, io.EOF // Next reports it
	}
	p, err := parse(&document{r, text.String()})
	if err != nil {
		return nil, err
	}
	if p.Line = 1; p.Symbols == nil {
		p.Symbols = r.settings.symbols
	}
	return p, nil
}

func (d *document) errorAt(offset int, format string, args ...any) error {
	return textio.ErrorAt(d.name, d.text, offset, format, args...)
}

// findGrid reads the one grid in a part of the document that starts at the given line.
func (d *document) findGrid(text string, line int) (*Puzzle, error) {
	finder := d.newFinder(gridtext.NewSource(d.name, strings.NewReader(strings.Repeat("\n", line-1)+text)))
	grid, err := finder.Next()
	if errors.Is(err, io.EOF) {
		return nil, textio.Errorf(d.name, line, 1, "no grid found: write it as rows, or on one line, with 0 or . for a blank")
	}
	if err != nil {
		return nil, err
	}
	if extra, err := finder.Next(); extra != nil {
		return nil, textio.Errorf(d.name, extra.Line, extra.Column, "a second grid, in a file that can hold one")
	} else if !errors.Is(err, io.EOF) {
		return nil, err
	}
	p := d.plainPuzzle(grid)
	d.chooseBoxes(p, grid)
	return p, nil
}

var cellName = textio.Pattern(`^[rR](\d\d?)[cC](\d\d?)$`)

// parseCell reads a name such as r1c2. It returns false unless the cell is in the grid.
func parseCell(name string, side int) (int, bool) {
	m := cellName().FindStringSubmatch(name)
	if m == nil {
		return 0, false
	}
	row, _ := strconv.Atoi(m[1])
	column, _ := strconv.Atoi(m[2])
	return (row-1)*side + column - 1, 1 <= row && row <= side && 1 <= column && column <= side
}
