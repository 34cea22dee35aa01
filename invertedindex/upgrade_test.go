package invertedindex_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// playLaterRelease makes the latest analysis one that treats English as the language
// "none" does. It has other stems and stop words, and it splits "ann's" in two, which
// moves the positions that follow. The test must not be parallel.
func playLaterRelease(t *testing.T) (undo func()) {
	const later = "2+test"
	latest, newAnalyzer := segment.LatestAnalysis, segment.NewAnalyzer
	segment.LatestAnalysis = later
	segment.NewAnalyzer = func(language, version string) (*analysis.Analyzer, error) {
		if version == later {
			return analysis.New("none")
		}
		return newAnalyzer(language, version)
	}
	undo = func() { segment.LatestAnalysis, segment.NewAnalyzer = latest, newAnalyzer }
	t.Cleanup(undo)
	return undo
}

func statsOf(t *testing.T, ix *index) invertedindex.Stats {
	t.Helper()
	stats, err := snapshotOf(t, ix).Stats()
	must(t, err)
	return stats
}

func answersOf(t *testing.T, ix *index, queries []query.Query) string {
	t.Helper()
	text, err := answers(ix, queries...)
	must(t, err)
	return text
}

func queriesOf(texts ...string) (queries []query.Query) {
	for _, text := range texts {
		queries = append(queries, query.Query{Text: text})
	}
	return queries
}

func TestEveryCommitOfAnUpgradeAnswersAsAFreshIndexOfOneAnalysis(t *testing.T) {
	queries := queriesOf("running", "the walks", `"ann's dog"`, `"s dog"`, `"the dog runs"~1`, "ann", "runing dogs")
	r := rand.New(rand.NewPCG(5, 0))
	words := strings.Fields("the ann's dog dogs runs running walks walked")
	randomEdits := func(n int) func(*batch) error {
		var edits []string
		for range n {
			r.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
			edits = append(edits, fmt.Sprint(r.IntN(24), "=", strings.Join(words[:2+r.IntN(6)], " ")))
		}
		return edit(append(edits, fmt.Sprint("-", r.IntN(24)))...)
	}
	// The same edits go to two indexes that are never upgraded.
	rounds := []func(*batch) error{randomEdits(14), randomEdits(6)}
	for range 25 {
		rounds = append(rounds, randomEdits(r.IntN(3)/2))
	}
	expected := func(language string) (answers []string) {
		ix := open(t, newDisk(nil), options{})
		defer ix.Close()
		must(t, write(ix, func(b *batch) error { return b.SetSettings(invertedindex.Settings{Language: language}) }))
		for _, round := range rounds {
			must(t, write(ix, round))
			answers = append(answers, answersOf(t, ix, queries))
		}
		return answers
	}
	before, after := expected("en"), expected("none")

	d := newDisk(nil)
	ix := open(t, d, options{})
	must(t, errors.Join(write(ix, rounds[0]), write(ix, rounds[1]), ix.Close()))
	playLaterRelease(t)
	ix, reader, steps := open(t, d, options{Memory: 1}), open(t, d, options{}), 0 // one document a step
	defer ix.PauseMerges()()
	for i := 2; i < len(rounds); i++ {
		must(t, errors.Join(write(ix, rounds[i]), ix.AdvanceUpgrade(), reader.Refresh()))
		want := after[i]
		if statsOf(t, ix).Outdated {
			want, steps = before[i], steps+1
		}
		for _, ix := range []*index{ix, reader} {
			if got := answersOf(t, ix, queries); got != want || before[i] == after[i] {
				t.Fatalf("in round %d, after %d steps: %s", i, steps, difference(got, want))
			}
		}
	}
	if !strings.Contains(before[2], `"highlights"`) || steps < 10 || statsOf(t, ix).Outdated {
		t.Errorf("after %d steps, outdated is %v", steps, statsOf(t, ix).Outdated)
	}
	must(t, invertedindex.CheckIn(t.Context(), d))
}

func TestShardsAreSearchedWithTheirOwnAnalysis(t *testing.T) {
	shards := []*index{open(t, newDisk(nil), options{}), open(t, newDisk(nil), options{})}
	for i, ix := range shards {
		must(t, errors.Join(write(ix, edit(fmt.Sprint(i, "=ann's dog runs"))), ix.AwaitMerges()))
	}
	playLaterRelease(t)
	coordinator, err := query.NewCoordinator(invertedindex.Settings{})
	must(t, err)
	expect := func(when, text string, want int) {
		t.Helper()
		var sessions []query.Shard
		for _, ix := range shards {
			snapshot, err := ix.Snapshot()
			must(t, err)
			session := query.NewSession(snapshot)
			defer session.Close()
			sessions = append(sessions, session)
		}
		result, err := coordinator.Search(t.Context(), sessions, query.Query{Text: text, Typos: query.Typos0})
		must(t, err)
		if result.Total != want {
			t.Errorf("%s, %s has %d hits, want %d", when, text, result.Total, want)
		}
	}
	expect("before", `"ann's dog running"`, 2)
	must(t, shards[0].Compact(t.Context()))
	expect("in between", "dog", 2)
	expect("in between", "running", 1)
	must(t, shards[1].Compact(t.Context()))
	expect("after", `"s dog runs"`, 2)
	expect("after", "running", 0)
}

func storedFormat1(t *testing.T) map[string][]byte {
	paths, err := filepath.Glob("testdata/format-1/*")
	must(t, err)
	files := map[string][]byte{}
	for _, path := range paths {
		files[filepath.Base(path)], err = os.ReadFile(path)
		must(t, err)
	}
	return files
}

func storedQueries() []query.Query {
	return append(queriesOf("umbrela", "kilns", `"washer washer"`, "nuts", "os.path"), query.Query{Filter: "size = 3", Limit: 1})
}

func TestReadingAnIndexOfFormat1ChangesNothing(t *testing.T) {
	d := newDisk(storedFormat1(t))
	d.before = func(op, name string) error {
		t.Errorf("%s %s", op, name)
		return nil
	}
	ix := open(t, d, options{})
	answersOf(t, ix, storedQueries())
	if stats := statsOf(t, ix); stats.OlderSegments != 2 || stats.Outdated {
		t.Errorf("its statistics are %+v", stats)
	}
	must(t, errors.Join(ix.Refresh(), invertedindex.BackupIn(snapshotOf(t, ix), t.Context(), newDisk(nil)), ix.Close()))
}

func TestFormatsAreSearchedSideBySide(t *testing.T) {
	ix := open(t, newDisk(storedFormat1(t)), options{})
	resume := ix.PauseMerges()
	must(t, write(ix, func(b *batch) error { return b.Add(raw(`{"key":"new","title":"Umbrella for kilns"}`)) }))
	mixed, stats := answersOf(t, ix, storedQueries()), statsOf(t, ix)
	resume()
	must(t, ix.AwaitMerges())
	if stats.Segments != 3 || stats.OlderSegments != 2 || statsOf(t, ix).OlderSegments != 0 {
		t.Errorf("before the merges it has %+v, and after them %+v", stats, statsOf(t, ix))
	}
	if got := answersOf(t, ix, storedQueries()); got != mixed || !strings.Contains(got, `"new"`) {
		t.Error(difference(got, mixed))
	}
}

func TestPowerCutsWhileAnIndexOfFormat1IsBroughtForward(t *testing.T) {
	for _, name := range []string{"to this format", "to a later analysis"} {
		t.Run(name, func(t *testing.T) {
			before := answersOf(t, open(t, newDisk(storedFormat1(t)), options{}), storedQueries())
			if name == "to a later analysis" {
				playLaterRelease(t)
				defer invertedindex.SetUpgradeStep(100 << 10)()
			}
			var images []*disk
			d, r := newDisk(storedFormat1(t)), rand.New(rand.NewPCG(1, 0))
			d.before = func(op, _ string) error {
				if op != "write" && op != "close" {
					all := cuts(d, r)
					images = append(images, all[r.IntN(len(all))])
				}
				return nil
			}
			ix := open(t, d, options{})
			must(t, errors.Join(write(ix, edit()), ix.AwaitMerges()))
			after := answersOf(t, ix, storedQueries())
			if same := before == after; same != (name == "to this format") || len(images) < 15 {
				t.Fatalf("after %d cuts, the answers are the same: %v", len(images), same)
			}
			for i := 0; i < len(images); i += effort(5, 2, 1) {
				resumes(t, images[i], before, after)
			}
		})
	}
}

// resumes checks that an index is whole, and that one write brings it forward.
func resumes(t *testing.T, d *disk, before, after string) {
	ix := open(t, d, options{})
	want := after
	if statsOf(t, ix).Outdated {
		want = before
	}
	if got := answersOf(t, ix, storedQueries()); got != want {
		t.Fatalf("after a cut: %s", difference(got, want))
	}
	must(t, errors.Join(write(ix, edit()), ix.Close()))
	ix = open(t, d, options{})
	if got, stats := answersOf(t, ix, storedQueries()), statsOf(t, ix); got != after || stats.Outdated || stats.OlderSegments > 0 || stats.Documents != 4206 {
		t.Fatalf("after the next write it has %+v: %s", stats, difference(got, after))
	}
}

// halfUpgraded returns an index of three documents, of which one has a replacement.
func halfUpgraded(t *testing.T) (d *disk, undo func()) {
	d = newDisk(nil)
	ix := open(t, d, options{})
	must(t, errors.Join(write(ix, edit("1=runs", "2=two", "3=three")), ix.Close()))
	undo = playLaterRelease(t)
	ix = open(t, d, options{Memory: 1})
	must(t, errors.Join(ix.AdvanceUpgrade(), ix.Close()))
	return d, undo
}

func segmentsIn(d *disk) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.files())), func(name string) bool { return !strings.HasSuffix(name, ".nwseg") })
}

func TestAnUpgradeKeepsItsProgressUnlessThatIsDamaged(t *testing.T) {
	d, _ := halfUpgraded(t)
	replacement := segmentsIn(d)[1]
	for _, damaged := range []bool{false, true} {
		files := d.files()
		if damaged {
			files[replacement] = flipped(files[replacement], 20)
		}
		d := newDisk(files)
		ix := open(t, d, options{})
		must(t, ix.AdvanceUpgrade())
		if kept := d.files()[replacement] != nil; kept == damaged || statsOf(t, ix).Outdated != damaged {
			t.Errorf("damaged is %v, kept %v, and outdated %v", damaged, kept, statsOf(t, ix).Outdated)
		}
		must(t, ix.Compact(t.Context()))
		if got := stored(t, d); got != "1=runs 2=two 3=three" || statsOf(t, ix).Outdated || len(segmentsIn(d)) != 1 {
			t.Errorf("in the end the index holds %q in %q", got, segmentsIn(d))
		}
	}
}

func TestNewSettingsDuringAnUpgrade(t *testing.T) {
	d, _ := halfUpgraded(t)
	ix := open(t, d, options{})
	defer ix.PauseMerges()()
	for _, c := range []struct {
		settings invertedindex.Settings
		outdated bool
	}{{invertedindex.Settings{Distinct: "text"}, true}, {invertedindex.Settings{IDField: "id"}, false}} {
		must(t, write(ix, func(b *batch) error { return b.SetSettings(c.settings) }))
		if stems := total(t, ix, "running") == 1; stems != c.outdated || statsOf(t, ix).Outdated != c.outdated {
			t.Errorf("with %+v, outdated is %v and stems are found: %v", c.settings, statsOf(t, ix).Outdated, stems)
		}
	}
	if left := segmentsIn(d); len(left) != 1 {
		t.Errorf("%q are left", left)
	}
}

func TestALaterAnalysisIsRefusedOnlyOnceItIsInUse(t *testing.T) {
	d, undo := halfUpgraded(t)
	half := newDisk(d.files())
	ix := open(t, d, options{})
	must(t, errors.Join(write(ix, edit()), ix.Close()))
	undo()
	if _, err := invertedindex.OpenIn(d, options{}); !errors.Is(err, invertedindex.ErrNewer) {
		t.Errorf("opening the upgraded index gives %v", err)
	}
	if got := stored(t, half); got != "1=runs 2=two 3=three" {
		t.Errorf("the half upgraded index holds %q", got)
	}
}

func TestCloseDoesNotWaitForAllOfALongUpgrade(t *testing.T) {
	d := newDisk(storedFormat1(t))
	playLaterRelease(t)
	defer invertedindex.SetUpgradeStep(1)()
	ix := open(t, d, options{})
	must(t, errors.Join(write(ix, edit()), ix.Close()))
	if !statsOf(t, open(t, d, options{})).Outdated || !bytes.Contains(d.files()["nearword.manifest"], []byte(`"replacements"`)) {
		t.Errorf("the manifest is %s", d.files()["nearword.manifest"])
	}
}
