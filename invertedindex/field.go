package invertedindex

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A Field is a field to search, along with those nested in it.
type Field struct {
	Name   string  `json:"name"`
	Weight float64 `json:"weight,omitempty"` // 0 means the default for its name
}

const minWeight, maxWeight = 0.001, 100_000.0

// Validate reports a field without a name, or with a weight out of range.
func (f Field) Validate() error {
	if f.Name == "" {
		return errors.New("a field to search has no name")
	}
	if f.Weight != 0 && !(f.Weight >= minWeight && f.Weight <= maxWeight) {
		return fmt.Errorf("the weight of field %q is %v, but must be from %v to %v", f.Name, f.Weight, minWeight, maxWeight)
	}
	return nil
}

// ParseField reads a field with an optional weight, such as "title^3".
func ParseField(text string) (Field, error) {
	name, weight, weighted := strings.Cut(text, "^")
	field := Field{Name: strings.TrimSpace(name)}
	if weighted {
		var err error
		if field.Weight, err = strconv.ParseFloat(strings.TrimSpace(weight), 64); err != nil || field.Weight == 0 {
			return Field{}, fmt.Errorf("the weight of %q must be a number above 0, not %q", field.Name, weight)
		}
	}
	return field, field.Validate()
}

// UnmarshalJSON takes what ParseField does, as well as an object.
func (f *Field) UnmarshalJSON(data []byte) (err error) {
	var text string
	if json.Unmarshal(data, &text) == nil {
		*f, err = ParseField(text)
		return err
	}
	type plain Field
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode((*plain)(f))
}
