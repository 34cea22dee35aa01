package corpus

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/nearword/nearword/internal/document"
)

// A jsonReader reads the records of a JSON file in any of its layouts.
type jsonReader struct {
	*jsonScanner
	file    *file
	path    []string // the keys that lead to the records
	guessed bool     // the path was not asked for
	reached bool     // the path has led somewhere
}

// isJSONLines recognises a whole object on the first line, and the start of
// another on the next.
func isJSONLines(f *file) bool {
	first, rest, _ := bytes.Cut(bytes.TrimSpace(f.head), []byte("\n"))
	return startsObject(first) && startsObject(rest) && json.Valid(first)
}

func resemblesJSON(f *file) bool {
	return startsObject(f.head) || startsRecords(f.head) || string(bytes.TrimSpace(f.head)) == "[]"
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

func newJSONReader(f *file) (*jsonReader, error) {
	text, err := f.lookahead()
	if err != nil {
		return nil, err
	}
	r := &jsonReader{jsonScanner: &jsonScanner{lookahead: text}, file: f}
	if path := strings.Trim(strings.ReplaceAll(f.opts.Records, "[]", ""), "."); path != "" {
		r.path = strings.Split(path, ".")
	}
	return r, nil
}

// readJSONLines reads a file that should have an object on each line.
func readJSONLines(f *file) error {
	r, err := newJSONReader(f)
	if err != nil {
		return err
	}
	if r.path != nil || startsRecords(f.head) {
		return r.finish(r.containers())
	}
	return r.finish(r.objects())
}

// readJSON reads one object, an array, an array in a wrapper, or objects one
// after another.
func readJSON(f *file) error {
	r, err := newJSONReader(f)
	if err != nil {
		return err
	}
	return r.finish(r.anyLayout())
}

// finish puts a failure to read before the faults in the JSON that it causes.
func (r *jsonReader) finish(err error) error {
	if failed := r.readError(); failed != nil && (err == nil || len(r.rest) == 0 || errors.Is(err, errJSONCutShort)) {
		return r.file.errorAt(r.line, "%w", failed)
	}
	return err
}

var errJSONCutShort = errors.New("the JSON ends too soon; is the file complete?")

// objects reads objects that follow one another, most often one a line.
func (r *jsonReader) objects() error {
	for crowded := 0; ; { // the last line that held more or less than one object
		if _, ok := r.peek(); !ok {
			return nil
		}
		if r.line != crowded {
			line := r.restOfLine()
			if object, err := document.Clean(line); err == nil {
				r.rest = r.rest[len(line):]
				if err := r.file.cleanRecord(r.line, object); err != nil {
					return err
				}
				continue
			}
		}
		crowded = r.line
		if err := r.looseObject(); err != nil {
			return err
		}
	}
}

// looseObject reads an object that spans lines or shares one. If it is bad,
// reading goes on where the next is likely to start.
func (r *jsonReader) looseObject() error {
	text, end := r.value()
	if end == cutShort && r.readError() != nil {
		return errJSONCutShort
	}
	object, fault := document.Clean(text)
	if fault == nil {
		line := r.line
		r.consume(len(text))
		return r.file.cleanRecord(line, object)
	}
	if first, _, spans := bytes.Cut(text, []byte("\n")); spans && string(bytes.TrimSpace(first)) == "{" {
		line := r.faultLine(text, fault)
		r.skipToObject(max(r.indent, 0))
		return r.file.bad(line, fault)
	}
	if _, err := document.Clean(r.restOfLine()); err != nil {
		fault = err
	}
	r.skipLine()
	return r.file.bad(r.line, fault)
}

// faultLine returns the line of a fault in text, which starts rest.
func (r *jsonReader) faultLine(text []byte, fault error) int {
	if syntax, ok := errors.AsType[*document.SyntaxError](fault); ok {
		return r.line + bytes.Count(text[:max(0, min(syntax.Offset, len(text))-1)], []byte("\n"))
	}
	return r.line
}

// containers reads values that hold records, one after another.
func (r *jsonReader) containers() error {
	for c, ok := r.peek(); ok; c, ok = r.peek() {
		if c != '[' && c != '{' {
			return r.unexpected("an array or an object")
		}
		if err := r.descend(r.path, 0); err != nil {
			return err
		}
	}
	switch {
	case r.reached || r.readError() != nil:
		return nil
	case r.file.named:
		return fmt.Errorf("the Records option is %q, which leads to nothing", r.file.opts.Records)
	}
	return passOver("the Records option leads to nothing")
}

// descend reads the records that path leads to from the next value.
func (r *jsonReader) descend(path []string, depth int) error {
	c, _ := r.peek()
	r.reached = r.reached || len(path) == 0
	switch {
	case depth > document.MaxDepth:
		return r.file.errorAt(r.line, "%w", document.ErrTooDeep)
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
func (r *jsonReader) items(read func() (comma bool, err error)) error {
	r.consume(1)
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
			if err := r.file.bad(r.line, errors.New("invalid JSON: a comma is missing before this record")); err != nil {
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
func (r *jsonReader) item() (comma bool, err error) {
	text, end := r.value()
	line, size := r.line, len(text)
	object, fault := document.Clean(text)
	if fault == nil {
		r.consume(size)
		return false, r.file.cleanRecord(line, object)
	}
	line = r.faultLine(text, fault)
	after := scannerOver(r.window(size + scanChunk/2)[size:])
	switch {
	case end == closed && (after.accept(']') || after.accept(',') && (r.rest[0] != '{' || after.accept('{'))):
		r.consume(size)
		return false, r.file.bad(line, fault)
	case end == overtaken:
		r.consume(size - 1)
	case fault == document.ErrTooDeep && r.skipValue():
		return false, r.file.bad(line, fault)
	case r.indent >= 0 && r.skipToObject(r.indent):
	case end == cutShort && fault != document.ErrTooLarge:
		return false, r.file.errorAt(line, "%w", errJSONCutShort)
	default:
		return false, r.file.errorAt(line, "%w; the rest of the file cannot be read", fault)
	}
	return true, r.file.bad(line, fault)
}

// members reads an object on the way to the records.
func (r *jsonReader) members(path []string, depth int) error {
	r.consume(1)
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
func (r *jsonReader) sibling(key string) error {
	if r.guessed && startsRecords(r.window(1024)) {
		r.file.warn(r.line, "the records under %q were not read; choose them with the Records option", key)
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
func (s *jsonScanner) key() (key string, ok bool) {
	if c, _ := s.peek(); c != '"' {
		return "", false
	}
	text, _ := s.value()
	if json.Unmarshal(text, &key) != nil {
		return "", false
	}
	s.consume(len(text))
	return key, s.accept(':')
}

func (r *jsonReader) unexpected(wanted string) error {
	if _, ok := r.peek(); !ok {
		return r.file.errorAt(r.line, "%w", errJSONCutShort)
	}
	found, _, _ := bytes.Cut(r.window(64), []byte("\n"))
	return r.file.errorAt(r.line, "invalid JSON: expected %s, but found %.20q; the rest of the file cannot be read", wanted, found)
}
