package invertedindex_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// A model is the plain twin of an index: its documents, oldest first.
type model struct {
	docs     []document.Document
	language string
}

func (m *model) remove(gone func(document.Document) bool) {
	m.docs = slices.DeleteFunc(slices.Clone(m.docs), gone)
}

func (m *model) add(doc document.Document) {
	m.remove(func(old document.Document) bool { return old.ID == doc.ID })
	m.docs = append(m.docs, doc)
}

// A trial applies one seeded list of operations to an index and to its model.
type trial struct {
	*testing.T
	r       *rand.Rand
	options options
	matcher string
	disk    *disk
	ix      *index
	model   model
}

func TestAnyHistoryEqualsAFreshIndex(t *testing.T) {
	t.Parallel()
	budgets, matchers := []int64{0, 1, 100 << 10, 1 << 20}, approx.MatcherNames()
	for n := range effort(2, 12, 400) {
		seed := uint64(n / len(budgets)) // each list runs under every budget
		o := options{Memory: budgets[n%len(budgets)], Threads: 1 + n%3}
		t.Run(fmt.Sprintf("seed %d, %d bytes, %d threads, %s", seed, o.Memory, o.Threads, matchers[n%len(matchers)]), func(t *testing.T) {
			tr := &trial{T: t, r: rand.New(rand.NewPCG(seed, 4)), options: o, matcher: matchers[n%len(matchers)], disk: newDisk(nil)}
			tr.run(effort(12, 24, 60))
		})
	}
}

func (t *trial) run(rounds int) {
	t.ix = open(t, t.disk, t.options)
	must(t, write(t.ix, func(b *batch) error { return b.SetSettings(invertedindex.Settings{Matcher: t.matcher}) }))
	for round := range rounds {
		switch t.r.IntN(10) {
		case 0:
			must(t, t.ix.Compact(t.Context()))
		case 1:
			must(t, t.ix.Close())
			t.ix = open(t, t.disk, t.options)
		default:
			t.batch()
		}
		if round%3 == 2 {
			t.compare()
		}
	}
	must(t, errors.Join(t.ix.Close(), invertedindex.CheckIn(t.Context(), t.disk)))
	if t.disk.mappings != 0 {
		t.Errorf("%d mappings are left open", t.disk.mappings)
	}
}

func (t *trial) batch() {
	b, err := t.ix.Begin(t.Context())
	must(t, err)
	defer b.Rollback()
	before := t.model
	for range 1 + t.r.IntN(1+t.r.IntN(70)) {
		must(t, t.change(b))
	}
	if t.r.IntN(8) == 0 {
		t.model = before
		return
	}
	_, err = b.Commit()
	must(t, err)
}

func (t *trial) change(b *batch) error {
	id := fmt.Sprint(t.r.IntN(120))
	page := "page" + id[:1]
	switch n := t.r.IntN(400); {
	case n < 270:
		doc := document.Document{ID: id, JSON: []byte(randomObject(t.r, id))}
		if n < 40 {
			doc.Page = page
		}
		t.model.add(doc)
		return b.Add(doc)
	case n < 330:
		return t.update(b, id)
	case n < 388:
		return t.delete(b, id)
	case n < 392:
		return t.delete(b, page)
	case n < 397:
		year := 1990 + t.r.IntN(12)
		t.model.remove(func(doc document.Document) bool {
			return strings.Contains(string(doc.JSON), fmt.Sprint(`"year":`, year))
		})
		_, err := b.DeleteWhere(fmt.Sprint("year = ", year))
		return err
	case n < 399:
		t.model.language = []string{"en", "fr", "none"}[t.r.IntN(3)]
		return b.SetSettings(invertedindex.Settings{Language: t.model.language, Matcher: t.matcher})
	}
	t.model.docs = nil
	_, err := b.DeleteAll()
	return err
}

func (t *trial) delete(b *batch, id string) error {
	before := len(t.model.docs)
	t.model.remove(func(doc document.Document) bool { return doc.ID == id || doc.Page == id })
	found, err := b.Delete(id)
	if found != (len(t.model.docs) < before) {
		t.Fatalf("deleting %q found %v", id, found)
	}
	return err
}

func (t *trial) update(b *batch, id string) error {
	patch := fmt.Appendf(nil, `{"id":%q,"title":%q}`, id, randomText(t.r, 3))
	doc := document.Document{ID: id, JSON: patch}
	if i := slices.IndexFunc(t.model.docs, func(old document.Document) bool { return old.ID == id }); i >= 0 {
		doc = t.model.docs[i]
		doc.JSON = document.Overlay(doc.JSON, patch)
	}
	t.model.add(doc)
	return b.Update(document.Document{JSON: patch})
}

func (t *trial) compare() {
	fresh := open(t, newDisk(nil), options{Threads: 1})
	must(t, write(fresh, func(b *batch) error {
		err := b.SetSettings(invertedindex.Settings{Language: t.model.language})
		for _, doc := range t.model.docs {
			err = errors.Join(err, b.Add(doc))
		}
		return err
	}))
	for _, q := range append(probes(), query.Query{Text: randomText(t.r, 3), Limit: 200}) {
		got, gotErr := answers(t.ix, q)
		want, err := answers(fresh, q)
		must(t, errors.Join(gotErr, err))
		if got != want {
			t.Fatalf("%+v differs from a fresh index %s", q, difference(got, want))
		}
	}
	t.compareDocuments(snapshotOf(t, fresh))
}

func (t *trial) compareDocuments(fresh *invertedindex.Snapshot) {
	s, err := t.ix.Snapshot()
	must(t, err)
	defer s.Release()
	var docs []document.Document
	for doc, err := range s.Documents(t.Context()) {
		must(t, err)
		docs = append(docs, doc)
	}
	if got, want := asJSON(t, docs), asJSON(t, t.model.docs); got != want && len(docs)+len(t.model.docs) > 0 {
		t.Fatalf("the index holds other documents %s", difference(got, want))
	}
	stats, statsErr := s.Stats()
	freshStats, err := fresh.Stats()
	must(t, errors.Join(statsErr, err))
	if !maps.Equal(stats.Fields, freshStats.Fields) {
		t.Fatalf("the fields are %v, want %v", stats.Fields, freshStats.Fields)
	}
}
