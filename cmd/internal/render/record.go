// Package render writes tables for people, and JSON and YAML for programs.
package render

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strconv"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
)

// Record is a JSON object or a YAML mapping that keeps its keys in order. A
// value is another Record, or anything that encoding/json takes.
type Record []encode.Value

// Set gives a key a value, in the key's old place if it had one.
func (r *Record) Set(key string, value any) {
	if i := slices.IndexFunc(*r, func(v encode.Value) bool { return v.Name == key }); i >= 0 {
		(*r)[i].Value = value
		return
	}
	*r = append(*r, encode.Value{Name: key, Value: value})
}

// Delete removes a key.
func (r *Record) Delete(key string) {
	*r = slices.DeleteFunc(*r, func(v encode.Value) bool { return v.Name == key })
}

// MarshalJSON implements [json.Marshaler].
func (r Record) MarshalJSON() ([]byte, error) { return appendJSON(nil, r) }

// JSON writes the record on one line.
func JSON(w io.Writer, r Record) error {
	line, err := appendJSON(make([]byte, 0, 512), r)
	if err == nil {
		_, err = w.Write(append(line, '\n'))
	}
	return err
}

// appendJSON spares reflection for the types that come by the million.
func appendJSON(b []byte, value any) (_ []byte, err error) {
	switch value := value.(type) {
	case bool:
		return strconv.AppendBool(b, value), nil
	case int64:
		return strconv.AppendInt(b, value, 10), nil
	case string:
		if isPlain(value) {
			return append(append(append(b, '"'), value...), '"'), nil
		}
	case []cnf.Lit:
		return appendInts(b, value), nil
	case Record:
		b = append(b, '{')
		for i, field := range value {
			if i > 0 {
				b = append(b, ',')
			}
			if b, err = appendJSON(b, field.Name); err != nil {
				return nil, err
			}
			if b, err = appendJSON(append(b, ':'), field.Value); err != nil {
				return nil, err
			}
		}
		return append(b, '}'), nil
	}
	buffer := bytes.NewBuffer(b)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	err = encoder.Encode(value)
	return bytes.TrimSuffix(buffer.Bytes(), []byte("\n")), err
}

func isPlain(s string) bool {
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			return false
		}
	}
	return true
}

func appendInts(b []byte, lits []cnf.Lit) []byte {
	b = append(b, '[')
	for i, l := range lits {
		if i > 0 {
			b = append(b, ',')
		}
		b = strconv.AppendInt(b, int64(l), 10)
	}
	return append(b, ']')
}
