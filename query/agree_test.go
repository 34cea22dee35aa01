package query

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"reflect"
	"testing"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/interpret"
)

var seeds = flag.Int("seeds", 6, "how many random collections each property test tries")

// eachSeed runs a property on random collections, from tiny ones to those whose
// lists are long enough for bitmaps, stem lists and pruning.
func eachSeed(t *testing.T, sizes []int, property func(t *testing.T, g generator, size int)) {
	for seed := range *seeds {
		if testing.Short() && seed >= 2 {
			break
		}
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			property(t, newGenerator(uint64(seed)), sizes[seed%len(sizes)])
		})
	}
}

func describe(value any) string {
	data, _ := json.Marshal(value)
	return fmt.Sprintf("%.3000s", data)
}

func mustEqual(t *testing.T, what string, q Query, got, want *Result) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s differs for %s\n got %s\nwant %s", what, describe(q), describe(got), describe(want))
	}
}

func TestEngineAgreesWithReadingEveryDocument(t *testing.T) {
	eachSeed(t, []int{12, 60, 500}, func(t *testing.T, g generator, size int) {
		settings := g.settings()
		docs, deleted := g.collection(size, g.IntN(3) == 0)
		snapshot := build(t, settings, docs, pick(g, size, size, 1+size/4), deleted...)
		twin := newNaive(snapshot.Analyzer(), docs, deleted)
		statistics, _ := twin.Statistics(t.Context())
		plain := collection{profile: interpret.NewProfile(interpret.NewRules(snapshot.Analyzer(), settings), statistics), shard: twin}
		found := 0
		for range 40 + 6000/size {
			q := g.query()
			q.Explain = g.IntN(4) == 0
			want, err := plain.search(t.Context(), q)
			check(t, err)
			got := run(t, snapshot, q)
			found += len(got.Hits)
			for i := range min(len(got.Hits), len(want.Hits)) {
				want.Hits[i].Marks, want.Hits[i].Highlights = got.Hits[i].Marks, got.Hits[i].Highlights
			}
			mustEqual(t, "the naive engine", q, got, want)
		}
		if found == 0 {
			t.Error("no query found anything")
		}
	})
}

func TestPruningChangesNothing(t *testing.T) {
	eachSeed(t, []int{3000}, func(t *testing.T, g generator, size int) {
		docs, deleted := g.collection(size, g.IntN(3) == 0)
		snapshot := build(t, g.settings(), docs, pick(g, size, size/3), deleted...)
		for range 80 {
			q := g.query()
			check(t, onSnapshot(t.Context(), snapshot, func(s collection) error {
				s.exhaustive = true
				want, err := s.search(t.Context(), q)
				mustEqual(t, "scoring every match", q, run(t, snapshot, q), want)
				return err
			}))
		}
	})
}

func TestSegmentsAndDeletionsChangeNothing(t *testing.T) {
	eachSeed(t, []int{30, 700}, func(t *testing.T, g generator, size int) {
		settings := g.settings()
		docs, deleted := g.collection(size, g.IntN(3) == 0)
		scattered := build(t, settings, docs, 1+size/7, deleted...)
		fresh := build(t, settings, liveDocuments(t, scattered), size)
		for range 100 {
			q := g.query()
			q.Explain = true
			mustEqual(t, "one fresh segment", q, run(t, scattered, q), run(t, fresh, q))
		}
	})
}

func liveDocuments(t *testing.T, snapshot *invertedindex.Snapshot) (docs []document.Document) {
	for doc, err := range snapshot.Documents(t.Context()) {
		check(t, err)
		docs = append(docs, doc)
	}
	return docs
}

// overTheWire hides a Session, so that requests to it are encoded.
type overTheWire struct{ session *Session }

func (w overTheWire) Answer(ctx context.Context, request []byte) ([]byte, error) {
	return w.session.Answer(ctx, request)
}

func TestShardsChangeNothing(t *testing.T) {
	eachSeed(t, []int{4, 400}, func(t *testing.T, g generator, size int) {
		settings := g.settings()
		docs, deleted := g.collection(size, g.IntN(2) == 0)
		whole := build(t, settings, docs, size, deleted...)
		shares := make([][]document.Document, pick(g, 1, 2, 5))
		for _, doc := range liveDocuments(t, whole) {
			i := g.IntN(len(shares))
			shares[i] = append(shares[i], doc)
		}
		var batches []*invertedindex.Batch
		for _, share := range shares {
			batches = append(batches, begin(t, settings, share, 100))
		}
		for range 60 {
			var shards []Shard
			for _, batch := range batches {
				snapshot, err := batch.Snapshot()
				check(t, err)
				session := NewSession(snapshot)
				defer session.Close()
				shards = append(shards, pick[Shard](g, session, overTheWire{session}))
			}
			q := g.query()
			q.Explain = true
			got, err := SearchShards(t.Context(), settings, shards, q)
			check(t, err)
			mustEqual(t, "a single index", q, got, run(t, whole, q))
		}
	})
}
