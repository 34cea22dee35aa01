package segment

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/postings"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func english(t testing.TB) *analysis.Analyzer {
	analyzer, err := analysis.New("en")
	must(t, err)
	return analyzer
}

// seal returns the file whose body fill writes.
func seal(t testing.TB, fill func(io.Writer) error) []byte {
	t.Helper()
	var out bytes.Buffer
	_, err := checked.Write(&out, fill)
	must(t, err)
	return out.Bytes()
}

func openData(data []byte) (*Segment, error) {
	file, err := checked.Open("test.nwseg", data)
	if err != nil {
		return nil, err
	}
	return Open(file)
}

func openSealed(t testing.TB, fill func(io.Writer) error) *Segment {
	t.Helper()
	s, err := openData(seal(t, fill))
	must(t, err)
	return s
}

func builderOf(t testing.TB, docs []document.Document, threads int) *Builder {
	b := NewBuilder(english(t), "1", threads)
	for _, doc := range docs {
		b.Add(doc, Unlisted{IDField: "id"})
	}
	return b
}

func build(t testing.TB, docs []document.Document, threads int) *Segment {
	t.Helper()
	return openSealed(t, func(w io.Writer) error { return builderOf(t, docs, threads).Write(t.Context(), w) })
}

func randomDocs(seed uint64, n int) []document.Document {
	r := rand.New(rand.NewPCG(seed, 0))
	common := strings.Fields("the run running runs happy happiness café cafe os.path heat-proof 東京都 2024 ?")
	text := func(most int) string {
		words := make([]string, r.IntN(most))
		for i := range words {
			words[i] = common[r.IntN(len(common))]
			if r.IntN(4) == 0 {
				words[i] = fmt.Sprintf("w%x", r.IntN(1<<r.IntN(12)))
			}
		}
		return strings.Join(words, " ")
	}
	docs := make([]document.Document, n)
	for i := range docs {
		object := fmt.Sprintf(`{"id":%d,"body":%q,"list":[{"a":%q,"b":%d},{"a":%q}]`, i, text(16), text(4), r.IntN(5), text(4))
		if r.IntN(20) == 0 {
			object += fmt.Sprintf(`,"rare%d":%q`, r.IntN(3), text(5))
		}
		docs[i] = document.Document{ID: fmt.Sprint(i), JSON: []byte(object + "}")}
		if r.IntN(3) == 0 {
			docs[i].Page, docs[i].Source, docs[i].Fingerprint = fmt.Sprint("page", i/5), fmt.Sprint("/file", i/9), "v1"
		}
	}
	return docs
}

// plainPostings lists each form's occurrences as "field document position".
func plainPostings(t *testing.T, docs []document.Document) map[string][]string {
	found, analyzer := map[string][]string{}, english(t)
	for n, doc := range docs {
		next := map[string]int{}
		new(document.Walker).Walk(doc.JSON, func(field []byte, v document.Value) {
			base := next[string(field)]
			for token := range analyzer.Tokens(v.Text(new([]byte))) {
				if string(field) != "id" {
					position := base + int(token.Position)
					found[string(token.Form)] = append(found[string(token.Form)], fmt.Sprint(string(field), n, position))
					next[string(field)] = position + 1 + ItemGap
				}
			}
		})
	}
	return found
}

func occurrences(t *testing.T, s *Segment, offset int) (found []string) {
	lists, err := s.Lists(nil, offset)
	must(t, err)
	for _, list := range lists {
		must(t, list.Load())
		for block := range list.Blocks() {
			docs, freqs := list.Decode(block, new(postings.Block))
			for i, doc := range docs {
				positions, err := list.AppendPositions(nil, []postings.Hit{{Rank: uint32(block*postings.BlockSize + i), Freq: freqs[i]}}, 0)
				must(t, err)
				for _, position := range positions {
					found = append(found, fmt.Sprint(s.Fields[list.Field].Name, doc, position.Offset()))
				}
			}
		}
	}
	return found
}

// checkHolds compares a segment with the documents that it should hold.
func checkHolds(t *testing.T, s *Segment, docs []document.Document) {
	t.Helper()
	must(t, s.Verify(t.Context()))
	want := plainPostings(t, docs)
	if s.Docs != len(docs) || s.Vocabulary.Terms() != len(want) {
		t.Fatalf("%d documents and %d terms, want %d and %d", s.Docs, s.Vocabulary.Terms(), len(docs), len(want))
	}
	for n := range uint32(len(want)) {
		term, termErr := s.Vocabulary.Term(n)
		stem, err := s.Vocabulary.Stem(term.Stem)
		must(t, cmp.Or(termErr, err))
		got := occurrences(t, s, term.Postings)
		slices.Sort(got)
		slices.Sort(want[term.Form])
		if !slices.Equal(got, want[term.Form]) || stem.Text != english(t).Stem(term.Form) {
			t.Fatalf("%q, of stem %q, is at %q; want %q", term.Form, stem.Text, got, want[term.Form])
		}
	}
	var reader docstore.Reader
	defer reader.Release()
	for n, want := range docs {
		if got, err := s.Document(&reader, uint32(n)); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("document %d is %+v, %v; want %+v", n, got, err, want)
		}
	}
}

func TestBuilderEqualsPlainInversion(t *testing.T) {
	for _, n := range []int{0, 1, 700} {
		docs := randomDocs(1, n)
		checkHolds(t, build(t, docs, 2), docs)
	}
}

func TestBytesDoNotDependOnThreads(t *testing.T) {
	docs := randomDocs(2, 7000) // several chunks
	b := builderOf(t, docs, 5)
	for _, n := range []int{0, 2500, 4999} {
		found, _ := b.Find(docs[n].ID)
		if got, err := b.Document(found); err != nil || fmt.Sprint(got) != fmt.Sprint(docs[n]) {
			t.Errorf("before writing, document %d is %+v, %v", n, got, err)
		}
	}
	many := openSealed(t, func(w io.Writer) error { return b.Write(t.Context(), w) })
	if !bytes.Equal(many.File.Body(), build(t, docs, 1).File.Body()) {
		t.Error("one thread and five write different bytes")
	}
}

func TestMergeEqualsBuildingTheSurvivors(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for round := range uint64(8) {
		var (
			merge     = NewMerge("1")
			survivors []document.Document
		)
		for docs := range slices.Chunk(randomDocs(round, 500), 50+r.IntN(450)) {
			deleted, share := roaring.New(), []float64{0, 0.02, 0.5, 0.97}[r.IntN(4)]
			for n, doc := range docs {
				if r.Float64() < share {
					deleted.AddInt(n)
				} else {
					survivors = append(survivors, doc)
				}
			}
			merge.Add(build(t, docs, 1), deleted)
		}
		merged := openSealed(t, func(w io.Writer) error { return merge.Write(t.Context(), w, 1+int(round%3)) })
		checkHolds(t, merged, survivors)
		if built := build(t, survivors, 1); !bytes.Equal(afterDocuments(merged), afterDocuments(built)) {
			t.Errorf("round %d: merging gives %+v, but building %+v", round, merged.Sizes(), built.Sizes())
		}
	}
}

// afterDocuments leaves out the one thing that may differ: how documents fall into blocks.
func afterDocuments(s *Segment) (rest []byte) {
	for _, p := range parts[1:] {
		rest = append(rest, s.regions[p.name].Unchecked()...)
	}
	return rest
}

func TestProseGetsItsColumnOnDemandAndGoesWithItsDocuments(t *testing.T) {
	long := strings.Repeat("word ", 300)
	s := build(t, []document.Document{
		{ID: "1", JSON: fmt.Appendf(nil, `{"a":%q,"b":%q}`, long, long)},
		{ID: "2", JSON: []byte(`{"a":null}`)},
	}, 1)
	values, err := s.Field("a").Column()
	must(t, err)
	if first, _ := values.First(0); !s.Field("a").Prose || first[1:] != long {
		t.Errorf("the column starts with %.20q", first)
	}
	merge := NewMerge("1")
	merge.Add(s, roaring.BitmapOf(0))
	merged := openSealed(t, func(w io.Writer) error { return merge.Write(t.Context(), w, 1) })
	if merged.Field("a") == nil || merged.Field("b") != nil {
		t.Errorf("a is %v and b is %v, want only a", merged.Field("a"), merged.Field("b"))
	}
}

// Checksums cannot catch a writer's mistake. Flipping a bit before the file is
// sealed makes one, and between them these must trip each of Verify's checks.
func TestVerifyNoticesStructuresThatDisagree(t *testing.T) {
	body := build(t, []document.Document{
		{ID: "a", JSON: []byte(`{"t":"run running cat","n":1}`)},
		{ID: "b", JSON: []byte(`{"t":"cat cat dog","n":3}`)},
		{ID: "c", JSON: []byte(`{"n":2}`)},
	}, 1).File.Body()
	unseen := map[string]bool{
		"invalid JSON": true, "do not add up": true, "values of column": true, "two look-ups": true,
		"is out of order": true, "statistics of \"": true, "statistics of stem": true,
		"dictionary does not lead": true, "postings of": true,
	}
	for at := range body {
		forged := bytes.Clone(body)
		forged[at] ^= 2
		data := seal(t, func(w io.Writer) error { _, err := w.Write(forged); return err })
		err := checked.Protect("test.nwseg", func() error {
			s, err := openData(data)
			if err != nil {
				return err
			}
			return s.Verify(t.Context())
		})
		maps.DeleteFunc(unseen, func(message string, _ bool) bool { return err != nil && strings.Contains(err.Error(), message) })
	}
	if len(unseen) > 0 {
		t.Errorf("no forgery gave %q", slices.Sorted(maps.Keys(unseen)))
	}
}

func TestAPanicInAWorkerFailsTheWrite(t *testing.T) {
	b := NewBuilder(english(t), "1", 2)
	b.Add(document.Document{ID: "a", JSON: []byte(`{"never cleaned":`)}, Unlisted{})
	if err := b.Write(t.Context(), io.Discard); !strings.Contains(fmt.Sprint(err), "a bug in Nearword") {
		t.Errorf("writing gives %v", err)
	}
}
