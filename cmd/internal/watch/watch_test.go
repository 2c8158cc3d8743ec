package watch

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

func randomFormula(seed uint64, vars, clauses int) *cnf.Formula {
	random, f := rand.New(rand.NewPCG(seed, 0)), &cnf.Formula{}
	lit := func() cnf.Lit { return cnf.Var(1 + random.IntN(vars)).Lit(random.IntN(2) == 0) }
	for range clauses {
		f.Add(lit(), lit(), lit())
	}
	return f
}

func watchSolve(t *testing.T, f *cnf.Formula, config Config) (*Watcher, []string) {
	t.Helper()
	var opts solver.Options
	w := Attach(&opts, f, config)
	result, err := solver.Solve(t.Context(), f, opts)
	if err != nil {
		t.Fatal(err)
	}
	notes, err := w.Finish(t.Context(), result)
	if err != nil {
		t.Fatal(err)
	}
	return w, notes
}

func TestNothingIsAttachedWhenOff(t *testing.T) {
	var opts solver.Options
	if Attach(&opts, randomFormula(1, 5, 5), Config{}); opts.Observe != nil || opts.Proof != nil {
		t.Errorf("got the options %+v", opts)
	}
}

func TestTraceAndGraphOfOneConflict(t *testing.T) {
	var trace, dot bytes.Buffer
	var opts solver.Options
	names := []string{"", "a", `b"&\`, "c", "d", "e"}
	w := Attach(&opts, &cnf.Formula{}, Config{Trace: &trace, Graph: &dot, Name: func(v cnf.Var) string { return names[v] }})
	for _, e := range []solver.Event{
		{Kind: solver.Decided, Lit: 1, Level: 1},
		{Kind: solver.Decided, Lit: 2, Level: 2},
		{Kind: solver.Implied, Lit: 3, Level: 2, Clause: []cnf.Lit{3, -2}},
		{Kind: solver.Implied, Lit: -4, Level: 2, Clause: []cnf.Lit{-4, -3, -1}},
		{Kind: solver.Conflicted, Level: 2, Clause: []cnf.Lit{4, -3}},
		{Kind: solver.Learnt, Level: 2, Clause: []cnf.Lit{-3, -1}},
		{Kind: solver.Backjumped, Level: 1},
		{Kind: solver.Restarted},
		{Kind: solver.Forgot, Clause: []cnf.Lit{-3, -1}},
	} {
		opts.Observe(e)
	}
	if _, err := w.Finish(t.Context(), solver.Result{}); err != nil {
		t.Fatal(err)
	}
	want := `  [1] decide a
    [2] decide b"&\
    [2] imply c because of c∨¬b"&\
    [2] imply ¬d because of ¬d∨¬c∨¬a
    [2] conflict 1: d∨¬c is false
    [2] learn ¬c∨¬a (first UIP: c)
  [1] backjump to level 1, undoing 3 assignments
[0] restart from level 0, undoing 1 assignment
[0] forget ¬c∨¬a
`
	if trace.String() != want {
		t.Errorf("got the trace\n%s", &trace)
	}
	for _, part := range []string{
		`n1 [label="b\"&amp;\\ @ 2", shape=box]`, `n2 [label="c @ 2\nfirst UIP", peripheries=2`, "\t\tn3;\n\t\tn4;\n\t}",
		"n1 -> n2;", "n0 -> n3 [style=dashed", "n2 -> n3 [style=dashed", "n2 -> n4 [style=dashed", "n3 -> n4;",
	} {
		if !strings.Contains(dot.String(), part) {
			t.Errorf("%s is not in\n%s", part, &dot)
		}
	}
}

// The marks come from the learnt clause; here they are held to their definitions.
func TestCutsOfRealSearches(t *testing.T) {
	cuts := 0
	for seed := range uint64(30) {
		w, _ := watchSolve(t, randomFormula(seed, 20+3*int(seed), 90+13*int(seed)), Config{Report: new(bytes.Buffer)})
		for _, g := range w.report.page.Graphs {
			conflict := g.Nodes[len(g.Nodes)-1]
			if !conflict.Inside {
				continue
			}
			cuts++
			crosses := map[int]bool{}
			for _, n := range g.Nodes {
				for _, from := range n.From {
					crosses[from] = crosses[from] || n.Inside && !g.Nodes[from].Inside && g.Nodes[from].Level > 0
				}
			}
			for i, n := range g.Nodes {
				if n.Learnt != crosses[i] || n.UIP != (crosses[i] && n.Level == conflict.Level) || n.Decision && n.Inside {
					t.Fatalf("seed %d, %s: wrong marks on %+v", seed, g.Title, n)
				}
			}
			if !slices.ContainsFunc(g.Nodes, func(n node) bool { return n.UIP }) {
				t.Fatalf("seed %d, %s: no UIP", seed, g.Title)
			}
		}
	}
	if cuts < 100 {
		t.Errorf("only %d cuts were seen", cuts)
	}
}

func TestChosenConflict(t *testing.T) {
	for conflict, want := range map[int]string{0: "Conflict 1 at", 3: "Conflict 3 at", 5000: "there is no conflict 5000"} {
		var dot bytes.Buffer
		_, notes := watchSolve(t, randomFormula(1, 40, 240), Config{Graph: &dot, Conflict: conflict})
		if !strings.Contains(dot.String(), want) || (len(notes) > 0) != (conflict == 5000) {
			t.Errorf("conflict %d: got the notes %q and\n%s", conflict, notes, &dot)
		}
	}
}

func TestLongRunIsCutShortWithANote(t *testing.T) {
	var html bytes.Buffer
	w, notes := watchSolve(t, randomFormula(1, 150, 700), Config{Report: &html})
	if len(w.report.page.Steps) != maxReportSteps || len(notes) != 2 || !strings.Contains(html.String(), notes[0]) {
		t.Errorf("got %d steps and the notes %q", len(w.report.page.Steps), notes)
	}
}
