package page

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
	"go.yaml.in/yaml/v3"
)

const (
	// maxFrontMatter is the limit in bytes on front matter, and on each of its
	// values once aliases are expanded.
	maxFrontMatter = 256 << 10

	maxFrontMatterDepth = 64
)

var errFrontMatterLimit = errors.New("it is past the limit of 256 KiB or 64 levels")

// takeFrontMatter moves the YAML or TOML that starts text into p, and returns the rest.
func (p *Page) takeFrontMatter(text []byte) (body []byte, err error) {
	fence, matter, body := cutFrontMatter(text)
	var fields []Field
	switch {
	case fence == "" || !startsWithKey(matter):
		return text, nil // a rule, not a fence
	case len(matter) > maxFrontMatter:
		err = errFrontMatterLimit
	case fence == "+++":
		fields, err = tomlFields(matter)
	default:
		fields, err = yamlFields(matter)
	}
	if errors.Is(err, errFrontMatterLimit) {
		return nil, fmt.Errorf("front matter: %w", err)
	}
	if err != nil {
		p.Warning = fmt.Sprintf("the front matter was indexed as text, not as fields: %v", err)
		p.addText("front_matter", string(matter))
	}
	p.addFrontMatter(fields)
	return body, nil
}

// cutFrontMatter returns the lines between two fences, with a line end in place
// of the first so that a parser's line numbers are the file's.
func cutFrontMatter(text []byte) (fence string, matter, body []byte) {
	start, at := 0, 0
	for line := range bytes.Lines(text) {
		trimmed := bytes.TrimRight(line, " \t\n")
		switch {
		case fence == "" && len(trimmed) == 0:
		case fence == "" && (string(trimmed) == "---" || string(trimmed) == "+++"):
			fence, start = string(trimmed), at+len(line)-1
		case fence == "":
			return "", nil, text
		case string(trimmed) == fence || fence == "---" && string(trimmed) == "...":
			return fence, text[start:at], text[at+len(line):]
		}
		at += len(line)
	}
	return "", nil, text
}

// startsWithKey reports whether the first line of matter that is no comment
// could be "key: value", "key = value" or "[table]".
func startsWithKey(matter []byte) bool {
	for line := range bytes.Lines(matter) {
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' {
			end := bytes.IndexAny(line, ":=")
			return line[0] == '[' || line[0] == '{' || end > 0 && bytes.Count(line[:end], []byte(" ")) < 3
		}
	}
	return len(bytes.TrimSpace(matter)) == 0
}

func (p *Page) addFrontMatter(fields []Field) {
	room := 4 * maxRepeated // for the fields that every section repeats
	for _, f := range fields {
		switch name := strings.ToLower(f.Name); {
		case name == "title" && p.Title == "":
			if json.Unmarshal(f.Value, &p.Title) != nil {
				p.Title = string(f.Value)
			}
			p.Title = oneLine(p.Title)
			continue
		case name == "noindex" && string(f.Value) == "true":
			p.Omit = "marked noindex"
		case name == "id", f.Name == "title", f.Name == "heading", f.Name == "headings", f.Name == "text", f.Name == "url":
			f.Name = "front_" + f.Name
		case name == "description", name == "summary", name == "excerpt", name == "abstract":
		case len(f.Value) <= maxRepeated && len(f.Name)+len(f.Value) <= room:
			f.Shared = true
			room -= len(f.Name) + len(f.Value)
		}
		p.Fields = append(p.Fields, f)
	}
}

func yamlFields(matter []byte) ([]Field, error) {
	var doc yaml.Node
	if err := yaml.Unmarshal(matter, &doc); err != nil || len(doc.Content) == 0 {
		return nil, err
	}
	root := doc.Content[0]
	if root.Kind != yaml.MappingNode {
		return nil, errors.New("it is not a list of keys and values")
	}
	var fields []Field
	var values []byte // all of them, so that the limit counts them together
	for i := 0; i+1 < len(root.Content); i += 2 {
		start := len(values)
		var err error
		if values, err = appendYAML(values, root.Content[i+1], 0); err != nil {
			return nil, err
		}
		fields = append(fields, Field{Name: root.Content[i].Value, Value: values[start:]})
	}
	return fields, nil
}

// appendYAML appends n as JSON. Keys keep their order, and dates and numbers
// such as 007 their spelling.
func appendYAML(dst []byte, n *yaml.Node, depth int) (_ []byte, err error) {
	if len(dst) > 2*maxFrontMatter || depth > maxFrontMatterDepth {
		return nil, errFrontMatterLimit
	}
	brackets, step := "[]", 1
	switch n.Kind {
	case yaml.AliasNode:
		return appendYAML(dst, n.Alias, depth+1)
	case yaml.ScalarNode:
		return appendYAMLScalar(dst, n), nil
	case yaml.MappingNode:
		brackets, step = "{}", 2
	}
	dst = append(dst, brackets[0])
	for i := 0; i+step <= len(n.Content); i += step {
		if i > 0 {
			dst = append(dst, ',')
		}
		if n.Kind == yaml.MappingNode {
			dst = append(appendString(dst, n.Content[i].Value), ':')
		}
		if dst, err = appendYAML(dst, n.Content[i+step-1], depth+1); err != nil {
			return nil, err
		}
	}
	return append(dst, brackets[1]), nil
}

func appendYAMLScalar(dst []byte, n *yaml.Node) []byte {
	switch value := strings.ToLower(n.Value); n.ShortTag() {
	case "!!null":
		return append(dst, "null"...)
	case "!!bool", "!!int", "!!float":
		if json.Valid([]byte(value)) {
			return append(dst, value...)
		}
	}
	return appendString(dst, n.Value)
}

func tomlFields(matter []byte) ([]Field, error) {
	var table map[string]any
	meta, err := toml.Decode(string(matter), &table)
	if err != nil {
		return nil, err
	}
	var fields []Field
	for _, key := range meta.Keys() {
		value, ok := table[key[0]]
		if !ok {
			continue
		}
		delete(table, key[0])
		if t, ok := value.(time.Time); ok && t.Location().String() == "date-local" {
			value = t.Format(time.DateOnly)
		}
		encoded, err := json.Marshal(value)
		if err != nil {
			return nil, err
		}
		fields = append(fields, Field{Name: key[0], Value: encoded})
	}
	return fields, nil
}
