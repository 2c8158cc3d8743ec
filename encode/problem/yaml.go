package problem

import (
	"context"
	"errors"
	"io"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/textio"
)

// Only YAML's structure is used. Scalars are read as the text that was written,
// so "no", "on" and "1.10" mean just that.

// checkSize refuses a text before the YAML parser spends memory on it.
func checkSize(name, text string) {
	if len(text) > MaxBytes {
		check(textio.Errorf(name, 1, 1, "the file is longer than the limit of %d MiB", MaxBytes>>20))
	}
	entries := 0
	for _, mark := range []string{"\n", "\r", ",", ":", "[", "{", "- "} {
		entries += strings.Count(text, mark)
	}
	if entries > maxEntries {
		check(textio.Errorf(name, 1, 1, "the file has more than the limit of %d lines, keys and list items", maxEntries))
	}
}

// load returns the file's one document, with its aliases replaced.
func (s source) load(ctx context.Context) *yaml.Node {
	s.checkCharacters()
	decoder := yaml.NewDecoder(stoppableReader{ctx, strings.NewReader(s.text)})
	var root *yaml.Node
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		check(ctx.Err())
		switch {
		case errors.Is(err, io.EOF) && root == nil:
			panic(s.faultAt(0, `the file is empty: a problem needs "variables" and "constraints"`))
		case errors.Is(err, io.EOF):
			w := walker{source: s, used: map[*yaml.Node]bool{}}
			w.walk(root, 0)
			w.checkAnchors()
			return root
		case err != nil:
			panic(s.explain(err))
		case isEmpty(document.Content[0]):
		case root != nil:
			panic(s.fault(&document, `a second YAML document starts here, and a file holds one problem: remove the "---"`))
		default:
			root = document.Content[0]
		}
	}
}

type stoppableReader struct {
	ctx context.Context
	io.Reader
}

func (r stoppableReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

// checkCharacters finds what the YAML parser would refuse without a place.
func (s source) checkCharacters() {
	for i, r := range s.text {
		if r == utf8.RuneError && !strings.HasPrefix(s.text[i:], "\uFFFD") {
			panic(s.faultAt(i, "the text is not UTF-8"))
		}
		if unicode.IsControl(r) && !strings.ContainsRune("\t\n\r\u0085", r) {
			panic(s.faultAt(i, "unexpected control character %q", r))
		}
		// YAML takes other blanks for letters, which changes the structure where a space was meant.
		if r >= utf8.RuneSelf && unicode.Is(unicode.Zs, r) && isStructural(s.text[:i]) {
			panic(s.faultAt(i, "this blank is %U, and YAML needs a plain space here", r))
		}
	}
}

// isStructural reports whether a space after this text would follow a key, a dash or indentation.
func isStructural(before string) bool {
	indented := strings.TrimRight(before, " -")
	return strings.HasSuffix(before, ":") || indented == "" || strings.HasSuffix(indented, "\n")
}

var (
	yamlMessage = regexp.MustCompile(`^yaml: (?:line (\d+): )?(?s:(.*))`)
	// An unquoted value that starts with one of YAML's own signs.
	yamlSign = regexp.MustCompile(`^\s*(?:- +|[^#'"\s-][^#'"]*?: +)+([!&*|>%@])\s*[^\s+-]`)
)

const quoteIt = "put the expression in quotes"

// explain words the parser's error. That has no column, and its line may be the
// one before the fault, or the start of the enclosing block.
func (s source) explain(err error) failure {
	line, message := 0, err.Error()
	if parts := yamlMessage.FindStringSubmatch(message); parts != nil {
		line, _ = strconv.Atoi(parts[1])
		message = parts[2]
	}
	line = s.firstBadLine(max(line, 1), message)
	text, start := s.line(line), s.lineStart(line)
	indent := len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
	if sign := yamlSign.FindStringSubmatchIndex(text); sign != nil {
		return s.faultAt(start+sign[2], "YAML gives a leading %q a meaning of its own (%s): %s", text[sign[2]:sign[3]], message, quoteIt)
	}
	if tab := strings.IndexByte(text[:indent], '\t'); tab >= 0 {
		return s.faultAt(start+tab, "YAML is indented with plain spaces, not tabs")
	}
	if strings.HasPrefix(text, "```") {
		return s.faultAt(start, "this is a Markdown fence, not YAML: remove the lines of backticks")
	}
	if strings.HasPrefix(message, "mapping values") {
		message += `: check the indentation, and quote any text that holds ": "`
	}
	return s.faultAt(start+min(indent, len(strings.TrimRight(text, "\r\n"))), "bad YAML: %s", message)
}

// maxSearched is the longest text in which a YAML error's line is searched for.
const maxSearched = 256 << 10

// firstBadLine returns the first line, from the given one on, with which the
// text so far fails in the same way.
func (s source) firstBadLine(from int, message string) int {
	last := len(s.starts)
	for len(s.text) <= maxSearched && from < last {
		middle := (from + last) / 2
		var node yaml.Node
		if err := yaml.Unmarshal([]byte(s.text[:s.lineStart(middle+1)]), &node); err != nil && strings.HasSuffix(err.Error(), message) {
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
	source
	entries, bytes int
	anchored       []*yaml.Node
	used           map[*yaml.Node]bool

	// The last line that was looked at, for finding a column of it at once.
	lineNumber int
	lineRunes  []rune
}

func (w *walker) walk(n *yaml.Node, depth int) {
	w.entries, w.bytes = w.entries+1, w.bytes+len(n.Value)
	switch {
	case depth > maxNesting:
		panic(w.fault(n, "the YAML nests more than %d deep, or an alias holds itself", maxNesting))
	case w.entries > maxEntries || w.bytes > MaxBytes:
		panic(w.fault(n, "aliases expand the file past the limit of %d entries or %d MiB", maxEntries, MaxBytes>>20))
	}
	if !w.used[n] {
		w.checkProperties(n)
	}
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i], w.used[child.Alias] = child.Alias, true
		}
		w.walk(n.Content[i], depth+1)
	}
}

func (w *walker) checkProperties(n *yaml.Node) {
	if n.Line != w.lineNumber {
		w.lineNumber, w.lineRunes = n.Line, append(w.lineRunes[:0], []rune(w.line(n.Line))...)
	}
	// The parser drops a bare "!" without a trace, so the text itself is looked at.
	if n.Style&yaml.TaggedStyle != 0 || n.Column >= 1 && n.Column <= len(w.lineRunes) && w.lineRunes[n.Column-1] == '!' {
		panic(w.fault(n, `YAML reads a leading "!" as a tag: %s, or write "not"`, quoteIt))
	}
	if n.Anchor == "" || n.Kind != yaml.ScalarNode {
		return
	}
	w.anchored = append(w.anchored, n)
	if after := string(w.lineRunes[min(len(w.lineRunes), n.Column+len(n.Anchor)):]); strings.HasPrefix(strings.TrimSpace(after), "!") {
		panic(w.fault(n, `YAML reads a "!" after an anchor as a tag: %s, or write "not"`, quoteIt))
	}
}

func (w *walker) checkAnchors() {
	for _, n := range w.anchored {
		if !w.used[n] {
			panic(w.fault(n, `YAML reads "&%s" as an anchor, and no alias uses it: remove it, or %s`, n.Anchor, quoteIt))
		}
	}
}

// checkFolding refuses an expression whose meaning changed when YAML joined its lines.
func (s source) checkFolding(n *yaml.Node, isListItem bool) {
	start := 0
	for line := range strings.Lines(n.Value) {
		if n.Style == yaml.LiteralStyle {
			break
		}
		end := start + len(strings.TrimRightFunc(line, unicode.IsSpace))
		if hash := strings.IndexByte(line, '#'); hash >= 0 {
			if at := s.offsetIn(n, start+hash); strings.Contains(s.text[at:max(at, s.offsetIn(n, end))], "\n") {
				panic(s.faultAt(at, `YAML joins these lines, so this comment would hide what follows: start the text with "|"`))
			}
		}
		start += len(line)
	}
	if isListItem && n.Style == 0 && strings.Contains(n.Value, " - ") {
		first := s.offset(n)
		if at := strayItem.FindStringIndex(s.text[first:max(first, s.offsetIn(n, len(n.Value)))]); at != nil {
			panic(s.faultAt(first+at[1]-2, `YAML joins this line to the one above, as a subtraction: line it up with the other items, or %s`, quoteIt))
		}
	}
}

var strayItem = regexp.MustCompile(`\n\s*- `)

func isEmpty(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Value == "" && n.Style == 0 && n.Anchor == ""
}

// scalar returns the text of a node that must be a single value.
func (s source) scalar(n *yaml.Node, what string) string {
	if n.Kind != yaml.ScalarNode {
		panic(s.fault(n, `expected %s, found a YAML list or mapping: if it is one text, put it in quotes`, what))
	}
	return norm.NFC.String(strings.TrimSpace(n.Value))
}

// pairs yields the keys and values of a mapping, which may be empty.
func (s source) pairs(n *yaml.Node, what string) iter.Seq2[*yaml.Node, *yaml.Node] {
	if n.Kind != yaml.MappingNode && !isEmpty(n) {
		panic(s.fault(n, `expected %s, as lines of the form "key: value"`, what))
	}
	return func(yield func(key, value *yaml.Node) bool) {
		seen := map[string]*yaml.Node{}
		for i := 0; i < len(n.Content); i += 2 {
			key := n.Content[i]
			text := s.scalar(key, "a key")
			if first := seen[text]; first != nil {
				panic(s.fault(key, "duplicate key %q: it is also on line %d", text, first.Line))
			}
			if seen[text] = key; !yield(key, n.Content[i+1]) {
				return
			}
		}
	}
}

// fields reads a mapping with fixed keys. Each key is given as its spellings,
// and the result goes by the first of them.
func (s source) fields(n *yaml.Node, what string, keys ...string) map[string]*yaml.Node {
	meaning := map[string]string{}
	var usual, spellings []string
	for _, key := range keys {
		all := strings.Fields(key)
		usual, spellings = append(usual, all[0]), append(spellings, all...)
		for _, spelling := range all {
			meaning[spelling] = all[0]
		}
	}
	fields := map[string]*yaml.Node{}
	for key, value := range s.pairs(n, what) {
		text := s.scalar(key, "a key")
		switch name := meaning[text]; {
		case name == "":
			panic(s.fault(key, "unknown key %q%s", text, suggestOr(text, spellings, ": the keys here are "+strings.Join(usual, ", "))))
		case fields[name] != nil:
			panic(s.fault(key, "duplicate key: %q means the same as one before it", text))
		default:
			fields[name] = value
		}
	}
	return fields
}

// items returns the members of a list, or the node itself if it is not one.
func items(n *yaml.Node) []*yaml.Node {
	switch {
	case n == nil || isEmpty(n):
		return nil
	case n.Kind == yaml.SequenceNode:
		return n.Content
	}
	return []*yaml.Node{n}
}
