// Package problem reads problems that are stated in YAML, in their author's own
// words, and encodes them as CNF. docs/language.md describes the language.
//
// Reading resolves every name. One evaluator then serves twice: over unknown
// variables it yields constraints for the builder, and over a solution's values
// it yields plain true or false, which checks the solution without the CNF.
package problem

import (
	"context"
	"fmt"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/textio"
)

// MaxBytes is the longest problem file.
const MaxBytes = 64 << 20

// The other limits. Aliases count as what they stand for.
const (
	maxEntries   = 3_000_000  // keys and list items, and also the parts of all expressions
	maxNesting   = 1000       // of YAML, of an expression, of loops, and of definitions
	maxMembers   = 1_000_000  // of a set that is gone through
	maxVariables = 1_000_000  // counting each element of an indexed one
	maxSteps     = 30_000_000 // of evaluation, with all loops unrolled
)

// File is a problem file that has been read. It is safe for concurrent use.
type File struct {
	source
	title       string
	variables   []*variable
	cells       int // the variables' elements, all told
	constraints []*constraint
	objective   *expr
	maximize    bool

	// holders has an entry for each symbol: the declared lists that hold it, longest first.
	holders map[symbol][]*list
}

// variable is one declaration. Its elements are the cells from first on, with
// the last axis running fastest.
type variable struct {
	name      string
	node      *yaml.Node
	axes      []*list
	axisNames []string
	domain    *list // nil for a Boolean
	first     int
	size      int
}

// constraint is one entry of "constraints" or "soft".
type constraint struct {
	name   string
	node   *yaml.Node
	loops  []loop
	holds  *expr
	weight *expr // nil unless it is soft
}

// Parse reads the text of a problem file, which errors call by the given name.
// The error is a [*textio.Error], or the context's.
func Parse(ctx context.Context, name, text string) (_ *File, err error) {
	defer catch(&err)
	checkSize(name, text)
	f := &File{source: newSource(name, text), holders: map[symbol][]*list{}}
	r := &reader{File: f, ctx: ctx, definitions: map[string]*definition{}}
	r.constants = &evaluator{File: f, ctx: ctx, steps: maxSteps}
	r.read(f.load(ctx))
	return f, nil
}

// Title returns the file's title, or "".
func (f *File) Title() string { return f.title }

// failure carries an error up through the recursive reader and evaluator. It
// never leaves this package: each entry point defers catch.
type failure struct{ err error }

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case failure:
		*err = r.err
	default:
		panic(r)
	}
}

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// faultAt returns what to panic with for a fault at a byte of the file.
func (s source) faultAt(offset int, format string, args ...any) failure {
	return failure{textio.ErrorAt(s.name, s.text, offset, "%s", fmt.Sprintf(format, args...))}
}

// fault returns what to panic with for a fault at a YAML node.
func (s source) fault(n *yaml.Node, format string, args ...any) failure {
	return s.faultAt(s.offset(n), format, args...)
}
