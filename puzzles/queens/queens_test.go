package queens_test

import (
	"strings"
	"testing"

	"github.com/cdcl/cdcl/puzzles/internal/puzzletest"
	"github.com/cdcl/cdcl/puzzles/queens"
)

func TestKnownCounts(t *testing.T) {
	for i, want := range []int{1, 0, 0, 2, 10, 4, 40, 92, 352} {
		p, _ := queens.New(i + 1)
		if got := len(puzzletest.Solutions(t, p)); got != want {
			t.Errorf("%d queens have %d solutions, want %d", i+1, got, want)
		}
	}
}

func TestVerify(t *testing.T) {
	p, _ := queens.New(4)
	for _, wrong := range [][]int{{2, 4, 1}, {2, 4, 1, 0}, {2, 4, 1, 1}, {1, 3, 2, 4}, {4, 2, 3, 1}} {
		if p.Verify(wrong) == nil {
			t.Errorf("%v passed", wrong)
		}
	}
}

func TestDrawing(t *testing.T) {
	p, _ := queens.New(4)
	solution := puzzletest.Solutions(t, p)[0]
	picture := p.SVG(solution)
	if puzzletest.Texts(t, picture); strings.Count(picture, "<path transform") != 4 || strings.Count(p.Text(solution), "Q") != 4 {
		t.Errorf("drawn as\n%s%s", p.Text(solution), picture)
	}
}

func TestLimits(t *testing.T) {
	for _, n := range []int{-1, 0, queens.MaxSide + 1} {
		if _, err := queens.New(n); err == nil {
			t.Errorf("%d queens were accepted", n)
		}
	}
}
