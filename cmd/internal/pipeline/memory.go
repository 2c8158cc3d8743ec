package pipeline

import (
	"os"
	"runtime/debug"
)

// collectEarly lowers the peak memory of one long search. Its heap is a few
// large arrays without pointers, so a collection costs next to nothing, while
// Go's default would let the heap double between two. GOGC still has the last word.
func collectEarly() {
	const percent = 5
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
