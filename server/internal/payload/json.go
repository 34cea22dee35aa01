// Package payload turns the body of a write into the lines that a task holds.
// It reads all of it, so that a malformed body is refused before it is logged.
package payload

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/jsonline"
	"github.com/nearword/nearword/server/internal/problem"
)

const space = " \t\r\n"

func malformed(format string, args ...any) error {
	return problem.Invalid("malformed_payload", format, args...)
}

// JSON returns the documents of an array, or of objects that follow each other,
// one on each line.
func JSON(body []byte) (lines []byte, n int, err error) {
	lines = make([]byte, 0, len(body)+1)
	rest, inArray := bytes.CutPrefix(bytes.TrimLeft(body, space), []byte("["))
	fail := func(at []byte, cause any) error {
		return malformed("Document %d, at line %d: %v.", n+1, lineAt(body, len(body)-len(at)), cause)
	}
	for ; ; n++ {
		rest = bytes.TrimLeft(rest, space)
		switch {
		case len(rest) == 0 && inArray:
			return nil, 0, fail(rest, "the array is never closed; was the body cut short")
		case len(rest) == 0, inArray && rest[0] == ']' && len(bytes.TrimLeft(rest[1:], space)) == 0:
			return lines, n, nil
		case inArray && n > 0 && rest[0] != ',':
			return nil, 0, fail(rest, "expected a comma, or a ] that ends the body")
		case inArray && n > 0:
			rest = bytes.TrimLeft(rest[1:], space)
		}
		if len(rest) == 0 || rest[0] != '{' {
			return nil, 0, fail(rest, fmt.Sprintf("expected a JSON object, but found %q", rest[:min(len(rest), 20)]))
		}
		size := objectSize(rest)
		object, err := document.Clean(rest[:size])
		if syntax, ok := errors.AsType[*document.SyntaxError](err); ok {
			rest = rest[min(max(syntax.Offset-1, 0), size):]
		}
		if err != nil {
			return nil, 0, fail(rest, err)
		}
		lines, rest = append(append(lines, object...), '\n'), rest[size:]
	}
}

// objectSize returns where the object that starts data ends, if it is valid.
func objectSize(data []byte) int {
	depth, inString := 0, false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			i++
		case inString:
		case c == '{':
			depth++
		case c == '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(data)
}

func lineAt(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }

// IDs returns the items of an array of strings and numbers, each as a JSON
// string on its own line.
func IDs(body []byte) (lines []byte, n int, err error) {
	body = bytes.Trim(body, space)
	if !json.Valid(body) {
		return nil, 0, malformed("The body is not valid JSON: %v.", json.Unmarshal(body, new(json.RawMessage)))
	}
	if body[0] != '[' {
		return nil, 0, problem.Invalid("bad_request", "Expected an array of ids, but found %.60s.", body)
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	_, _ = decoder.Token() // the bracket; the body is valid
	for ; decoder.More(); n++ {
		token, _ := decoder.Token()
		switch id := token.(type) {
		case string:
			lines = AppendID(lines, id)
		case json.Number:
			lines = AppendID(lines, string(id))
		default:
			return nil, 0, problem.Invalid("invalid_document_id", "Id %d is neither a string nor a number.", n+1)
		}
	}
	return lines, n, nil
}

// AppendID appends the line for one id.
func AppendID(lines []byte, id string) []byte { return append(appendString(lines, id), '\n') }

func appendString(out []byte, text string) []byte {
	line, _ := jsonline.Append(out, text) // cannot fail on a string
	return line[:len(line)-len("\n")]
}
