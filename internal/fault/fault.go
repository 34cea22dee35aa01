// Package fault describes what is wrong with a search that was asked for, and
// holds the limits that its query and its filter share.
package fault

import (
	"fmt"
	"unicode/utf8"
)

// The limits on a query, and on a filter.
const (
	MaxBytes    = 64 << 10
	MaxWords    = 2048
	MaxDepth    = 64
	MaxDistance = 3
)

// An Error is a fault in what was asked, not in the index.
type Error struct {
	// Part is the option at fault: "query", "filter", "sort", "facet",
	// "distinct", "fields" or "options".
	Part string
	// Position is the character of the query or filter at which the fault was
	// found, counted from 1, or 0.
	Position int
	Message  string
}

func (e *Error) Error() string {
	if e.Position == 0 {
		return fmt.Sprintf("%s: %s", e.Part, e.Message)
	}
	return fmt.Sprintf("%s, at character %d: %s", e.Part, e.Position, e.Message)
}

// In returns an Error without a position.
func In(part, format string, args ...any) *Error {
	return &Error{Part: part, Message: fmt.Sprintf(format, args...)}
}

// At returns an Error at a byte offset of text.
func At(part, text string, offset int, format string, args ...any) *Error {
	return &Error{part, utf8.RuneCountInString(text[:offset]) + 1, fmt.Sprintf(format, args...)}
}

// CheckSize refuses a text past MaxBytes.
func CheckSize(part, text string) error {
	if len(text) > MaxBytes {
		return In(part, "it is %d bytes long, past the limit of %d KiB", len(text), MaxBytes>>10)
	}
	return nil
}

// TooManyWords is the refusal of a text past MaxWords.
func TooManyWords(part string) error { return In(part, "it is past the limit of %d words", MaxWords) }

// TooDeep is the refusal of a text past MaxDepth.
func TooDeep(part, text string, offset int) error {
	return At(part, text, offset, "it is nested past the limit of %d levels", MaxDepth)
}
