// Package jsonline writes JSON as the server sends and stores it: on one line, and
// without the escapes for <, > and & that json.Marshal adds.
package jsonline

import (
	"bytes"
	"encoding/json"
)

// Append appends a value and a newline.
func Append(out []byte, value any) ([]byte, error) {
	buffer := bytes.NewBuffer(out)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return buffer.Bytes(), err
}
