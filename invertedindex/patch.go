package invertedindex

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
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
