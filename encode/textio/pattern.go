package textio

import (
	"regexp"
	"sync"
)

// Pattern is [regexp.MustCompile] on first use. The readers have over a hundred
// expressions, and compiling them all would take a third of a short run.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
