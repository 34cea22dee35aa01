package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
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
	s := scanner{data: bytes.Trim(data, " \t\r\n")}
	switch valid := s.valid(); {
	case s.tooDeep:
		return nil, ErrTooDeep
	case !valid:
		return nil, explain(data)
	}
	data = s.data
	if data[0] != '{' {
		return nil, fmt.Errorf("a document must be a JSON object, not %s", kindOf(data[0]))
	}
	if s.multiline {
		data = appendCompact(make([]byte, 0, len(data)), data)
	}
	if s.nonASCII && !utf8.Valid(data) {
		if data = bytes.ToValidUTF8(data, []byte("\uFFFD")); len(data) > MaxBytes {
			return nil, ErrTooLarge
		}
	}
	return data, nil
}

// appendCompact appends JSON without the space between its tokens.
func appendCompact(dst, data []byte) []byte {
	for i := 0; i < len(data); i++ {
		if c := data[i]; c == '"' {
			end := stringEnd(data, i)
			dst, i = append(dst, data[i:end]...), end-1
		} else if c > ' ' {
			dst = append(dst, c)
		}
	}
	return dst
}

// explain asks the standard library for the place and cause of a fault, which
// it states more clearly than the scanner could.
func explain(data []byte) error {
	var raw json.RawMessage
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, &raw)); ok {
		cause := syntax.Error()
		if strings.HasPrefix(cause, "invalid character") { // and not a text that is cut short
			cause += habit(data, int(syntax.Offset)-1)
		}
		return &SyntaxError{Offset: int(syntax.Offset), Cause: cause}
	}
	return &SyntaxError{Cause: "cause unknown"}
}

// habit names what JavaScript or Python would allow at the faulty byte.
func habit(data []byte, at int) string {
	starts := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return bytes.HasPrefix(data[at:], []byte(word)) })
	}
	switch {
	case starts("NaN", "Infinity", "None", "undefined"):
		return "; JSON has no NaN, Infinity, None or undefined, so write null"
	case starts("True", "False"):
		return "; write true and false in lower case"
	case starts("'"):
		return "; JSON quotes with \", and ' needs no escape"
	case starts("//", "/*"):
		return "; JSON has no comments"
	case starts("```"):
		return "; remove the Markdown fence"
	case starts("}", "]") && bytes.HasSuffix(bytes.TrimSpace(data[:at]), []byte(",")):
		return "; remove the comma before it"
	}
	return ""
}
