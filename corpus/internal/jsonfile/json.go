// Package jsonfile reads the records of JSON and JSON Lines files.
//
// It does not decode them. A scanner finds where each record starts and ends, and
// document.Clean validates those bytes, so a record keeps its exact text and memory
// holds one record at a time. After a bad record, the scanner finds the next one by
// brackets, lines or indentation, so that one error costs one record.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// A reader reads the records of a JSON file in any of its layouts.
type reader struct {
	*scanner
	file    *format.File
	path    []string // the keys that lead to the records
	guessed bool     // the path was not asked for
	reached bool     // the path has led somewhere
}

// IsLines recognises a whole object on the first line, and the start of
// another on the next.
func IsLines(f *format.File) bool {
	first, rest, _ := bytes.Cut(bytes.TrimSpace(f.Head), []byte("\n"))
	return startsObject(first) && startsObject(rest) && json.Valid(first)
}

// Resembles recognises the start of an object or of an array of objects.
func Resembles(f *format.File) bool {
	return startsObject(f.Head) || startsRecords(f.Head) || string(bytes.TrimSpace(f.Head)) == "[]"
}

// startsObject reports whether text starts like an object that has a key.
func startsObject(text []byte) bool {
	s := scannerOver(text)
	return s.accept('{') && s.accept('"')
}

// startsRecords reports whether text starts like an array of objects.
func startsRecords(text []byte) bool {
	s := scannerOver(text)
	return s.accept('[') && s.accept('{')
}

func newReader(f *format.File) (*reader, error) {
	text, err := f.Lookahead()
	if err != nil {
		return nil, err
	}
	r := &reader{scanner: &scanner{Lookahead: text}, file: f}
	if path := strings.Trim(strings.ReplaceAll(f.Options.Records, "[]", ""), "."); path != "" {
		r.path = strings.Split(path, ".")
	}
	return r, nil
}

// ReadLines reads a file that should have an object on each line.
func ReadLines(f *format.File) error {
	r, err := newReader(f)
	if err != nil {
		return err
	}
	if r.path != nil || startsRecords(f.Head) {
		return r.finish(r.containers())
	}
	return r.finish(r.objects())
}

// Read reads one object, an array, an array in a wrapper, or objects one
// after another.
func Read(f *format.File) error {
	r, err := newReader(f)
	if err != nil {
		return err
	}
	return r.finish(r.anyLayout())
}

// finish reports a failure to read the file in place of the syntax error that it causes.
func (r *reader) finish(err error) error {
	if failed := r.ReadError(); failed != nil && (err == nil || len(r.Rest) == 0 || errors.Is(err, errTruncated)) {
		return r.file.ErrorAt(r.Line, "%w", failed)
	}
	return err
}

var errTruncated = errors.New("the JSON ends too soon; is the file complete?")

// objects reads objects that follow one another, most often one a line.
func (r *reader) objects() error {
	for irregularLine := 0; ; { // the last line that held more or less than one object
		if _, ok := r.peek(); !ok {
			return nil
		}
		if r.Line != irregularLine {
			line := r.RestOfLine()
			if object, err := document.Clean(line); err == nil {
				r.Rest = r.Rest[len(line):]
				if err := r.file.EmitCleanRecord(r.Line, object); err != nil {
					return err
				}
				continue
			}
		}
		irregularLine = r.Line
		if err := r.irregularObject(); err != nil {
			return err
		}
	}
}

// irregularObject reads an object that spans lines or shares one. If it is bad,
// reading goes on where the next is likely to start.
func (r *reader) irregularObject() error {
	text, end := r.value()
	if end == truncated && r.ReadError() != nil {
		return errTruncated
	}
	object, invalid := document.Clean(text)
	if invalid == nil {
		line := r.Line
		r.Consume(len(text))
		return r.file.EmitCleanRecord(line, object)
	}
	if first, _, spans := bytes.Cut(text, []byte("\n")); spans && string(bytes.TrimSpace(first)) == "{" {
		line := r.errorLine(text, invalid)
		r.skipToObject(max(r.indent, 0))
		return r.file.Reject(line, invalid)
	}
	if _, err := document.Clean(r.RestOfLine()); err != nil {
		invalid = err
	}
	r.SkipLine()
	return r.file.Reject(r.Line, invalid)
}

// errorLine returns the line of a syntax error in text, which is the start of Rest.
func (r *reader) errorLine(text []byte, invalid error) int {
	if syntax, ok := errors.AsType[*document.SyntaxError](invalid); ok {
		return r.Line + bytes.Count(text[:max(0, min(syntax.Offset, len(text))-1)], []byte("\n"))
	}
	return r.Line
}

// containers reads values that hold records, one after another.
func (r *reader) containers() error {
	for c, ok := r.peek(); ok; c, ok = r.peek() {
		if c != '[' && c != '{' {
			return r.unexpected("an array or an object")
		}
		if err := r.descend(r.path, 0); err != nil {
			return err
		}
	}
	switch {
	case r.reached || r.ReadError() != nil:
		return nil
	case r.file.Named:
		return fmt.Errorf("the Records option is %q, which leads to nothing", r.file.Options.Records)
	}
	return format.Skip("the Records option leads to nothing")
}

// descend reads the records that path leads to from the next value.
func (r *reader) descend(path []string, depth int) error {
	c, _ := r.peek()
	r.reached = r.reached || len(path) == 0
	switch {
	case depth > document.MaxDepth:
		return r.file.ErrorAt(r.Line, "%w", document.ErrTooDeep)
	case c == '[' && len(path) == 0:
		return r.items(r.item)
	case c == '[':
		return r.items(func() (bool, error) { return false, r.descend(path, depth+1) })
	case c == '{' && len(path) > 0:
		return r.members(path, depth)
	case len(path) == 0 && c != 'n': // null stands for no records
		_, err := r.item()
		return err
	case !r.skipValue():
		return r.unexpected("a value")
	}
	return nil
}

// items calls read at each item of an array. Read says whether it has consumed
// the comma too.
func (r *reader) items(read func() (comma bool, err error)) error {
	r.Consume(1)
	for !r.accept(']') {
		if _, ok := r.peek(); !ok {
			return r.unexpected("]")
		}
		comma, err := read()
		if err != nil {
			return err
		}
		if comma || r.accept(',') {
			continue
		}
		switch c, _ := r.peek(); c {
		case ']':
		case '{':
			if err := r.file.Reject(r.Line, errors.New("invalid JSON: a comma is missing before this record")); err != nil {
				return err
			}
		default:
			return r.unexpected("a comma or ]")
		}
	}
	return nil
}

// item reads one record of an array. After a bad one, it looks for the next by
// the brackets or else by the indentation.
func (r *reader) item() (comma bool, err error) {
	text, end := r.value()
	line, size := r.Line, len(text)
	object, invalid := document.Clean(text)
	if invalid == nil {
		r.Consume(size)
		return false, r.file.EmitCleanRecord(line, object)
	}
	line = r.errorLine(text, invalid)
	after := scannerOver(r.Window(size + format.ChunkBytes/2)[size:])
	switch {
	case end == closed && (after.accept(']') || after.accept(',') && (r.Rest[0] != '{' || after.accept('{'))):
		r.Consume(size)
		return false, r.file.Reject(line, invalid)
	case end == atNextRecord:
		r.Consume(size - 1)
	case invalid == document.ErrTooDeep && r.skipValue():
		return false, r.file.Reject(line, invalid)
	case r.indent >= 0 && r.skipToObject(r.indent):
	case end == truncated && invalid != document.ErrTooLarge:
		return false, r.file.ErrorAt(line, "%w", errTruncated)
	default:
		return false, r.file.ErrorAt(line, "%w; the rest of the file cannot be read", invalid)
	}
	return true, r.file.Reject(line, invalid)
}

// members reads an object on the way to the records.
func (r *reader) members(path []string, depth int) error {
	r.Consume(1)
	for !r.accept('}') {
		key, ok := r.key()
		if !ok {
			return r.unexpected("a key in quotes and a colon")
		}
		if rest, ok := afterKey(path, key); ok {
			if err := r.descend(rest, depth+1); err != nil {
				return err
			}
		} else if err := r.sibling(key); err != nil {
			return err
		}
		if c, _ := r.peek(); c != '}' && !r.accept(',') {
			return r.unexpected("a comma or }")
		}
	}
	return nil
}

// sibling skips a value beside the records, with a warning if it is more of them.
func (r *reader) sibling(key string) error {
	if r.guessed && startsRecords(r.Window(1024)) {
		r.file.Warn(r.Line, "the records under %q were not read; choose them with the Records option", key)
	}
	if !r.skipValue() {
		return r.unexpected("a value")
	}
	return nil
}

// afterKey returns what is left of path after key, which may have dots itself.
// A * in the path stands for any key.
func afterKey(path []string, key string) ([]string, bool) {
	if path[0] == "*" {
		return path[1:], true
	}
	n := strings.Count(key, ".") + 1
	if n > len(path) || strings.Join(path[:n], ".") != key {
		return nil, false
	}
	return path[n:], true
}

// key consumes a key and its colon.
func (s *scanner) key() (key string, ok bool) {
	if c, _ := s.peek(); c != '"' {
		return "", false
	}
	text, _ := s.value()
	if json.Unmarshal(text, &key) != nil {
		return "", false
	}
	s.Consume(len(text))
	return key, s.accept(':')
}

func (r *reader) unexpected(wanted string) error {
	if _, ok := r.peek(); !ok {
		return r.file.ErrorAt(r.Line, "%w", errTruncated)
	}
	found, _, _ := bytes.Cut(r.Window(64), []byte("\n"))
	return r.file.ErrorAt(r.Line, "invalid JSON: expected %s, but found %.20q; the rest of the file cannot be read", wanted, found)
}
