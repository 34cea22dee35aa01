package corpus

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/document"
)

const (
	// layoutWindow is how much of a JSON file its layout is judged by.
	layoutWindow = 1 << 20

	// maxWrapperDepth is how many keys may lead to records that were not asked for.
	maxWrapperDepth = 3

	// wrapperBytes is how much may stand beside the records, as counts and
	// links do, and be left out without a warning.
	wrapperBytes = 256

	// maxFoundFields is how many fields a lone object found in a folder may
	// have. One with more, such as a lock file, has data for keys, and would
	// use up the fields that an index can hold.
	maxFoundFields = 100
)

// anyLayout decides how the file holds its records, and reads them.
func (r *jsonReader) anyLayout() error {
	window := r.window(layoutWindow)
	first := scannerOver(window)
	c, _ := first.peek()
	switch {
	case r.path != nil, startsRecords(window), c == '[' && r.file.named:
		return r.containers()
	case c != '{' && r.file.named:
		return r.objects()
	case c != '{':
		return r.asText()
	}
	text, end := first.value()
	first.consume(len(text))
	if next, _ := first.peek(); next == '{' || end != closed && bytes.Contains(window, []byte("}\n{")) {
		return r.objects()
	}
	switch {
	case r.file.opts.Records != "":
	case isKeyedRecords(window): // an array inside one of them is not the file's records
		if r.file.named {
			r.file.warn(0, "read as one document; for one from each of its values, set the Records option to '*'")
		}
	default:
		if r.path = r.wrappedRecords(window); r.path != nil {
			r.guessed = true
			return r.containers()
		}
	}
	return r.loneObject()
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
		value := scannerOver(in.rest)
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

// loneObject reads a file that seems to be one object. Without an id of its
// own, it has the file's.
func (r *jsonReader) loneObject() error {
	f := r.file
	all := r.window(document.MaxBytes + 1)
	object, err := document.Clean(all)
	if err != nil {
		if f.named || bytes.Contains(all, []byte("}\n{")) {
			return r.objects()
		}
		f.warn(r.faultLine(all, err), "read as plain text: %v", err)
		return r.asText()
	}
	id, _, err := f.walker.FindID(object, f.opts.IDField)
	switch {
	case id != "" && err == nil, err != nil && f.named, f.source == "":
		r.peek()
		return f.cleanRecord(r.line, object)
	case !f.named && countFields(&f.walker, object) > maxFoundFields:
		return r.asText()
	}
	return f.whole(f.wholeID(), object)
}

// asText reads the file as plain text. Folders are full of files that are
// called JSON and hold no records: settings with comments, lists of numbers.
func (r *jsonReader) asText() error {
	f := r.file
	f.format = formatCalled(f.reader.formats, "text")
	return f.readWholeText(io.MultiReader(bytes.NewReader(r.rest), r.src))
}

func countFields(w *document.Walker, object []byte) int {
	fields := map[string]bool{}
	w.Walk(object, func(field []byte, _ document.Value) {
		if len(fields) <= maxFoundFields {
			fields[string(field)] = true
		}
	})
	return len(fields)
}

// A survey is what the start of an object shows of its shape.
type survey struct {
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
func (r *jsonReader) wrappedRecords(window []byte) []string {
	f, s := r.file, surveyObject(window)
	if len(s.lists) == 0 {
		return nil
	}
	hasID := func(object []byte) bool {
		clean, err := document.Clean(object)
		if err != nil {
			return false
		}
		id, _, _ := f.walker.FindID(clean, f.opts.IDField)
		return id != ""
	}
	largest := slices.MaxFunc(s.lists, func(a, b recordList) int { return cmp.Compare(a.size, b.size) })
	total := 0
	for _, l := range s.lists {
		total += l.size
	}
	dominant, most := largest.size*5 >= total*4, largest.size*2 > len(window)
	isDocument := hasID(s.scalars) || !largest.usual() && !hasID(largest.first) && (s.titled || !most && !f.named)
	if isDocument || !dominant && !largest.usual() {
		if f.named && total*2 > len(window) && (largest.usual() || !hasID(s.scalars)) {
			f.warn(0, "read as one document; for one from each item of %q, set the Records option to %s", largest.name(), largest.name())
		}
		return nil
	}
	if s.titled || len(window)-total > wrapperBytes || len(surveyObject(largest.first).lists) > 0 {
		f.warn(0, "read one document from each item of %q, and nothing beside them; choose another level with the Records option", largest.name())
	}
	return largest.path
}

func surveyObject(text []byte) survey {
	var (
		s survey
		w objectWriter
	)
	s.members(scannerOver(text), nil, &w)
	s.scalars = w.finish()
	return s
}

// members surveys the object at in, and reports whether its end was in view.
func (s *survey) members(in *jsonScanner, path []string, scalars *objectWriter) bool {
	if !in.accept('{') {
		return false
	}
	for !in.accept('}') {
		key, ok := in.key()
		if !ok {
			return false
		}
		c, _ := in.peek()
		start, below := in.rest, slices.Concat(path, strings.Split(key, "."))
		if c == '{' && len(below) < maxWrapperDepth && key != "_id" {
			ok = s.members(in, below, scalars)
		} else {
			ok = in.skipValue()
			s.note(below, start[:len(start)-len(in.rest)], scalars)
		}
		if !ok {
			return false
		}
		in.accept(',')
	}
	return true
}

func (s *survey) note(path []string, value []byte, scalars *objectWriter) {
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
		scalars.key(path[0])
		scalars.buf = append(scalars.buf, value...)
		s.titled = s.titled || slices.Contains([]string{"title", "name", "text", "body", "content", "description"}, strings.ToLower(path[0]))
	}
}
