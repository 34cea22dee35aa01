package nearword_test

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword"
)

func openMemory(t *testing.T) *nearword.Index {
	ix, err := nearword.OpenMemory(nearword.Options{})
	succeed(t, err)
	t.Cleanup(func() { succeed(t, ix.Close()) })
	return ix
}

func TestStructsComeBackAsTheyWentIn(t *testing.T) {
	type book struct {
		ID      int64
		Title   string
		Tags    []string
		Printed time.Time
	}
	want := []book{
		{math.MaxInt64, "Salt & <pepper>", []string{"food"}, time.Date(2020, 1, 2, 3, 4, 5, 6, time.UTC)},
		{ID: 7, Title: "The long history of pepper"},
	}
	ix := openMemory(t)
	succeed(t, nearword.AddValues(t.Context(), ix, book{ID: 7, Title: "Pepper"}))
	succeed(t, nearword.AddValues(t.Context(), ix, want...))
	result, err := ix.Search(t.Context(), nearword.Query{Text: "peper"})
	succeed(t, err)
	if got, err := nearword.DecodeHits[book](result.Hits); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if doc := string(result.Hits[0].Document); !strings.Contains(doc, "Salt & <pepper>") {
		t.Errorf("the stored document is %s", doc)
	}
	if _, err := nearword.DecodeHits[struct{ Title int }](result.Hits[1:]); err == nil || !strings.Contains(err.Error(), `hit "7"`) {
		t.Errorf("decoding into the wrong type: %v", err)
	}
	result, err = ix.Search(t.Context(), nearword.Query{Detail: nearword.DetailIDs})
	succeed(t, err)
	if _, err := nearword.DecodeHits[book](result.Hits); err == nil || !strings.Contains(err.Error(), "DetailIDs") {
		t.Errorf("decoding ids: %v", err)
	}
}

func TestAddValuesTakesDocumentsAndJSON(t *testing.T) {
	ix := openMemory(t)
	doc := nearword.Document{ID: "a", JSON: []byte(`{"n":1}`)}
	succeed(t, nearword.AddValues[any](t.Context(), ix, doc, &doc, json.RawMessage(`{"id": "b"}`), &struct{ ID string }{"c"}))
	for _, id := range []string{"a", "b", "c"} {
		if _, err := ix.Get(id); err != nil {
			t.Errorf("%s: %v", id, err)
		}
	}
}

func TestAddValuesNamesTheValueThatItRefuses(t *testing.T) {
	ix := openMemory(t)
	for want, bad := range map[string]any{
		"put ... after a slice": []struct{}{{}},
		"json.RawMessage":       `{"id": 1}`,
		"encodes as null":       (*nearword.Document)(nil),
		"unsupported value":     map[string]float64{"n": math.Inf(1)},
		"JSON":                  nearword.Document{JSON: []byte(`{"id":`)},
	} {
		err := nearword.AddValues(t.Context(), ix, any(map[string]int{"id": 1}), bad)
		if _, ok := errors.AsType[*nearword.DocumentError](err); !ok || !strings.HasPrefix(err.Error(), "values[1]: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("adding %v: %v", bad, err)
		}
	}
	if n, err := ix.Len(); n != 0 || err != nil {
		t.Errorf("the index has %d documents, %v", n, err)
	}
}
