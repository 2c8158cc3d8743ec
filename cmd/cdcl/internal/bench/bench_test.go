package bench

import (
	"encoding/xml"
	"math"
	"strings"
	"testing"
	"time"
)

func TestInterpret(t *testing.T) {
	for _, c := range []struct {
		code   int
		output string
		want   Verdict
	}{
		{10, "c conflicts: 12 3.5 per second\ns SATISFIABLE\nv 1 0\n", Sat},
		{0, "conflicts   : 12\n\nUNSATISFIABLE\n", Unsat},
		{20, "c conflicts: 12\n", Unsat},
		{0, "c conflicts: 12\nc s SATISFIABLE\nv " + strings.Repeat(" ", 4094) + "sat\n", Unknown},
		{10, "c conflicts: 12\ns UNSATISFIABLE\n", Failed},
		{139, "c conflicts: 12\ns SATISFIABLE\n", Failed},
	} {
		if got := interpret(c.code, strings.NewReader(c.output)); got.Verdict != c.want || got.Counters["conflicts"] != 12 {
			t.Errorf("%.50q: got %+v, want %s", c.output, got, c.want)
		}
	}
}

func sampleResults() *Results {
	run := func(v Verdict, seconds time.Duration) Run {
		return Run{Instance: "=cmd()", Verdict: v, Usage: Usage{Wall: seconds * time.Second}}
	}
	return &Results{
		Solvers: []Solver{{Name: "cdcl", Own: true}, {Name: "<peer> & co"}},
		Limit:   10 * time.Second,
		Rows:    [][]Run{{run(Sat, 2), run(Sat, 1)}, {run(Unsat, 8), run(Unsat, 1)}, {run(Timeout, 10), run(Sat, 1)}},
	}
}

func TestSummary(t *testing.T) {
	s := sampleResults().Summaries()[0]
	if s.Solved != 2 || math.Abs(s.PAR2-10) > 1e-9 || math.Abs(s.Ratio-4) > 1e-9 {
		t.Errorf("got %+v, want 2 solved, PAR-2 10 and ratio 4", s)
	}
}

func TestNamesStayText(t *testing.T) {
	var svg, csv strings.Builder
	var plot struct {
		Texts []string `xml:"text"`
	}
	if err := sampleResults().WritePlot(&svg); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(svg.String()), &plot); err != nil || plot.Texts[len(plot.Texts)-1] != "<peer> & co: 3 of 3" {
		t.Errorf("got %q, %v", plot.Texts, err)
	}
	if err := sampleResults().WriteCSV(&csv); err != nil || !strings.Contains(csv.String(), "\n'=cmd(),") {
		t.Errorf("got %s, %v", &csv, err)
	}
}

func FuzzParseTable(f *testing.F) {
	f.Add("path\texpected\na.cnf\tSAT\n# note\n\nb.cnf\n")
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		for _, r := range parseTable(text) {
			if r.path == "" || !strings.Contains(lines[r.line-1], r.path) {
				t.Errorf("%+v is not on its line", r)
			}
		}
	})
}
