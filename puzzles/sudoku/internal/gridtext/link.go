package gridtext

import (
	"net/url"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

var (
	// linkLine matches a line that is a link, bare or in Markdown's brackets.
	linkLine    = textio.Pattern(`^\s*(?:<|\[[^\]]*\]\()?(https?://[^\s>)]+)[>)]?\s*$`)
	linkedGrid  = textio.Pattern(`^[0-9._*xX-]{81}$`)
	variantLink = textio.Pattern(`(?i)killer|jigsaw|windoku|hyper|diagonal|sudoku-?x\b|x-?sudoku|colou?r|samurai|kenken|str8ts`)
	packedLink  = textio.Pattern(`(?i)f-puzzles|sudokupad|crackingthecryptic|penpa`)
)

// linkGrid reads the grid in a link's path, query or fragment. It returns neither
// a grid nor a fault for another line, or a link that only names a source.
func (f *Finder) linkGrid(line Line) (*Grid, *textio.Error) {
	if !strings.Contains(line.Text, "://") {
		return nil, nil
	}
	match := linkLine().FindStringSubmatch(line.Text)
	if match == nil {
		return nil, nil
	}
	link, err := url.Parse(match[1])
	if err != nil {
		return nil, nil
	}
	query, _ := url.QueryUnescape(link.RawQuery) // one that is malformed holds no grid
	rest := link.Path + "?" + query + "#" + link.Fragment
	for _, part := range strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune("/?&=#;:,", r) }) {
		if !linkedGrid().MatchString(part) {
			continue
		}
		if variant := variantLink().FindString(rest); variant != "" {
			return nil, f.errorAt(line, 0, "this links to a variant (%s), whose rules are not read from a link; save the grid, and give the rules with it", variant)
		}
		grid, fault := f.TableGrid(TableOf(part, line.Number))
		if grid != nil {
			grid.OneLine = true
		}
		return grid, fault
	}
	if site := packedLink().FindString(link.Host + link.Path); site != "" {
		f.options.Warn(f.errorAt(line, 0, "the puzzle in a link to %s is not read; save its f-puzzles JSON, or its long f-puzzles link, in a file of its own", site))
	}
	return nil, nil
}
