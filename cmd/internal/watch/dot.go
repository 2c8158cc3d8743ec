package watch

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

const (
	cutColor = `"#c62828"`
	legend   = "name @ decision level; box: decision; double ring: first UIP\n" +
		"dashed red edges cross the cut; the learnt clause negates the yellow nodes"
)

// writeDOT writes the graph for Graphviz.
func (g *graph) writeDOT(out io.Writer) error {
	w := bufio.NewWriter(out)
	title := g.Title
	hasCut := len(g.Nodes) > 0 && g.Nodes[len(g.Nodes)-1].Inside
	if hasCut {
		title += "\n\n" + legend
	}
	fmt.Fprintf(w, "digraph implications {\n\tgraph [rankdir=LR, labelloc=t, fontname=Helvetica, label=%s];\n", quoteDOT(title))
	fmt.Fprintln(w, "\tnode [fontname=Helvetica, style=filled, fillcolor=white];")
	for i, n := range g.Nodes {
		fmt.Fprintf(w, "\tn%d [%s];\n", i, n.attributes(i == len(g.Nodes)-1))
	}
	if hasCut {
		fmt.Fprintf(w, "\tsubgraph cluster_cut {\n\t\tgraph [label=\"conflict side of the cut\", style=\"dashed,rounded\", color=%s, fontcolor=%[1]s];\n", cutColor)
		for i, n := range g.Nodes {
			if n.Inside {
				fmt.Fprintf(w, "\t\tn%d;\n", i)
			}
		}
		fmt.Fprintln(w, "\t}")
	}
	for i, n := range g.Nodes {
		for _, from := range n.From {
			fmt.Fprintf(w, "\tn%d -> n%d%s;\n", from, i, edgeAttributes(g.Nodes[from], n))
		}
	}
	fmt.Fprintln(w, "}")
	return w.Flush()
}

func (n node) attributes(isConflict bool) string {
	if isConflict {
		return fmt.Sprintf(`label=%s, shape=octagon, fillcolor="#ffcdd2"`, quoteDOT("conflict\n"+n.Reason))
	}
	label, style := fmt.Sprintf("%s @ %d", n.Label, n.Level), ""
	if n.Decision {
		style += ", shape=box"
	}
	if n.UIP {
		label, style = label+"\nfirst UIP", style+", peripheries=2"
	}
	if n.Learnt {
		style += `, fillcolor="#ffe082"`
	}
	if n.Reason != "" {
		style += ", tooltip=" + quoteDOT(n.Reason)
	}
	return "label=" + quoteDOT(label) + style
}

func edgeAttributes(from, to node) string {
	switch {
	case !to.Inside || from.Inside:
		return ""
	case from.Level == 0:
		return " [color=gray]" // what holds at level 0 is left out of the learnt clause
	default:
		return " [style=dashed, color=" + cutColor + "]"
	}
}

// quoteDOT also escapes '&', because Graphviz expands entities in any label.
func quoteDOT(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;").Replace(text) + `"`
}
