// Package atomicfile writes output files whole or not at all, and never over an input.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"
)

// File is an unbuffered output that takes its path only when it is committed.
// Until then it is a hidden file in the same folder. Devices and pipes, which
// cannot be replaced, are written directly.
type File struct {
	path     string      // as the user gave it
	target   string      // absolute, with links followed; "" for a device or pipe
	previous fs.FileInfo // what is at target now, or nil
	file     *os.File
	size     int64
	settled  atomic.Bool
}

func create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.open(); err != nil {
		return nil, f.explain(err)
	}
	return f, nil
}

func (f *File) open() (err error) {
	f.previous, err = os.Stat(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return f.openDraft()
	case err != nil:
		return err
	case f.previous.IsDir():
		return errors.New("it is a folder")
	}
	// /dev/stdout may lead to a plain file, which the shell has open.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, f.previous) {
			f.file = stream
			return nil
		}
	}
	// For a plain file, this only asks whether we may write to it.
	if f.file, err = os.OpenFile(f.path, os.O_WRONLY, 0); err != nil || !f.previous.Mode().IsRegular() {
		return err
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	return f.openDraft()
}

func (f *File) openDraft() error {
	target, err := resolve(f.path)
	if err != nil {
		return err
	}
	draft := filepath.Join(filepath.Dir(target), ".cdcl-"+rand.Text()[:10]+".tmp")
	if f.file, err = os.OpenFile(draft, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	f.target = target
	if f.previous != nil {
		_ = f.file.Chmod(f.previous.Mode().Perm()) // some file systems have no modes
	}
	return nil
}

// resolve follows links, so that a link stays a link and two names for one place compare equal.
func resolve(path string) (string, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return filepath.Abs(target)
	}
	folder, err := filepath.EvalSymlinks(filepath.Dir(path))
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
	} else if err != nil {
		return "", err
	}
	return filepath.Abs(filepath.Join(folder, filepath.Base(path)))
}

// Path returns the path that the file was created with.
func (f *File) Path() string { return f.path }

// Replaces reports whether committing would replace an earlier file.
func (f *File) Replaces() bool { return f.target != "" && f.previous != nil }

// Size returns how many bytes have been written.
func (f *File) Size() int64 { return f.size }

// Write implements [io.Writer].
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	f.size += int64(n)
	return n, f.explain(err)
}

// Commit puts the file in place. It does nothing after a Commit or an Abort.
func (f *File) Commit() error { return f.commitAs(f.target) }

// CommitBeside keeps the earlier file, and commits this one under a free name
// next to it, which it returns.
func (f *File) CommitBeside() (string, error) {
	path := f.path + ".partial"
	for n := 2; exists(path); n++ {
		path = fmt.Sprintf("%s.partial%d", f.path, n)
	}
	return path, f.commitAs(path)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (f *File) commitAs(path string) error {
	if f.settled.Swap(true) {
		return nil
	}
	err := f.close()
	if f.target == "" {
		return f.explain(err)
	}
	if err == nil {
		err = os.Rename(f.file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.file.Name())
	}
	return f.explain(err)
}

// Abort drops what was written. It does nothing after a Commit or an Abort,
// and may be called while another goroutine writes.
func (f *File) Abort() {
	if f.settled.Swap(true) {
		return
	}
	_ = f.close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

func (f *File) close() error {
	if f.file == os.Stdout || f.file == os.Stderr {
		return nil
	}
	return f.file.Close()
}

// explain words err with the user's path in place of the draft's.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}
