package main

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
)

type results struct {
	mu                          sync.Mutex
	searches, accepted, applied []time.Duration
	samples                     []map[string]float64 // of the server's metrics
	faults                      []error
	took                        time.Duration
}

func (r *results) add(err error, record func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil {
		r.faults = append(r.faults, err)
	} else {
		record()
	}
}

func (w *workload) run(ctx context.Context, s *server) *results {
	const samples, batch = 10, 10
	var (
		r     results
		users sync.WaitGroup
		began = time.Now()
	)
	running := func() bool { return ctx.Err() == nil && time.Since(began) < w.length }
	for seed := range uint64(w.connections) {
		users.Go(func() { w.typeAway(ctx, s, &r, rand.New(rand.NewPCG(seed, 0)), running) })
	}
	users.Go(func() {
		random := rand.New(rand.NewPCG(0, 1))
		for tick := time.Tick(time.Second / time.Duration(w.writes)); running(); <-tick {
			docs := w.docs[random.IntN(len(w.docs)-batch):][:batch]
			users.Go(func() {
				accepted, applied, err := s.write(ctx, docs)
				r.add(err, func() { r.accepted, r.applied = append(r.accepted, accepted), append(r.applied, applied) })
			})
		}
	})
	for i := range samples {
		select {
		case <-time.After(time.Until(began.Add(w.length * time.Duration(i+1) / samples))):
		case <-ctx.Done():
		}
		sample, err := s.metrics(ctx)
		r.add(err, func() { r.samples = append(r.samples, sample) })
	}
	r.took = time.Since(began)
	users.Wait()
	return &r
}

// typeAway searches after every letter of one query after another.
func (w *workload) typeAway(ctx context.Context, s *server, r *results, random *rand.Rand, running func() bool) {
	for running() {
		text := w.query(random)
		for n := 1; n <= len(text) && running(); n++ {
			if n < w.letters || slices.Contains(text[n-w.letters:n-1], ' ') {
				continue
			}
			sent := time.Now()
			err := s.search(ctx, string(text[:n]))
			took := time.Since(sent)
			r.add(err, func() { r.searches = append(r.searches, took) })
			time.Sleep(w.pause)
		}
	}
}

// query returns one to three words that follow each other in some entry. One
// query in three has two letters swapped.
func (w *workload) query(random *rand.Rand) []rune {
	for {
		words := strings.FieldsFunc(w.docs[random.IntN(len(w.docs))].Body, func(r rune) bool { return !unicode.IsLetter(r) })
		n := 1 + random.IntN(3)
		if len(words) < n {
			continue
		}
		text := []rune(strings.Join(words[random.IntN(len(words)-n+1):][:n], " "))
		if len(text) > 3 && random.IntN(3) == 0 {
			i := 1 + random.IntN(len(text)-2)
			text[i], text[i+1] = text[i+1], text[i]
		}
		return text
	}
}
