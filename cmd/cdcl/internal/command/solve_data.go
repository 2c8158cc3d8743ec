package command

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/encode/problem"
	"github.com/cdcl/cdcl/encode/textio"
)

// folder gives a problem the files in a directory and below. No link leads out of
// it, and no output may replace a file that was read.
type folder struct {
	s   *pipeline.Session
	dir string
}

func (f folder) Open(name string) (fs.File, error) {
	if err := f.s.Protect(filepath.Join(f.dir, name)); err != nil {
		return nil, err
	}
	return os.OpenInRoot(f.dir, name)
}

// oneFile gives a problem a file that the user named on the command line, wherever it is.
type oneFile struct {
	s    *pipeline.Session
	path string
}

func (f oneFile) Open(string) (fs.File, error) {
	if err := f.s.Protect(f.path); err != nil {
		return nil, err
	}
	return os.Open(f.path)
}

var (
	nameAndValue = textio.Pattern(`(?s)^\s*([\pL_][\pL\pN\pM_]*)\s*=(.*)$`)
	dataFile     = textio.Pattern(`(?i)^(.+\.(?:csv|tsv|json|xls[xm]?|ods))(#.+)?$`)
)

// readData reads what --data and --set give, in that order.
func readData(s *pipeline.Session, files, settings []string) (data []problem.Data, err error) {
	for _, path := range files {
		d, err := readDataFile(s, path)
		if err != nil {
			return nil, err
		}
		data = append(data, d)
	}
	for _, setting := range settings {
		m := nameAndValue().FindStringSubmatch(setting)
		if m == nil {
			return nil, fmt.Errorf("--set takes NAME=VALUE, such as capacity=8, and not %q", setting)
		}
		data = append(data, item(s, "--set "+m[1], m[1], m[2]))
	}
	return data, nil
}

// readDataFile takes a table as the item that its file is named after, unless
// NAME= comes first. Any other file is a mapping from names to values.
func readDataFile(s *pipeline.Session, path string) (problem.Data, error) {
	if m := nameAndValue().FindStringSubmatch(path); m != nil && dataFile().MatchString(m[2]) {
		return item(s, "--data "+m[1], m[1], m[2]), nil
	}
	asItem := func(file string) problem.Data {
		return item(s, "--data "+path, strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)), path)
	}
	if m := dataFile().FindStringSubmatch(path); m != nil && !strings.EqualFold(filepath.Ext(m[1]), ".json") {
		return asItem(m[1]), nil
	}
	name, text, err := s.ReadText(path, problem.MaxBytes)
	if strings.HasPrefix(strings.TrimSpace(text), "[") && dataFile().MatchString(path) {
		return asItem(path), err
	}
	return problem.Data{Name: name, Text: text, Files: folder{s, filepath.Dir(path)}}, err
}

func item(s *pipeline.Session, flag, name, value string) problem.Data {
	if m := dataFile().FindStringSubmatch(value); m != nil {
		quoted := "'" + strings.ReplaceAll(filepath.Base(m[1])+m[2], "'", "''") + "'"
		return problem.Data{Name: flag, Item: name, Text: quoted, Files: oneFile{s, m[1]}}
	}
	return problem.Data{Name: flag, Item: name, Text: value}
}
