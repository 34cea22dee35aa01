package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/valyala/fastjson"
)

// The limits on one document.
const (
	MaxBytes = 64 << 20
	MaxDepth = 128
)

// Errors for documents past a limit.
var (
	ErrTooLarge = fmt.Errorf("the document is larger than the limit of %d MiB", MaxBytes>>20)
	ErrTooDeep  = fmt.Errorf("the document is nested deeper than the limit of %d levels", MaxDepth)
)

// A SyntaxError says what is wrong with a JSON text, and after how many bytes.
type SyntaxError struct {
	Offset int
	Cause  string
}

func (e *SyntaxError) Error() string { return "invalid JSON: " + e.Cause }

// Clean checks that data is one JSON object within the limits, and returns it
// as it is stored: on one line, with U+FFFD for each run of bytes that is not
// UTF-8. The result shares data's memory when nothing had to change.
func Clean(data []byte) ([]byte, error) {
	if len(data) > MaxBytes {
		return nil, ErrTooLarge
	}
	if tooDeep(data) { // first, because the validator recurses without a bound
		return nil, ErrTooDeep
	}
	if err := fastjson.ValidateBytes(data); err != nil {
		return nil, explain(data, err)
	}
	data = bytes.TrimSpace(data)
	if data[0] != '{' {
		return nil, fmt.Errorf("a document must be a JSON object, not %s", kindOf(data[0]))
	}
	if bytes.IndexByte(data, '\n') >= 0 || bytes.IndexByte(data, '\r') >= 0 {
		var line bytes.Buffer
		if err := json.Compact(&line, data); err != nil {
			return nil, explain(data, err)
		}
		data = line.Bytes()
	}
	if !utf8.Valid(data) {
		data = bytes.ToValidUTF8(data, []byte("\uFFFD"))
	}
	return data, nil
}

// explain asks the standard library for the place and cause of a fault, which
// it states more clearly than the fast validator does.
func explain(data []byte, fallback error) error {
	var raw json.RawMessage
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, &raw)); ok {
		return &SyntaxError{Offset: int(syntax.Offset), Cause: syntax.Error()}
	}
	return &SyntaxError{Cause: fallback.Error()}
}

// tooDeep reports whether data, which need not be valid, nests past MaxDepth.
func tooDeep(data []byte) bool {
	depth := 0
	for i := 0; i < len(data); i++ {
		switch data[i] {
		case '"':
			i = stringEnd(data, i) - 1
		case '{', '[':
			if depth++; depth > MaxDepth {
				return true
			}
		case '}', ']':
			depth--
		}
	}
	return false
}
