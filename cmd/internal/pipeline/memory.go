package pipeline

import (
	"os"
	"runtime/debug"
)

// collectEarly lowers the peak memory of one long search, since Go's default lets
// the heap double between two collections. GOGC still has the last word.
func (t *task) collectEarly() {
	// A CNF's search has a few large arrays without pointers, so a collection costs
	// next to nothing. A model's has many, and makes garbage as it goes.
	const forCNF, forLargeModel, largeModel = 5, 40, 20_000
	switch _, constraints := size(t.Problem); {
	case os.Getenv("GOGC") != "":
	case t.Problem.Model != nil && constraints > largeModel:
		debug.SetGCPercent(forLargeModel)
	case t.Problem.Model == nil && t.s.spec.Dialect == Competition && t.s.Flags.Question() == "":
		debug.SetGCPercent(forCNF)
		t.opts.FreeMemory = true
	}
}

// collectLate suits a batch, which keeps little and makes garbage all the time.
func collectLate() {
	const forBatch = 200
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(forBatch)
	}
}
