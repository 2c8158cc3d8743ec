package pigeonhole_test

import (
	"errors"
	"testing"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/internal/puzzletest"
	"github.com/cdcl/cdcl/puzzles/pigeonhole"
)

func TestModelsAreSeatings(t *testing.T) {
	for holes := range 6 {
		for pigeons, want := 0, 1; pigeons <= holes+2; pigeons, want = pigeons+1, want*max(0, holes-pigeons) {
			p, _ := pigeonhole.New(pigeons, holes)
			solutions := puzzletest.Solutions(t, p)
			if len(solutions) != want {
				t.Fatalf("%d pigeons sit in %d holes in %d ways, want %d", pigeons, holes, len(solutions), want)
			}
			if want > 0 && len(puzzletest.Texts(t, p.SVG(solutions[0]))) != 2+2*pigeons {
				t.Errorf("the picture lacks some of %d pigeons", pigeons)
			}
		}
	}
}

func TestEncodingIsTheStandardOne(t *testing.T) {
	p, _ := pigeonhole.New(21, 20)
	problem, err := p.Encode(t.Context(), encode.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if f := problem.CNF; f.NumVars() != 21*20 || f.NumClauses() != 21+20*21*20/2 {
		t.Errorf("%d variables and %d clauses", f.NumVars(), f.NumClauses())
	}
}

func TestVerify(t *testing.T) {
	p, _ := pigeonhole.New(2, 2)
	for _, wrong := range [][]int{{1}, {1, 1}, {0, 1}, {1, 3}} {
		if p.Verify(wrong) == nil {
			t.Errorf("%v passed", wrong)
		}
	}
}

func TestLimits(t *testing.T) {
	if _, err := pigeonhole.New(100_001, 100_000); err == nil {
		t.Error("100000 holes were accepted")
	}
	p, _ := pigeonhole.New(pigeonhole.MaxCount, pigeonhole.MaxCount)
	for _, encodings := range [][]encode.Encoding{nil, {encode.Sequential}} {
		if _, err := p.Encode(t.Context(), encode.Options{Encodings: encodings}); !errors.Is(err, encode.ErrTooLarge) {
			t.Errorf("%v: got %v", encodings, err)
		}
	}
}
