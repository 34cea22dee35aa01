//go:build unix

package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/nearword/nearword/bench/internal/gcide"
	"github.com/nearword/nearword/bench/internal/measure"
)

const index = "/indexes/gcide"

type workload struct {
	docs             []gcide.Document
	searches, writes int
}

// figures are those of one layout. CPU is in seconds, for all nodes and NATS.
type figures struct {
	name                             string
	loadCPU, bytes                   float64 // for each document
	searchCPU, messages              float64 // for each search
	search, accepted, added, deleted measure.Times
	answers                          [sha256.Size]byte
}

func (w workload) measure(ctx context.Context, l layout) (f figures, err error) {
	var s site
	defer func() { err = errors.Join(err, s.stop()) }()
	if err := s.start(ctx, l); err != nil {
		return f, err
	}
	f.name = l.name
	// The first searches only warm the index.
	for _, step := range []func(context.Context, *site, *figures) error{w.load, w.search, w.search, w.write} {
		if err := step(ctx, &s, &f); err != nil {
			return f, err
		}
	}
	return f, nil
}

func (w workload) load(ctx context.Context, s *site, f *figures) (err error) {
	cpu := measure.CPU(func() { _, _, err = s.write(ctx, index+"/documents", w.docs, 20*time.Millisecond) })
	if err != nil {
		return err
	}
	stats, err := ask(ctx, s.nodes[0], http.MethodGet, index+"/stats", nil)
	f.loadCPU, f.bytes = cpu.Seconds()/float64(len(w.docs)), float64(stats.IndexSize)/float64(len(w.docs))
	return err
}

func (w workload) search(ctx context.Context, s *site, f *figures) (err error) {
	random, hits, before := rand.New(rand.NewPCG(1, 0)), sha256.New(), s.messages()
	f.search = nil
	cpu := measure.CPU(func() {
		for i := 0; i < w.searches && err == nil; i++ {
			body := map[string]any{"q": w.query(random), "limit": 10, "attributesToRetrieve": []string{"id", "title"}}
			var found answer
			sent := time.Now()
			found, err = ask(ctx, s.nodes[0], http.MethodPost, index+"/search", body)
			f.search = append(f.search, time.Since(sent))
			hits.Write(found.Hits)
		}
	})
	f.searchCPU, f.messages = cpu.Seconds()/float64(w.searches), float64(s.messages()-before)/float64(w.searches)
	hits.Sum(f.answers[:0])
	return err
}

// query returns two words that follow each other in some entry. One query in
// three has lost a letter.
func (w workload) query(random *rand.Rand) string {
	words := strings.FieldsFunc(w.docs[random.IntN(len(w.docs))].Body, func(r rune) bool { return !unicode.IsLetter(r) })
	from := random.IntN(max(len(words)-1, 1))
	text := []rune(strings.Join(words[from:min(from+2, len(words))], " "))
	if len(text) > 3 && random.IntN(3) == 0 {
		at := random.IntN(len(text))
		text = slices.Delete(text, at, at+1)
	}
	return string(text)
}

// write replaces ten documents at a time, and then deletes them.
func (w workload) write(ctx context.Context, s *site, f *figures) error {
	const batch, interval = 10, 200 * time.Microsecond
	for i := range w.writes {
		docs := w.docs[i*batch%len(w.docs):]
		docs = docs[:min(batch, len(docs))]
		accepted, added, err := s.write(ctx, index+"/documents", docs, interval)
		if err != nil {
			return err
		}
		var ids []string
		for _, doc := range docs {
			ids = append(ids, doc.ID)
		}
		_, deleted, err := s.write(ctx, index+"/documents/delete-batch", ids, interval)
		if err != nil {
			return err
		}
		f.accepted, f.added, f.deleted = append(f.accepted, accepted), append(f.added, added), append(f.deleted, deleted)
	}
	return nil
}
