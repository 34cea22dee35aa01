// Package jsonline writes JSON as the server sends and stores it: on one line, and
// without the escapes for <, > and & that json.Marshal adds.
package jsonline

import (
	"bytes"
	"encoding/json"
	"io"
)

// Append appends a value and a newline.
func Append(out []byte, value any) ([]byte, error) {
	buffer := bytes.NewBuffer(out)
	err := Write(buffer, value)
	return buffer.Bytes(), err
}

// Write writes a value and a newline.
func Write(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
