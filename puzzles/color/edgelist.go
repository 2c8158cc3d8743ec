package color

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cdcl/cdcl/encode/textio"
)

var (
	// colLine matches a header or an edge of the .col format.
	colLine = textio.Pattern(`(?i)^\s*(p[ \t]+\pL\w\w+[ \t]+\S+|e[ \t]+\d+[ \t]+\d+)`)
	// edgeLine matches the two ends of an edge, and then perhaps a weight or NetworkX's attributes.
	edgeLine = textio.Pattern(`^\(?\s*("[^"]+"|[^\s,;()"{}-]+)\s*(?:[\s,;]|--?>?)\s*("[^"]+"|[^\s,;()"{}>-]+)(?:[\s,;]+(-?[\d.]+(?:e-?\d+)?|\{.*\}))?\s*\)?[,;]?$`)
	headings = textio.Pattern(`(?i)^\W*(source|src|from|node_?[1a]|u)\W+(target|dst|dest|to|node_?[2b]|v)\b`)
)

// isCol reports whether the first line that cannot be a comment of the .col format belongs to that.
func isCol(text string) bool {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.ContainsRune("cC#%nNdDvVxX", rune(line[0])) {
			return colLine().MatchString(line)
		}
	}
	return false
}

// edgeList is a graph whose vertices are numbered in the order of their first mention.
type edgeList struct {
	Graph
	numbers map[string]int
}

// parseEdgeList reads an edge on each line, between vertices with any names.
func parseEdgeList(ctx context.Context, name, text string, warn func(error)) (*Graph, error) {
	guess := func(at int, format string, args ...any) {
		if warn != nil {
			warn(textio.ErrorAt(name, text, at, format, args...))
		}
	}
	list, end, weighted := edgeList{numbers: map[string]int{}}, 0, false
	for whole := range strings.Lines(text) {
		at := end
		end += len(whole)
		line, _, _ := strings.Cut(whole, "#")
		if line = strings.TrimSpace(line); line == "" || line[0] == '%' {
			continue
		}
		if len(list.Edges) == 0 && headings().MatchString(line) && (len(line) > len("u v") || line[1] == ',') {
			continue
		}
		match := edgeLine().FindStringSubmatch(line)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case match == nil || strings.ContainsFunc(match[1]+match[2], unicode.IsControl):
			return nil, textio.ErrorAt(name, text, at, `expected an edge such as "1 2", or a header %q`, headerForm)
		case len(list.Edges) == MaxEdges || len(list.Labels) > MaxVertices-2:
			return nil, textio.ErrorAt(name, text, at, "the graph is past the limit of %d vertices and %d edges", MaxVertices, MaxEdges)
		case !weighted && match[3] != "" && match[3][0] != '{':
			weighted = true
			guess(at, "a third number on a line is taken for a weight, not a vertex")
		}
		list.Edges = append(list.Edges, [2]int{list.vertex(match[1]), list.vertex(match[2])})
	}
	if len(list.Edges) == 0 {
		return nil, textio.ErrorAt(name, text, 0, "no graph found: expected a line %q, or an edge on each line", headerForm)
	}
	if list.dropCounts() {
		guess(0, "the first line is taken for the numbers of vertices and edges, not an edge")
	}
	return list.sorted(), nil
}

func (l *edgeList) vertex(label string) int {
	if label = strings.Trim(label, `"`); l.numbers[label] == 0 {
		l.Labels = append(l.Labels, label)
		l.numbers[label] = len(l.Labels)
	}
	return l.numbers[label]
}

// dropCounts takes a first edge "N M" for a header, if M edges between vertices up to N follow it.
func (l *edgeList) dropCounts() bool {
	number := func(vertex int) int {
		if n, err := strconv.Atoi(l.label(vertex)); err == nil {
			return n
		}
		return MaxVertices + 1
	}
	vertices, rest := number(l.Edges[0][0]), l.Edges[1:]
	if len(rest) == 0 || number(l.Edges[0][1]) != len(rest) || vertices > MaxVertices {
		return false
	}
	first := 1
	for _, e := range rest {
		first = min(first, number(e[0]), number(e[1]))
	}
	if slices.ContainsFunc(rest, func(e [2]int) bool { return max(number(e[0]), number(e[1])) >= first+vertices }) {
		return false
	}
	counted := edgeList{numbers: map[string]int{}}
	for n := range vertices {
		counted.vertex(strconv.Itoa(first + n))
	}
	for _, e := range rest {
		counted.Edges = append(counted.Edges, [2]int{number(e[0]) - first + 1, number(e[1]) - first + 1})
	}
	*l = counted
	return true
}

// sorted numbers the vertices in the order of their labels, in which 9 comes before 10.
func (l *edgeList) sorted() *Graph {
	labels := slices.SortedFunc(maps.Keys(l.numbers), func(a, b string) int {
		m, _ := strconv.Atoi(a)
		n, _ := strconv.Atoi(b)
		return cmp.Or(cmp.Compare(m, n), cmp.Compare(a, b))
	})
	for i, label := range labels {
		l.numbers[label] = i + 1
	}
	for i, e := range l.Edges {
		l.Edges[i] = [2]int{l.numbers[l.label(e[0])], l.numbers[l.label(e[1])]}
	}
	return &Graph{Vertices: len(labels), Edges: l.Edges, Labels: labels}
}
