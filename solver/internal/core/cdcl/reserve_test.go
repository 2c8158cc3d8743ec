package cdcl

import (
	"testing"

	"github.com/cdcl/cdcl/solver/internal/shared/sattest"
)

// Enough learnt clauses to outgrow the first reserves, which a reduction then moves.
func TestFreeingMemoryChangesNoSearch(t *testing.T) {
	f := sattest.Random(sattest.Rand(1), 150, 12_000, 6, 7)
	var stats [2]Stats
	for i := range stats {
		s := New(Config{FreeMemory: i == 1})
		s.AddFormula(t.Context(), f, 0)
		first := cap(s.arena.words)
		if s.Solve(t.Context(), nil, 20_000); cap(s.arena.words) == first {
			t.Fatal("the arena never grew")
		}
		stats[i] = s.Stats()
	}
	if stats[0] != stats[1] {
		t.Errorf("%+v became %+v", stats[0], stats[1])
	}
}
