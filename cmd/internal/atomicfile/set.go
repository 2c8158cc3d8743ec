package atomicfile

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"
)

// Set is the outputs of one run, and the inputs that they must not replace.
// The zero value is ready, and it is safe for concurrent use.
type Set struct {
	mu     sync.Mutex
	inputs []fs.FileInfo
	files  []*File
}

// Protect marks path, or standard input for "-", as an input. It is an error
// for an output, made before or after, to be the same file.
func (s *Set) Protect(path string) error {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err != nil || !info.Mode().IsRegular() {
		return nil // nothing there to lose; the reader will say what is wrong
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inputs = append(s.inputs, info)
	for _, f := range s.files {
		if err := f.spares(info); err != nil {
			return err
		}
	}
	return nil
}

func (f *File) spares(input fs.FileInfo) error {
	if f.previous != nil && os.SameFile(input, f.previous) {
		return fmt.Errorf("cannot write %s: it is also an input, which would be lost", f.path)
	}
	return nil
}

// Create starts an output file. It fails at once if path cannot be written, so
// call it before the long work.
func (s *Set) Create(path string) (*File, error) {
	f, err := create(path)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.admit(f); err != nil {
		f.Abort()
		return nil, err
	}
	s.files = append(s.files, f)
	return f, nil
}

func (s *Set) admit(f *File) error {
	for _, input := range s.inputs {
		if err := f.spares(input); err != nil {
			return err
		}
	}
	if f.target != "" && slices.ContainsFunc(s.files, func(other *File) bool { return other.target == f.target }) {
		return fmt.Errorf("cannot write %s: it is named for two outputs", f.path)
	}
	return nil
}

// Pending returns the files that are neither committed nor aborted.
func (s *Set) Pending() []*File {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(s.files), func(f *File) bool { return f.settled.Load() })
}

// Discard drops the pending file that was created with path.
func (s *Set) Discard(path string) {
	for _, f := range s.Pending() {
		if f.path == path {
			f.Abort()
		}
	}
}

// Abort drops every pending file.
func (s *Set) Abort() {
	for _, f := range s.Pending() {
		f.Abort()
	}
}
