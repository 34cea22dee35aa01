package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/nearword/nearword/corpus"
)

// A collection is documents and, if it is a test collection, its other files.
type collection struct {
	name  string
	read  func(context.Context, settings) ([]item, error)
	boost []string // the fields that boost its searches

	topics, qrels string
	renumber      bool
	grades        map[int]int
}

// An item is a document to be indexed, whose content is marshalled as JSON.
type item struct {
	id, title string
	content   any
}

// fields returns all of an item's fields but its id.
func (it item) fields() (record fields, err error) {
	object, err := json.Marshal(it.content)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(object, &record)
	delete(record, "id")
	return record, err
}

func testCollections() []collection {
	return []collection{
		{
			name: "Cranfield", read: titleAndBody("ir/cranfield-smart/cran.all.1400", "text"),
			topics: "ir/cranfield-smart/cran.qry", qrels: "ir/cranfield-smart/cranqrel",
			renumber: true, grades: map[int]int{2: 1, 3: 1, 4: 1}, // its grades run backwards
		},
		{
			name: "CACM", read: titleAndBody("ir/cacm-smart/cacm.all", "text", "source", "author"),
			topics: "ir/cacm-smart/query.text", qrels: "ir/cacm-smart/qrels.text",
		},
		{
			name: "NPL", read: titleAndBody("ir/npl-vaswani/doc-text.trec", "text"),
			topics: "ir/npl-vaswani/query-text.trec", qrels: "ir/npl-vaswani/qrels",
		},
		beir("NFCorpus", "ir/beir-nfcorpus/"),
		beir("SciFact", "ir/beir-scifact/"),
	}
}

func beir(name, folder string) collection {
	return collection{name: name, read: titleAndBody(folder+"corpus.jsonl", "text"), topics: folder + "queries.jsonl", qrels: folder + "qrels/test.tsv"}
}

// titleAndBody gives every collection the same two fields.
func titleAndBody(file string, bodyFields ...string) func(context.Context, settings) ([]item, error) {
	type article struct {
		Title string `json:"title,omitempty"`
		Body  string `json:"body"`
	}
	return func(ctx context.Context, s settings) (items []item, err error) {
		err = eachRecord(ctx, s, file, func(id string, record fields) {
			a := article{record.text("title"), record.text(bodyFields...)}
			items = append(items, item{id, a.Title, a})
		})
		return items, err
	}
}

// fields are the members of a record.
type fields map[string]any

// text returns the strings in the named fields as one line.
func (f fields) text(names ...string) string {
	var words []string
	for _, name := range names {
		values, isList := f[name].([]any)
		if !isList {
			values = []any{f[name]}
		}
		for _, value := range values {
			text, _ := value.(string)
			words = append(words, strings.Fields(text)...)
		}
	}
	return strings.Join(words, " ")
}

// eachRecord reads a file of the data folder as the nearword command would.
func eachRecord[T any](ctx context.Context, s settings, file string, use func(id string, record T)) error {
	path, err := s.path(file)
	if err != nil {
		return err
	}
	reader, err := corpus.NewReader(corpus.Options{})
	if err != nil {
		return err
	}
	for document, err := range reader.Documents(ctx, path) {
		if err != nil {
			return err
		}
		var record T
		if err := json.Unmarshal(document.JSON, &record); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		use(document.ID, record)
	}
	return nil
}

func (s settings) path(file string) (string, error) {
	if s.data == "" {
		return "", errors.New("name the folder of collections with -data or NEARWORD_TESTDATA")
	}
	return filepath.Join(s.data, filepath.FromSlash(file)), nil
}
