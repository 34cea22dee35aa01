package payload

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"

	"github.com/nearword/nearword/server/internal/problem"
)

// CSV returns the rows of a table as documents, one on each line, in at most
// limit bytes. The first row names the fields. As in Meilisearch, a cell is text
// unless its column's name ends in :number or :boolean, and an empty one is null.
func CSV(body []byte, delimiter string, limit int64) (lines []byte, n int, err error) {
	if !bytes.Contains(body, []byte("\n")) {
		body = bytes.ReplaceAll(body, []byte("\r"), []byte("\n"))
	}
	reader := csv.NewReader(bytes.NewReader(body))
	reader.ReuseRecord, reader.FieldsPerRecord = true, -1
	if delimiter != "" {
		if len(delimiter) > 1 || strings.ContainsAny(delimiter, "\"\r\n\x00") {
			return nil, 0, problem.Invalid("invalid_document_csv_delimiter", "`csvDelimiter` is %.20q, but must be one ASCII character.", delimiter)
		}
		reader.Comma = rune(delimiter[0])
	}
	var columns []column
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return lines, n, nil
		} else if err != nil {
			return nil, 0, malformed("The CSV is malformed: %v. If its cells are not parted by %q, set `csvDelimiter`.", err, reader.Comma)
		}
		line, _ := reader.FieldPos(0)
		switch {
		case strings.TrimSpace(strings.Join(row, "")) == "":
		case columns == nil:
			columns, err = readHeader(row, line, delimiter)
			// A header written as "a, b" shows that the space is part of the delimiter.
			reader.TrimLeadingSpace = len(row) > 1 && strings.HasPrefix(row[1], " ") && reader.Comma > ' '
		default:
			lines, err = appendRow(lines, columns, row, line)
			n++
		}
		if err != nil {
			return nil, 0, err
		}
		if int64(len(lines)) > limit {
			return nil, 0, problem.New(http.StatusRequestEntityTooLarge, "payload_too_large", "As JSON, the rows up to line %d are past the limit of %d bytes.", line, limit)
		}
	}
}

type column struct {
	key  []byte // as JSON; nil if the column has no name
	kind string
}

func readHeader(row []string, line int, delimiter string) ([]column, error) {
	if i := strings.IndexAny(row[0], ";\t|"); i >= 0 && len(row) == 1 && delimiter == "" {
		return nil, malformed("The header at line %d has no comma, but has %q. Set `csvDelimiter`.", line, row[0][i])
	}
	columns, seen := make([]column, len(row)), map[string]bool{}
	for i, name := range row {
		name = strings.TrimSpace(name)
		if at := strings.LastIndexByte(name, ':'); at >= 0 {
			if kind := strings.ToLower(name[at+1:]); kind == "string" || kind == "number" || kind == "boolean" {
				name, columns[i].kind = name[:at], kind
			}
		}
		if seen[name] {
			return nil, malformed("The header at line %d names `%.80s` twice.", line, name)
		}
		if name != "" {
			columns[i].key, seen[name] = appendString(nil, name), true
		}
	}
	return columns, nil
}

func appendRow(out []byte, columns []column, row []string, line int) ([]byte, error) {
	if len(row) < len(columns) || strings.TrimSpace(strings.Join(row[len(columns):], "")) != "" {
		return nil, malformed("Line %d has %d cells, but the header has %d. Is the header the first row, and is every delimiter in a cell quoted?", line, len(row), len(columns))
	}
	separator := byte('{')
	for i, c := range columns {
		cell := strings.TrimSpace(row[i])
		if c.key == nil && cell != "" {
			return nil, malformed("Line %d has a value in column %d, which the header, its first row, does not name.", line, i+1)
		} else if c.key == nil {
			continue
		}
		out, separator = append(append(append(out, separator), c.key...), ':'), ','
		switch lower := strings.ToLower(cell); {
		case cell == "":
			out = append(out, "null"...)
		case c.kind == "" || c.kind == "string":
			out = appendString(out, row[i])
		case c.kind == "boolean" && (lower == "true" || lower == "false"):
			out = append(out, lower...)
		case c.kind == "number" && strings.ContainsRune("-0123456789", rune(cell[0])) && json.Valid([]byte(cell)):
			out = append(out, cell...)
		default:
			return nil, malformed("Line %d: %.40q, in the column %s, is not a %s as JSON writes it.", line, cell, c.key, c.kind)
		}
	}
	return append(out, '}', '\n'), nil
}
