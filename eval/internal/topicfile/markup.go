package topicfile

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/eval/internal/input"
)

// readMarkup reads TREC's SGML, where a field ends at the next tag, and XML.
// Neither is always well formed, so one lenient reader takes both.
func readMarkup(f *input.File) ([]*Record, error) {
	var records []*Record
	var open []token // the current topic, from its start tag
	for t := range tokens(string(readAll(f))) {
		switch {
		case open == nil:
			if t.kind == startTag && slices.Contains([]string{"top", "topic", "doc", "query"}, t.name) {
				open = []token{t}
			}
		case t.kind == endTag && t.name == open[0].name:
			records, open = append(records, markupRecord(open)), nil
		case t.kind == startTag && t.name == open[0].name:
			return nil, f.ErrorAt(open[0].line, "the <%s> is not closed before the next, on line %d", t.name, t.line)
		default:
			open = append(open, t)
		}
	}
	if open != nil {
		return nil, f.ErrorAt(open[0].line, "the <%s> is not closed; is the file complete?", open[0].name)
	}
	return records, nil
}

func markupRecord(topic []token) *Record {
	const loose = "" // the field of what stands in no other
	record, closed := newRecord(topic[0].line), map[string]bool{}
	for _, t := range topic {
		closed[t.name] = closed[t.name] || t.kind == endTag
	}
	field, first := loose, false
	for _, t := range topic[1:] {
		switch {
		case t.kind == startTag && (field == loose || !closed[field]):
			field, first = t.name, true
		case t.kind == endTag && t.name == field:
			field = loose
		case t.kind == text && strings.TrimSpace(t.text) != "":
			if first {
				t.text = withoutLabel(t.text, field)
			}
			record.add(withoutLanguage(field), t.text)
			first = false
		}
	}
	record.takeID("num", "docno", "number", "identifier", "qid", "id")
	if pieces := record.fields[loose]; len(record.fields) == 1 && pieces != nil {
		record.fields["text"] = pieces
	}
	delete(record.fields, loose)
	if topic[0].name == "top" {
		record.ID = input.Unpad(record.ID)
	}
	for _, name := range []string{"number", "id", "num"} {
		if id := attribute(topic[0].text, name); record.ID == "" {
			record.ID = id
		}
	}
	return record
}

// withoutLabel drops the word with which TREC starts a field, as in "<num> Number: 51".
func withoutLabel(text, field string) string {
	want := map[string]string{
		"num": "number", "title": "topic", "desc": "description", "narr": "narrative", "smry": "summary",
		"dom": "domain", "con": "concept(s)", "fac": "factor(s)", "def": "definition(s)", "nat": "nationality", "time": "time",
	}[field]
	text = strings.TrimLeft(text, " \t\n")
	// The label ends with a colon or, in some years, only with its line.
	if end := strings.IndexAny(text, ":\n"); end >= 0 && want != "" && strings.EqualFold(strings.TrimSpace(text[:end]), want) {
		return text[end+1:]
	}
	return text
}

// withoutLanguage turns CLEF's "fr-title" into "title".
func withoutLanguage(field string) string {
	if _, name, _ := strings.Cut(field, "-"); name == "title" || name == "desc" || name == "narr" {
		return name
	}
	return field
}
