package yamlfile

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/textio"
)

// checkCharacters finds what the YAML parser would refuse without a place.
func (f *File) checkCharacters(opts Options) error {
	for i, r := range f.text {
		if r == utf8.RuneError && !strings.HasPrefix(f.text[i:], "\uFFFD") {
			return f.errorAt(i, "the text is not UTF-8")
		}
		if unicode.IsControl(r) && !strings.ContainsRune("\t\n\r\u0085", r) {
			return f.errorAt(i, "unexpected control character %q", r)
		}
		// YAML takes other blanks for letters, which changes the structure where a space was meant.
		if opts.Expressions && r >= utf8.RuneSelf && unicode.Is(unicode.Zs, r) && isStructural(f.text[:i]) {
			return f.errorAt(i, "this blank is %U, and YAML needs a plain space here", r)
		}
	}
	return nil
}

// isStructural reports whether a space after this text would follow a key, a dash or indentation.
func isStructural(before string) bool {
	indented := strings.TrimRight(before, " -")
	return strings.HasSuffix(before, ":") || indented == "" || strings.HasSuffix(indented, "\n")
}

var (
	yamlMessage = textio.Pattern(`^yaml: (?:line (\d+): )?(?s:(.*))`)
	// An unquoted value that starts with one of YAML's own signs.
	yamlSign = textio.Pattern(`^\s*(?:- +|[^#'"\s-][^#'"]*?: +)+([!&*|>%@])\s*[^\s+-]`)
)

const quoteIt = "put the expression in quotes"

// explain words the parser's error. That has no column, and its line may be the
// one before the fault, or the start of the enclosing block.
func (f *File) explain(err error) error {
	line, message := 0, err.Error()
	if parts := yamlMessage().FindStringSubmatch(message); parts != nil {
		line, _ = strconv.Atoi(parts[1])
		message = parts[2]
	}
	line = f.firstBadLine(max(line, 1), message)
	text, start := f.line(line), f.lineStart(line)
	indent := len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
	if sign := yamlSign().FindStringSubmatchIndex(text); sign != nil {
		return f.errorAt(start+sign[2], "YAML gives a leading %q a meaning of its own (%s): %s", text[sign[2]:sign[3]], message, quoteIt)
	}
	if tab := strings.IndexByte(text[:indent], '\t'); tab >= 0 {
		return f.errorAt(start+tab, "YAML is indented with plain spaces, not tabs")
	}
	if strings.HasPrefix(text, "```") {
		return f.errorAt(start, "this is a Markdown fence, not YAML: remove the lines of backticks")
	}
	if strings.HasPrefix(message, "mapping values") {
		message += `: check the indentation, and quote any text that holds ": "`
	}
	return f.errorAt(start+min(indent, len(strings.TrimRight(text, "\r\n"))), "bad YAML: %s", message)
}

// maxSearched is the longest text in which a YAML error's line is searched for.
const maxSearched = 256 << 10

// firstBadLine returns the first line, from the given one on, with which the
// text so far fails in the same way.
func (f *File) firstBadLine(from int, message string) int {
	last := len(f.starts)
	for len(f.text) <= maxSearched && from < last {
		middle := (from + last) / 2
		var node yaml.Node
		if err := yaml.Unmarshal([]byte(f.text[:f.lineStart(middle+1)]), &node); err != nil && strings.HasSuffix(err.Error(), message) {
			last = middle
		} else {
			from = middle + 1
		}
	}
	return from
}

// walker replaces aliases, and refuses whatever YAML would read in a way that
// the author did not mean.
type walker struct {
	*File
	strict         bool
	entries, bytes int
	anchored       []*yaml.Node
	used           map[*yaml.Node]bool

	// The last line that was looked at, for finding a column of it at once.
	lineNumber int
	lineRunes  []rune
}

func (w *walker) walk(n *yaml.Node, depth int) error {
	w.entries, w.bytes = w.entries+1, w.bytes+len(n.Value)
	switch {
	case depth > maxNesting:
		return w.Errorf(n, "the YAML nests more than %d deep, or an alias holds itself", maxNesting)
	case w.entries > maxEntries || w.bytes > maxBytes:
		return w.Errorf(n, "aliases expand the file past the limit of %d entries or %d MiB", maxEntries, maxBytes>>20)
	}
	if w.strict && !w.used[n] {
		if err := w.checkProperties(n); err != nil {
			return err
		}
	}
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i], w.used[child.Alias] = child.Alias, true
		}
		if err := w.walk(n.Content[i], depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) checkProperties(n *yaml.Node) error {
	if n.Line != w.lineNumber {
		w.lineNumber, w.lineRunes = n.Line, append(w.lineRunes[:0], []rune(w.line(n.Line))...)
	}
	// The parser drops a bare "!" without a trace, so the text itself is looked at.
	if n.Style&yaml.TaggedStyle != 0 || n.Column >= 1 && n.Column <= len(w.lineRunes) && w.lineRunes[n.Column-1] == '!' {
		return w.Errorf(n, `YAML reads a leading "!" as a tag: %s, or write "not"`, quoteIt)
	}
	if n.Anchor == "" || n.Kind != yaml.ScalarNode {
		return nil
	}
	w.anchored = append(w.anchored, n)
	if after := string(w.lineRunes[min(len(w.lineRunes), n.Column+len(n.Anchor)):]); strings.HasPrefix(strings.TrimSpace(after), "!") {
		return w.Errorf(n, `YAML reads a "!" after an anchor as a tag: %s, or write "not"`, quoteIt)
	}
	return nil
}

func (w *walker) checkAnchors() error {
	for _, n := range w.anchored {
		if !w.used[n] {
			return w.Errorf(n, `YAML reads "&%s" as an anchor, and no alias uses it: remove it, or %s`, n.Anchor, quoteIt)
		}
	}
	return nil
}

// CheckFolding refuses an expression whose meaning changed when YAML joined its lines.
func (f *File) CheckFolding(n *yaml.Node, isListItem bool) error {
	start := 0
	for line := range strings.Lines(n.Value) {
		if n.Style == yaml.LiteralStyle {
			break
		}
		end := start + len(strings.TrimRightFunc(line, unicode.IsSpace))
		if hash := strings.IndexByte(line, '#'); hash >= 0 {
			if at := f.offsetIn(n, start+hash); strings.Contains(f.text[at:max(at, f.offsetIn(n, end))], "\n") {
				return f.errorAt(at, `YAML joins these lines, so this comment would hide what follows: start the text with "|"`)
			}
		}
		start += len(line)
	}
	if isListItem && n.Style == 0 && strings.Contains(n.Value, " - ") {
		first := f.offset(n)
		if at := strayItem().FindStringIndex(f.text[first:max(first, f.offsetIn(n, len(n.Value)))]); at != nil {
			return f.errorAt(first+at[1]-2, `YAML joins this line to the one above, as a subtraction: line it up with the other items, or %s`, quoteIt)
		}
	}
	return nil
}

var strayItem = textio.Pattern(`\n\s*- `)
