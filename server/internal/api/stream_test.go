package api

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// failing is a backend whose first listing meets an error after some documents. Like
// a cluster, it then lists them again if retry is set.
type failing struct {
	Backend
	view.Reader
	view.Commit
	documents     int
	retry, failed bool
}

func (f *failing) Index(string) *view.Index {
	return &view.Index{Reader: f, Settings: settings.Default()}
}

func (f *failing) Get(context.Context, string) (nearword.Document, error) {
	return nearword.Document{}, nearword.ErrNotFound
}

func (f *failing) Len() int { return f.documents }

func (f *failing) Read(_ context.Context, use func(view.Commit) error) error {
	if err := use(f); !f.retry {
		return err
	}
	return use(f)
}

func (f *failing) Scan(context.Context, int, int) iter.Seq2[nearword.Document, error] {
	return func(yield func(nearword.Document, error) bool) {
		for range f.documents {
			if !yield(nearword.Document{JSON: []byte(`{"a":"` + strings.Repeat("a", streamAfter/4) + `"}`)}, nil) {
				return
			}
		}
		if !f.failed {
			f.failed = true
			yield(nearword.Document{}, errors.New("the disk has failed"))
		}
	}
}

func TestListingThatFailsNeverLooksWhole(t *testing.T) {
	for name, test := range map[string]struct {
		backend         *failing
		status, results int
		err             error
	}{
		"before any is sent":        {&failing{documents: 2}, 500, 0, nil},
		"tried again in time":       {&failing{documents: 2, retry: true}, 200, 2, nil},
		"half-way":                  {&failing{documents: 9}, 200, 0, io.ErrUnexpectedEOF},
		"tried again when too late": {&failing{documents: 9, retry: true}, 200, 0, io.ErrUnexpectedEOF},
	} {
		a := New(test.backend, Options{}, nil)
		server := httptest.NewServer(a)
		request, _ := http.NewRequest("GET", server.URL+"/indexes/a/documents", nil)
		request.Header.Set("Accept-Encoding", "identity")
		response, err := server.Client().Do(request)
		if err != nil {
			t.Fatal(err)
		}
		body, err := io.ReadAll(response.Body)
		var page struct{ Results []json.RawMessage }
		whole := json.Unmarshal(body, &page) == nil
		if response.StatusCode != test.status || err != test.err || whole != (err == nil) || len(page.Results) != test.results {
			t.Errorf("%s: got %d with %d results, and %v", name, response.StatusCode, len(page.Results), err)
		}
		server.Close()
		checkNothingIsHeld(t, a)
	}
}
