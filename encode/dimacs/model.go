package dimacs

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/textio"
)

// ReadModel reads the literals that a solver's answer makes true: the SAT
// Competition's "s" and "v" lines, MiniSat's result file, bare numbers, or a
// JSON object with a "model" array. They need not cover every variable, and
// whether they contradict each other is for the caller to check.
func ReadModel(file *textio.File) ([]cnf.Lit, error) {
	r := modelReader{scanner: newScanner(file)}
	if err := r.failure(r.read()); err != nil {
		return nil, err
	}
	return r.lits, nil
}

type modelReader struct {
	scanner
	lits            []cnf.Lit
	started, closed bool
}

func (r *modelReader) read() error {
	if bytes.HasPrefix(r.next(), []byte("{")) {
		return r.readJSON()
	}
	for word := r.next(); len(word) > 0; word = r.next() {
		if err := r.readItem(word); err != nil {
			return err
		}
	}
	if !r.started {
		return r.errorAt(place{1, 1}, `there is no model: expected literals, as in "v 1 -2 0"`)
	}
	return nil
}

func (r *modelReader) readItem(word []byte) error {
	switch text := strings.ToUpper(string(word)); text {
	case "S", "V", "SAT", "SATISFIABLE":
		r.take(word)
		return nil
	case "UNSAT", "UNSATISFIABLE", "UNKNOWN", "INDET", "INDETERMINATE":
		return r.errorAt(r.place(), "the answer is %s, so it holds no model", text)
	}
	at := r.place()
	l, err := r.literal(word)
	switch {
	case err != nil:
		return err
	case r.closed:
		return r.errorAt(at, "the model has already ended in 0; give one model at a time")
	case l == 0:
		r.closed = true
	default:
		r.lits, r.closed = r.plainLiterals(append(r.lits, l))
	}
	r.started = true
	return nil
}

func (r *modelReader) readJSON() error {
	var answer struct{ Model []cnf.Lit }
	decoder := json.NewDecoder(io.MultiReader(bytes.NewReader(r.window[r.pos:]), r.file))
	switch err := decoder.Decode(&answer); {
	case err != nil:
		return r.errorAt(r.place(), `expected a JSON object whose "model" is an array of literals: %v`, err)
	case answer.Model == nil:
		return r.errorAt(r.place(), `the JSON object has no "model"`)
	case decoder.More():
		return r.errorAt(r.place(), "more follows this JSON object; give one model at a time")
	}
	for _, l := range answer.Model {
		if !l.Valid() {
			return r.errorAt(r.place(), `%d in "model" is not a literal`, l)
		}
	}
	r.lits = answer.Model
	return nil
}
