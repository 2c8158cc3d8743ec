package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/dimacs"
	"github.com/cdcl/cdcl/encode/textio"
)

// MaxTableBytes limits a list of instances or a table of verdicts.
const MaxTableBytes = 64 << 20

// Instance is a file to be solved.
type Instance struct {
	Name, Path string
	// Expected is "" if the verdict is not known.
	Expected Verdict
}

// uncompressed returns a path without the ending that names a compression.
func uncompressed(path string) string {
	if ext := filepath.Ext(path); slices.Contains([]string{".gz", ".bz2", ".xz", ".lzma", ".zst"}, strings.ToLower(ext)) {
		return strings.TrimSuffix(path, ext)
	}
	return path
}

func hasInstanceName(path string) bool {
	return slices.Contains([]string{".cnf", ".icnf", ".dimacs"}, strings.ToLower(filepath.Ext(uncompressed(path))))
}

// Find returns the instances that path stands for: those in a folder and below
// it, those that a list names, or the file itself.
func Find(ctx context.Context, path string) (instances []Instance, err error) {
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		instances, err = walk(path)
	} else if statErr == nil && (hasInstanceName(path) || startsLikeCNF(ctx, path)) {
		instances = []Instance{{Name: path, Path: path}}
	} else {
		instances, err = readList(ctx, path)
	}
	if err == nil && len(instances) == 0 {
		err = &textio.Error{File: path, Cause: "holds no instances, which are .cnf, .icnf or .dimacs files, compressed or not; unpack archives first"}
	}
	return instances, err
}

func walk(folder string) ([]Instance, error) {
	var instances []Instance
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && hasInstanceName(name) && !strings.HasPrefix(entry.Name(), ".") {
			instances = append(instances, Instance{Name: name, Path: filepath.Join(folder, name)})
		}
		return err
	})
	return instances, err
}

func startsLikeCNF(ctx context.Context, path string) bool {
	file, err := textio.Open(ctx, path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 256))
	words := strings.Fields(string(head))
	return len(words) > 0 && (words[0] == "c" || words[0] == "p")
}

// readList reads one path on each line, relative to the list. A table of verdicts is a list too.
func readList(ctx context.Context, path string) ([]Instance, error) {
	name, rows, err := readTable(ctx, path)
	var instances []Instance
	for _, row := range rows {
		instance := Instance{Name: row.path, Path: beside(path, row.path)}
		if _, err := os.Stat(instance.Path); err != nil {
			if _, fromHere := os.Stat(row.path); fromHere != nil {
				return nil, textio.Errorf(name, row.line, 1, "this list of instances names %q, which is not there", row.path)
			}
			instance.Path = row.path
		}
		instances = append(instances, instance)
	}
	return instances, err
}

// beside returns path as seen from the folder of a table.
func beside(table, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(table), path)
}

// plain returns the file to give to solvers, which it writes to scratch unless
// the instance will do. No run pays for decompression, and peers, most of which
// refuse trailers and miscounting headers, get strict DIMACS.
func (in Instance) plain(ctx context.Context, scratch string, strict bool) (path string, err error) {
	file, err := textio.Open(ctx, in.Path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	if !strict && !file.Compressed() {
		return filepath.Abs(in.Path) // so that its name cannot be taken for a flag
	}
	write := func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	}
	if strict {
		instance, err := dimacs.Read(file, dimacs.Options{})
		if err != nil {
			return "", err
		}
		if len(instance.Queries) > 0 {
			return in.plain(ctx, scratch, false)
		}
		write = func(w io.Writer) error { return dimacs.Write(ctx, w, instance.CNF, nil) }
	}
	out, err := os.Create(scratch)
	if err != nil {
		return "", fmt.Errorf("cannot make a plain copy: %w", err)
	}
	return scratch, errors.Join(write(out), out.Close())
}
