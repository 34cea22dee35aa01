package corpus

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/corpus/internal/format"
)

func publicData(t *testing.T) string {
	t.Helper()
	dir := os.Getenv("NEARWORD_TESTDATA")
	if dir == "" {
		t.Skip("NEARWORD_TESTDATA does not name a folder of public collections")
	}
	return dir
}

func TestPublicCollections(t *testing.T) {
	dir := publicData(t)
	if testing.Short() {
		t.Skip("reads 40 MB")
	}
	for _, c := range []struct {
		pattern, format string
		opts            Options
		want            int
	}{
		{pattern: "ir/beir-nfcorpus/corpus.jsonl", format: "jsonl", want: 3633},
		{pattern: "ir/beir-scifact/corpus.jsonl", format: "jsonl", want: 5183},
		{pattern: "ir/beir-scifact/anserini/topics.*.tsv.gz", format: "msmarco", want: 300},
		{pattern: "ir/cacm-smart/cacm.all", format: "smart", want: 3204},
		{pattern: "ir/cranfield-smart/cran.all.1400", format: "smart", want: 1400},
		{pattern: "ir/cranfield-trec/cran.all.1400.xml", format: "trec", want: 1400},
		{pattern: "ir/npl-vaswani/doc-text.trec", format: "trec", want: 11429},
		{pattern: "site/books-goodbooks/books.csv", format: "csv", want: 10000},
		{pattern: "site/meilisearch/books.json", format: "json", want: 244},
		{pattern: "site/meilisearch/world-cities.json", format: "json", want: 4449},
		{pattern: "site/movies/*.json", format: "json", want: 7791},
		{pattern: "site/xquad/xquad.[de][en].json", format: "json", opts: Options{Records: "data.paragraphs"}, want: 480},
		{pattern: "site/xquad/xquad.de.json", format: "json", opts: Options{Records: "data.paragraphs.qas"}, want: 1190},
	} {
		paths, _ := filepath.Glob(filepath.Join(dir, c.pattern))
		got := readPaths(t, c.opts, paths...)
		distinct := len(slices.Compact(slices.Sorted(slices.Values(got.ids()))))
		if distinct != c.want || len(got.docs) != c.want || got.summary.Read[0].Name != c.format || got.bad != nil || got.summary.Warnings != nil {
			t.Errorf("%s: %d documents with %d ids, want %d; %+v %.300q", c.pattern, len(got.docs), distinct, c.want, got.summary, got.bad)
		}
	}
}

func TestCSVSpectrum(t *testing.T) {
	dir := filepath.Join(publicData(t), "formats", "csv-spectrum")
	paths, _ := filepath.Glob(filepath.Join(dir, "csvs", "*.csv"))
	if len(paths) != 12 {
		t.Fatalf("found %d cases, want 12", len(paths))
	}
	for _, path := range paths {
		expected, err := os.ReadFile(filepath.Join(dir, "json", format.Stem(filepath.ToSlash(path))+".json"))
		if err != nil {
			t.Fatal(err)
		}
		text := strings.ReplaceAll(string(expected), `\r\n`, `\n`) // line ends in cells are unified too
		if strings.Contains(path, "location_coordinates") {        // its answer has another number, and is no array
			text = "[" + strings.Replace(text, "1234567890", "2095257564", 1) + "]"
		}
		var got, want []map[string]string
		objects := readPaths(t, Options{}, path).objects()
		if json.Unmarshal([]byte("["+strings.Join(objects, ",")+"]"), &got) != nil || json.Unmarshal([]byte(text), &want) != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", path, got, want)
		}
	}
}
