package invertedindex

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/fault"
)

// Patch returns the settings with each key of a JSON object in the place of that
// setting; the keys of "typos" likewise. A null resets a setting, and an unknown
// key is an error.
func (s Settings) Patch(object []byte) (Settings, error) {
	patch, err := document.Clean(object)
	if err != nil {
		return s, err
	}
	patched, err := overlay(s, patch)
	for _, member := range document.Members(patch) {
		if err == nil && member.Key == "typos" && member.Value.Kind() == document.Object {
			patched.Typos, err = overlay(s.Typos, member.Value)
		}
	}
	if err != nil {
		return s, err
	}
	return patched, patched.Validate()
}

func overlay[T Settings | TypoSettings](old T, patch []byte) (patched T, err error) {
	if err := checkKeys(patch, reflect.TypeFor[T]()); err != nil {
		return old, err
	}
	current, err := json.Marshal(old)
	if err != nil {
		return old, err
	}
	err = json.Unmarshal(document.Overlay(current, patch), &patched)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%q has a JSON %s where %s belongs", wrong.Field, wrong.Value, describe(wrong.Type))
	}
	return patched, err
}

func checkKeys(object []byte, t reflect.Type) error {
	var keys []string
	for field := range t.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		keys = append(keys, key)
	}
	for _, member := range document.Members(object) {
		if !slices.Contains(keys, member.Key) {
			nearest, _ := fault.NearestField(member.Key, keys)
			return fmt.Errorf("there is no setting %.80q; did you mean %q?", member.Key, nearest)
		}
	}
	return nil
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Slice:
		return "an array"
	case reflect.Map, reflect.Struct:
		return "an object"
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	}
	return "a number"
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
