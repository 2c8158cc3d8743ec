package render

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// YAML writes the record as one document, which starts with "---". It goes by
// way of JSON, so the two formats always hold the same data.
func YAML(w io.Writer, r Record) error {
	data, err := r.MarshalJSON()
	if err != nil {
		return err
	}
	tokens := json.NewDecoder(bytes.NewReader(data))
	tokens.UseNumber()
	node, err := readNode(tokens)
	if err != nil {
		return err
	}
	document := bytes.NewBufferString("---\n")
	encoder := yaml.NewEncoder(document)
	encoder.SetIndent(2)
	if err := encoder.Encode(node); err != nil {
		return err
	}
	if err := encoder.Close(); err != nil {
		return err
	}
	_, err = document.WriteTo(w)
	return err
}

// readNode converts the next JSON value. Records nest only as deep as our code builds them.
func readNode(tokens *json.Decoder) (*yaml.Node, error) {
	token, err := tokens.Token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case json.Delim:
		return readCollection(tokens, token)
	case json.Number:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: token.String()}, nil
	}
	// Encode quotes the strings that a reader would take for something else, such as "no".
	node := new(yaml.Node)
	if err := node.Encode(token); err != nil {
		return nil, err
	}
	if strings.Contains(node.Value, "\n") {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node, nil
}

func readCollection(tokens *json.Decoder, opener json.Delim) (*yaml.Node, error) {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for tokens.More() {
		child, err := readNode(tokens)
		if err != nil {
			return nil, err
		}
		node.Content = append(node.Content, child)
	}
	if opener == '[' {
		node.Kind = yaml.SequenceNode
		isNoNumber := func(n *yaml.Node) bool { return n.Kind != yaml.ScalarNode || n.Tag != "" }
		if !slices.ContainsFunc(node.Content, isNoNumber) {
			node.Style = yaml.FlowStyle
		}
	}
	_, err := tokens.Token() // the closer
	return node, err
}
