package jsonfile

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/prose"
	"github.com/nearword/nearword/internal/document"
)

const (
	// LayoutWindow is how much of a JSON file its layout is judged by.
	LayoutWindow = 1 << 20

	// maxWrapperDepth is how many keys may lead to records that were not asked for.
	maxWrapperDepth = 3

	// wrapperBytes is how much may stand beside the records, as counts and
	// links do, and be left out without a warning.
	wrapperBytes = 256

	// MaxFoundFields is how many fields a lone object found in a folder may
	// have. One with more, such as a lock file, has data for keys, and would
	// use up the fields that an index can hold.
	MaxFoundFields = 100
)

// anyLayout decides how the file holds its records, and reads them.
func (r *reader) anyLayout() error {
	window := r.Window(LayoutWindow)
	first := scannerOver(window)
	c, _ := first.peek()
	switch {
	case r.path != nil, startsRecords(window), c == '[' && r.file.Named:
		return r.containers()
	case c != '{' && r.file.Named:
		return r.objects()
	case c != '{':
		return r.asText()
	}
	text, end := first.value()
	first.Consume(len(text))
	if next, _ := first.peek(); next == '{' || end != closed && bytes.Contains(window, []byte("}\n{")) {
		return r.objects()
	}
	switch {
	case r.file.Options.Records != "":
	case isKeyedRecords(window): // an array inside one of them is not the file's records
		if r.file.Named {
			r.file.Warn(0, "read as one document; for one from each of its values, set the Records option to '*'")
		}
	default:
		if r.path = r.wrappedRecords(window); r.path != nil {
			r.guessed = true
			return r.containers()
		}
	}
	return r.singleObject()
}

// isKeyedRecords reports whether text starts like a map of records: an object
// whose first values are objects that all begin with the same key.
func isKeyedRecords(text []byte) bool {
	const enough = 3
	in, firstKeys := scannerOver(text), map[string]int{}
	for in.accept('{'); len(firstKeys) <= 1; in.accept(',') {
		if _, ok := in.key(); !ok {
			return false
		}
		in.peek()
		value := scannerOver(in.Rest)
		if !value.accept('{') || !in.skipValue() {
			return false
		}
		key, _ := value.key()
		if firstKeys[key]++; firstKeys[key] == enough {
			return true
		}
	}
	return false
}

// singleObject reads a file that seems to be one object. Without an id of its
// own, it has the file's.
func (r *reader) singleObject() error {
	f := r.file
	all := r.Window(document.MaxBytes + 1)
	object, err := document.Clean(all)
	if err != nil {
		if f.Named || bytes.Contains(all, []byte("}\n{")) {
			return r.objects()
		}
		f.Warn(r.errorLine(all, err), "read as plain text: %v", err)
		return r.asText()
	}
	id, _, err := f.Walker.FindID(object, f.Options.IDField)
	switch {
	case id != "" && err == nil, err != nil && f.Named, f.Source == "":
		r.peek()
		return f.EmitCleanRecord(r.Line, object)
	case !f.Named && countFields(&f.Walker, object) > MaxFoundFields:
		return r.asText()
	}
	return f.EmitWhole(f.WholeID(), object)
}

// asText reads the file as plain text. Folders are full of files that are
// called JSON and hold no records: settings with comments, lists of numbers.
func (r *reader) asText() error {
	f := r.file
	f.FormatName = "text"
	return prose.EmitText(f, r.Unread())
}

func countFields(w *document.Walker, object []byte) int {
	fields := map[string]bool{}
	w.Walk(object, func(field []byte, _ document.Value) {
		if len(fields) <= MaxFoundFields {
			fields[string(field)] = true
		}
	})
	return len(fields)
}

// An outline is what the start of an object shows of its shape.
type outline struct {
	scalars []byte // an object of the top level's plain values
	titled  bool   // one of them names or describes a thing
	lists   []recordList
}

// A recordList is an array of objects inside an object.
type recordList struct {
	path  []string
	size  int
	first []byte // nil if it is not in view
}

func (l recordList) name() string { return strings.Join(l.path, ".") }

// usual reports whether the list is under a key that exports and APIs use.
func (l recordList) usual() bool {
	return slices.Contains([]string{
		"data", "items", "results", "result", "records", "documents", "docs", "hits", "rows", "value", "entries", "features", "objects",
	}, strings.ToLower(l.path[len(l.path)-1]))
}

// wrappedRecords returns the path to the records if the object that starts
// window only wraps them, and nil if it is a document itself.
//
// An API's answer and an order with its items both hold an array of objects. The
// difference is in what stands beside the array: a wrapper has counts and links, and
// a document has an id or a title. So the largest array is taken for the records if
// its key is a customary one, or if it dwarfs the other arrays and nothing marks the
// object as a document. Where the choice leaves data out, a warning names the option.
func (r *reader) wrappedRecords(window []byte) []string {
	f, s := r.file, outlineOf(window)
	if len(s.lists) == 0 {
		return nil
	}
	hasID := func(object []byte) bool {
		clean, err := document.Clean(object)
		if err != nil {
			return false
		}
		id, _, _ := f.Walker.FindID(clean, f.Options.IDField)
		return id != ""
	}
	largest := slices.MaxFunc(s.lists, func(a, b recordList) int { return cmp.Compare(a.size, b.size) })
	total := 0
	for _, l := range s.lists {
		total += l.size
	}
	dominant, most := largest.size*5 >= total*4, largest.size*2 > len(window)
	isDocument := hasID(s.scalars) || !largest.usual() && !hasID(largest.first) && (s.titled || !most && !f.Named)
	if isDocument || !dominant && !largest.usual() {
		if f.Named && total*2 > len(window) && (largest.usual() || !hasID(s.scalars)) {
			f.Warn(0, "read as one document; for one from each item of %q, set the Records option to %s", largest.name(), largest.name())
		}
		return nil
	}
	if s.titled || len(window)-total > wrapperBytes || len(outlineOf(largest.first).lists) > 0 {
		f.Warn(0, "read one document from each item of %q, and nothing beside them; choose another level with the Records option", largest.name())
	}
	return largest.path
}

func outlineOf(text []byte) outline {
	var (
		s outline
		w format.ObjectWriter
	)
	s.members(scannerOver(text), nil, &w)
	s.scalars = w.Finish()
	return s
}

// members outlines the object at in, and reports whether its end was in view.
func (s *outline) members(in *scanner, path []string, scalars *format.ObjectWriter) bool {
	if !in.accept('{') {
		return false
	}
	for !in.accept('}') {
		key, ok := in.key()
		if !ok {
			return false
		}
		c, _ := in.peek()
		start, below := in.Rest, slices.Concat(path, strings.Split(key, "."))
		if c == '{' && len(below) < maxWrapperDepth && key != "_id" {
			ok = s.members(in, below, scalars)
		} else {
			ok = in.skipValue()
			s.note(below, start[:len(start)-len(in.Rest)], scalars)
		}
		if !ok {
			return false
		}
		in.accept(',')
	}
	return true
}

func (s *outline) note(path []string, value []byte, scalars *format.ObjectWriter) {
	list := recordList{path: path, size: len(value)}
	switch {
	case startsRecords(value):
		items := scannerOver(value[1:])
		items.peek()
		if first, end := items.value(); end == closed {
			list.first = first
		}
		s.lists = append(s.lists, list)
	case string(value) == "[]" && list.usual():
		s.lists = append(s.lists, list)
	case len(path) == 1 && len(value) > 0 && value[0] != '[':
		scalars.AddJSON(path[0], value)
		s.titled = s.titled || slices.Contains([]string{"title", "name", "text", "body", "content", "description"}, strings.ToLower(path[0]))
	}
}
