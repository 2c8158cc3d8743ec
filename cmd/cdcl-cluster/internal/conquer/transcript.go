package conquer

import (
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// pieceSize bounds the proof that a worker or the coordinator holds in memory.
const pieceSize = 1 << 20

// newName names an object so that a second worker on a cube overwrites nothing.
func newName() string { return rand.Text() }

func pieceName(transcript string, index int) string { return fmt.Sprint(transcript, ".", index) }

func parsePieceName(name string) (transcript string, index int, ok bool) {
	transcript, number, _ := strings.Cut(name, ".")
	index, err := strconv.Atoi(number)
	return transcript, index, err == nil && index >= 0
}

// transcript is a [proof.Sink] that stores all that one solver derives, in
// numbered pieces. A refuted cube's result names the piece that ends with its
// refutation. Each step is a list of the IDs that it deletes; if that is empty,
// a lemma's literals and its hints follow.
type transcript struct {
	name      string
	keepHints bool
	store     storeFunc
	data      []byte
	pieces    int
	lastID    proof.ID
	lastVar   cnf.Var
	err       error
}

func newTranscript(f *cnf.Formula, keepHints bool, store storeFunc) *transcript {
	return &transcript{name: newName(), keepHints: keepHints, store: store, lastID: proof.ID(f.NumClauses()), lastVar: cnf.Var(f.NumVars())}
}

// cut stores the steps since the last cut as a piece, and returns its name.
func (t *transcript) cut() (string, error) {
	name := pieceName(t.name, t.pieces)
	if t.err == nil {
		t.err = t.store(name, t.data)
	}
	t.data, t.pieces = t.data[:0], t.pieces+1
	return name, t.err
}

func (t *transcript) Add(clause []cnf.Lit, hints []proof.ID) proof.ID {
	if len(t.data) >= pieceSize {
		_, _ = t.cut() // Err reports a failure
	}
	if !t.keepHints {
		hints = nil
	}
	t.data = appendList(appendList(appendList[proof.ID](t.data), clause...), hints...)
	t.lastID++
	return t.lastID
}

func (t *transcript) Delete(id proof.ID, _ []cnf.Lit) { t.data = appendList(t.data, id) }

func (t *transcript) NewVar() cnf.Var {
	t.lastVar++
	return t.lastVar
}

// NeedsHints is true even if they are not kept, because only then does an
// engine give the IDs that tell the formula's clauses from its own lemmas.
func (t *transcript) NeedsHints() bool { return true }

func (t *transcript) Err() error { return t.err }
