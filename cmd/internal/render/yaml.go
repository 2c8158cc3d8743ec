package render

import (
	"bytes"
	"encoding/json"
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// maxImplicitKey is the longest key that YAML allows without a "?" before it.
const maxImplicitKey = 1024

// YAML writes the record as one document, which starts with "---". It goes by
// way of JSON, so the two formats always hold the same data.
//
// The layout is done here because the library's encoder takes a kilobyte for
// each value, and a model may have millions.
func YAML(w io.Writer, r Record) error {
	data, err := r.MarshalJSON()
	if err != nil {
		return err
	}
	document := bytes.NewBufferString("---")
	if err := writeYAML(document, data, ""); err != nil {
		return err
	}
	_, err = document.WriteTo(w)
	return err
}

// writeYAML writes a JSON value after its key or dash, up to the end of its last
// line. Records nest only as deep as our code builds them.
func writeYAML(out *bytes.Buffer, value []byte, indent string) error {
	switch {
	case value[0] == '"':
		var text string
		err := json.Unmarshal(value, &text)
		out.WriteString(" " + yamlString(text) + "\n")
		return err
	case bytes.ContainsAny(value, `"`) || bytes.HasPrefix(value, []byte("[[")):
		out.WriteByte('\n')
		return writeBlock(out, value, indent)
	}
	// A number, a truth value, a list of those, or an empty collection.
	out.WriteByte(' ')
	out.Write(bytes.ReplaceAll(value, []byte(","), []byte(", ")))
	return out.WriteByte('\n')
}

// writeBlock writes each member of a JSON object or array on a line of its own.
func writeBlock(out *bytes.Buffer, collection []byte, indent string) error {
	members := json.NewDecoder(bytes.NewReader(collection))
	opener, err := members.Token()
	for err == nil && members.More() {
		out.WriteString(indent)
		if opener == json.Delim('[') {
			out.WriteByte('-')
		} else if err := writeKey(out, members, indent); err != nil {
			return err
		}
		var value json.RawMessage
		if err = members.Decode(&value); err == nil {
			err = writeYAML(out, value, indent+"  ")
		}
	}
	return err
}

func writeKey(out *bytes.Buffer, members *json.Decoder, indent string) error {
	token, err := members.Token()
	name, _ := token.(string)
	key := yamlString(name)
	if len(key) >= maxImplicitKey {
		key = "? " + key + "\n" + indent
	}
	out.WriteString(key + ":")
	return err
}

// yamlString quotes text unless it is a word that the library would leave bare.
// So "no" and "12" stay strings. Go's escapes are all YAML's too.
func yamlString(text string) string {
	if first, _ := utf8.DecodeRuneInString(text); unicode.IsLetter(first) {
		if bare, err := yaml.Marshal(text); err == nil && string(bare) == text+"\n" {
			return text
		}
	}
	return strconv.Quote(text)
}
