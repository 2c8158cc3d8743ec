package tseitin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/tseitin"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

func spellClauses(p *encode.Problem) string {
	var text strings.Builder
	for _, g := range p.Groups {
		for _, l := range p.CNF.Clause(g.Start) {
			fmt.Fprintf(&text, "%s=%t ", p.Name(l.Var()), l > 0)
		}
		text.WriteString("/ ")
	}
	return text.String()
}

func TestClausesAreKeptAsWritten(t *testing.T) {
	p, err := tseitin.ParseClauses(t.Context(), "A∨¬B∨12\n\n# comment\n(~1 || 0 \\/ !!A or -A) # more\r\nfalse\nB | B", nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := spellClauses(p); got != "A=true B=false 12=true / 1=false 0=true A=true A=false / / B=true B=true / " {
		t.Errorf("read %s", got)
	}
	if got := p.Groups[3].Name; got != "4: B | B" {
		t.Errorf("the last group is %q", got)
	}
}

func TestBadClauses(t *testing.T) {
	const text = "A\nX & Y\n¬(X∨Y)\nX∨\nX Y\nB"
	if _, err := tseitin.ParseClauses(t.Context(), text, nil); err == nil || !strings.HasPrefix(err.Error(), "2:3: not a clause") {
		t.Errorf("got %v", err)
	}
	var places []string
	p, err := tseitin.ParseClauses(t.Context(), text, func(bad *syntax.Error) { places = append(places, fmt.Sprint(bad.Line, ":", bad.Column)) })
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(places, len(p.Vars), " ", spellClauses(p)); got != "[2:3 3:1 4:3 5:3] 2 A=true / B=true / " {
		t.Errorf("got %s", got)
	}
}

func FuzzParseClauses(f *testing.F) {
	f.Add("A∨¬B∨12\n# c\n(!x[1] | true)\nA & B")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := tseitin.ParseClauses(t.Context(), text, func(bad *syntax.Error) {
			if bad.Line != 1+strings.Count(text[:bad.Offset], "\n") {
				t.Errorf("line %d does not hold offset %d", bad.Line, bad.Offset)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		for _, g := range p.Groups {
			if g.End != g.Start+1 {
				t.Errorf("group %q has %d clauses", g.Name, g.End-g.Start)
			}
		}
	})
}
