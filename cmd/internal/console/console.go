// Package console owns the terminal: messages and the progress line on standard
// error, and answers on standard output, none of which may garble another.
package console

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"github.com/cdcl/cdcl/encode/textio"
)

// Console is standard error. Set its fields before the first message; after
// that it is safe for concurrent use.
type Console struct {
	// Quiet leaves only errors. Verbose adds what [Console.Log] is told.
	Quiet, Verbose bool
	// Prefix starts every line but an error's, such as "c " around DIMACS.
	Prefix string

	program string
	stderr  *os.File
	mu      sync.Mutex
	showing bool // the progress line is on the screen
}

// New returns the console of the named program.
func New(program string) *Console { return &Console{program: program, stderr: os.Stderr} }

// Interactive reports whether a person is watching standard error.
func (c *Console) Interactive() bool { return isTerminal(c.stderr) }

func isTerminal(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// Write writes to standard error as it is, even when quiet.
func (c *Console) Write(p []byte) (int, error) { return c.writeTo(c.stderr, p) }

func (c *Console) writeTo(w io.Writer, p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clearProgress()
	return w.Write(p)
}

// Note tells the user something, unless quiet.
func (c *Console) Note(format string, args ...any) {
	if c.Quiet {
		return
	}
	text := strings.TrimSuffix(fmt.Sprintf(format, args...), "\n")
	fmt.Fprintln(c, c.Prefix+strings.ReplaceAll(text, "\n", "\n"+c.Prefix))
}

// Log tells the user something, if verbose.
func (c *Console) Log(format string, args ...any) {
	if c.Verbose {
		c.Note(format, args...)
	}
}

// Warn reports a fault that the program got past, unless quiet.
func (c *Console) Warn(err error) {
	label := PaletteFor(c.stderr).Yellow("warning:")
	if place, ok := errors.AsType[*textio.Error](err); ok && place.Error() == err.Error() {
		labelled := *place
		labelled.Cause = label + " " + place.Cause
		c.Note("%s", labelled.Error()+excerpt(place))
	} else {
		c.Note("%s %v", label, err)
	}
}

// Error reports a failure. One in a file starts with its place, as editors expect.
func (c *Console) Error(err error) {
	red := PaletteFor(c.stderr).Red
	if place, ok := errors.AsType[*textio.Error](err); ok {
		fmt.Fprintln(c, red(err.Error())+excerpt(place))
	} else {
		fmt.Fprintln(c, red(c.program+":"), err)
	}
}

func excerpt(place *textio.Error) string {
	if text := place.Excerpt(); text != "" {
		return strings.ReplaceAll("\n"+text, "\n", "\n  ")
	}
	return ""
}
