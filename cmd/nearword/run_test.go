package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestBM25OnPublicCollections(t *testing.T) {
	t.Chdir(publicData(t, "ir"))
	if testing.Short() {
		t.Skip("indexes six collections")
	}
	const anserini = "--search-fields title,text --k1 0.9 --b 0.4"
	// The figures for nDCG are Anserini's. Those for MAP are of a BM25 with Porter's
	// stems and Lucene's short stop list, which costs CACM's wordy topics most.
	for _, c := range []struct {
		folder, documents, topics, qrels, flags string
		documentCount, topicCount               float64
		measure                                 string
		want, within                            float64
	}{
		{"beir-scifact", "corpus.jsonl", "queries.jsonl", "qrels/test.tsv", anserini, 5183, 300, "ndcg_cut_10", 0.6789, 0.01},
		{"beir-nfcorpus", "corpus.jsonl", "queries.jsonl", "qrels/test.tsv", anserini, 3633, 323, "ndcg_cut_10", 0.3218, 0.01},
		{"cranfield-smart", "cran.all.1400", "cran.qry", "cranqrel", "--search-fields title,text --renumber", 1400, 225, "map", 0.3062, 0.015},
		{"cranfield-trec", "cran.all.1400.xml", "cran.qry.xml", "cranqrel.trec.txt", "--search-fields title,text --renumber", 1400, 225, "map", 0.3062, 0.015},
		{"cacm-smart", "cacm.all", "query.text", "qrels.text", "--search-fields title,text,author,source", 3204, 52, "map", 0.3226, 0.025},
		{"npl-vaswani", "doc-text.trec", "query-text.trec", "qrels", "", 11429, 93, "map", 0.2854, 0.01},
	} {
		t.Run(c.folder, func(t *testing.T) {
			t.Chdir(c.folder)
			dir := t.TempDir()
			t.Setenv("NEARWORD_INDEX", filepath.Join(dir, "index"))
			outputOf(t, "index "+c.documents)
			var stats struct{ Documents float64 }
			decodeOutput(t, "stats --json", &stats)

			run, _ := outputOf(t, fmt.Sprintf("run --ranking bm25 --typos 0 --topics %s --qrels %s %s", c.topics, c.qrels, c.flags))
			if err := os.WriteFile(filepath.Join(dir, "run"), []byte(run), 0o666); err != nil {
				t.Fatal(err)
			}
			var scores struct{ All map[string]float64 }
			decodeOutput(t, fmt.Sprintf("eval --json -c -m num_q -m %s %s %s", c.measure, c.qrels, filepath.Join(dir, "run")), &scores)
			if stats.Documents != c.documentCount || scores.All["num_q"] != c.topicCount || math.Abs(scores.All[c.measure]-c.want) > c.within {
				t.Errorf("%v documents and %v, want %+v", stats.Documents, scores.All, c)
			}
		})
	}
}

func decodeOutput(t *testing.T, line string, into any) {
	t.Helper()
	out, _ := outputOf(t, line)
	if err := json.Unmarshal([]byte(out), into); err != nil {
		t.Fatalf("nearword %s: %v", line, err)
	}
}
