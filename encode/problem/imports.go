package problem

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/problem/internal/sheet"
	"github.com/cdcl/cdcl/encode/textio"
)

// fileName matches a value that names a file and, after "#", a sheet of a workbook.
var fileName = textio.Pattern(`(?i)^([^'"\n][^\n]*(\.csv|\.tsv|\.json|\.xlsx|\.xlsm|\.xls|\.ods))(?:#(.+))?$`)

// readFile returns the data in the file that a scalar names, or nil if it names none.
func (r *reader) readFile(n *yaml.Node) value {
	match := fileName().FindStringSubmatch(n.Value)
	if n.Kind != yaml.ScalarNode || match == nil {
		return nil
	}
	name, kind, page := path.Clean(strings.ReplaceAll(match[1], `\`, "/")), strings.ToLower(match[2]), match[3]
	switch {
	case kind == ".xls" || kind == ".ods":
		panic(r.fault(n, "%s files cannot be read: save the sheet as xlsx or CSV", kind))
	case page != "" && !strings.HasPrefix(kind, ".xls"):
		panic(r.fault(n, "only an xlsx file has sheets"))
	case !fs.ValidPath(name) || strings.Contains(name, ":"):
		panic(r.fault(n, "a problem reads files only from its own folder and below: move %s there, or give it with --data", path.Base(name)))
	case r.files == nil:
		panic(r.fault(n, "cannot read %s: the program that reads this problem gives it no files", name))
	}
	content, err := readAtMost(r.files, name, MaxBytes)
	if err != nil {
		panic(r.fault(n, "cannot read %s: %v", name, err))
	}
	warn := func(e *textio.Error) { r.warn(failure{e}) }
	if strings.HasPrefix(kind, ".xls") {
		return r.fromSheet(must(sheet.ReadWorkbook(r.ctx, name, content, page, warn)))
	}
	file := must(textio.NewReader(r.ctx, name, bytes.NewReader(content)))
	text := must(file.ReadAll(MaxBytes))
	if file.Legacy() {
		warn(&textio.Error{File: name, Cause: "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8"})
	}
	if kind == ".json" {
		return r.fromJSON(name, text)
	}
	return r.fromSheet(must(sheet.ReadText(r.ctx, name, text, warn)))
}

func readAtMost(files fs.FS, name string, limit int64) ([]byte, error) {
	file, err := files.Open(name)
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		err = bad.Err
	}
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read, so nothing can be lost
	content, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(content)) > limit {
		return nil, fmt.Errorf("it is longer than the limit of %d MiB", limit>>20)
	}
	return content, err
}

// fromSheet returns a sheet without headings as a list of rows, and any other as a table of records.
func (r *reader) fromSheet(s *sheet.Sheet) value {
	read := func(c sheet.Cell) value {
		fault := func(format string, args ...any) failure { return failure{s.Errorf(c, format, args...)} }
		if c.Text == "" {
			return missing{s.Place(c)}
		}
		v := r.learn(r.constant(c.Text, fault))
		if s, _ := v.(symbol); s.hasParts() {
			for _, part := range s.parts() {
				r.learn(symbol(part))
			}
		}
		return v
	}
	rows := make([][]value, len(s.Rows))
	for i, row := range s.Rows {
		for _, c := range row {
			rows[i] = append(rows[i], read(c))
		}
	}
	if s.Header == nil {
		return matrix(rows)
	}
	fields := &list{positions: map[value]int{}}
	for i, c := range s.Header {
		field := read(c)
		switch {
		case c.Text == "" && i > 0:
			check(s.Errorf(c, "this column has no heading"))
		case c.Text == "":
			field = symbol("")
		case fields.find(field) >= 0:
			check(s.Errorf(c, "the heading %s comes twice", c.Text))
		}
		fields.add(field)
	}
	return records(fields, rows)
}

// matrix returns a list of rows, or the one row or column that there is. Rows
// that start with names of their own are a table by those.
func matrix(rows [][]value) value {
	named := &table{keys: &list{}}
	for _, row := range rows {
		if rest := row[1:]; isSymbol(row[0]) && len(rest) == 1 {
			named.keys.items, named.entries = append(named.keys.items, row[0]), append(named.entries, rest[0])
		} else if isSymbol(row[0]) {
			named.keys.items, named.entries = append(named.keys.items, row[0]), append(named.entries, &list{items: rest})
		}
	}
	if len(named.entries) == len(rows) && named.keys.index() == nil {
		return named
	}
	if len(rows) == 1 {
		return &list{items: rows[0]}
	}
	l := &list{items: make([]value, len(rows))}
	for i, row := range rows {
		if l.items[i] = row[0]; len(row) > 1 {
			l.items[i] = &list{items: row}
		}
	}
	return l
}

// records returns a table with a record for each row. If the first field tells
// the rows apart, it is their key. Otherwise they are numbered from 1.
func records(fields *list, rows [][]value) *table {
	t := &table{keys: &list{items: []value{}}}
	for _, row := range rows {
		t.keys.items = append(t.keys.items, row[0])
	}
	keyed := isConstant(t.keys) && t.keys.arity() == 0 && t.keys.index() == nil
	others := &list{items: fields.items[1:]}
	if others.index(); !keyed {
		t.keys = rangeOf(1, int64(len(rows)))
	}
	for _, row := range rows {
		record := &table{keys: fields, entries: row}
		if keyed {
			record = &table{keys: others, entries: row[1:], heading: fields.items[0], name: row[0]}
		}
		t.entries = append(t.entries, record)
	}
	return t
}
