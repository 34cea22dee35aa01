package invertedindex_test

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

const victimVariable = "NEARWORD_TEST_VICTIM"

// TestMain turns the process into a writer that commits until it is killed, if asked to.
func TestMain(m *testing.M) {
	dir := os.Getenv(victimVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	fmt.Fprintln(os.Stderr, commitUntilKilled(dir))
	os.Exit(1)
}

// roundSize is the number of documents that each commit of the victim rewrites.
const roundSize = 40

func commitUntilKilled(dir string) error {
	ix, err := invertedindex.Open(dir, options{})
	if err != nil {
		return err
	}
	s, err := ix.Snapshot()
	if err != nil {
		return err
	}
	round, _ := s.Checkpoint()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
		round++
		edits := []string{fmt.Sprintf("kept%d=gravel", round)}
		for i := range roundSize {
			edits = append(edits, fmt.Sprintf("rewritten%d=round%d", i, round))
		}
		if err := write(ix, func(b *batch) error { return errors.Join(edit(edits...)(b), b.SetCheckpoint(round, nil)) }); err != nil {
			return err
		}
		fmt.Println(round)
	}
	return errors.New("nobody killed the writer")
}

// killWriter starts a writer, kills it a while after its first commit, and
// returns the last commit that it acknowledged.
func killWriter(t *testing.T, dir string, after time.Duration) (acknowledged uint64) {
	cmd := exec.Command(os.Args[0])
	cmd.Env, cmd.Stderr = append(os.Environ(), victimVariable+"="+dir), os.Stderr
	out, err := cmd.StdoutPipe()
	must(t, errors.Join(err, cmd.Start()))
	lines := bufio.NewScanner(out)
	for first := true; lines.Scan(); first = false {
		acknowledged, _ = strconv.ParseUint(lines.Text(), 10, 64)
		if !first {
			continue
		}
		if err := write(open(t, storage.Disk(dir), options{}), edit()); !errors.Is(err, invertedindex.ErrLocked) {
			t.Errorf("a second writer got %v", err)
		}
		time.Sleep(after)
		must(t, cmd.Process.Kill())
	}
	_ = cmd.Wait() // it was killed
	if acknowledged == 0 {
		t.Fatal("the writer committed nothing")
	}
	return acknowledged
}

func TestKilledWriter(t *testing.T) {
	t.Parallel()
	dir, r := t.TempDir(), rand.New(rand.NewPCG(2, 0))
	ix := open(t, storage.Disk(dir), options{})
	must(t, errors.Join(write(ix, edit("a=basalt cliff", "b=basalt column", "c=chalk cliff")), ix.Close()))

	for range effort(3, 12, 300) {
		acknowledged := killWriter(t, dir, time.Duration(r.IntN(30_000))*time.Microsecond)
		must(t, invertedindex.Check(t.Context(), dir))
		ix := open(t, storage.Disk(dir), options{})
		s := snapshotOf(t, ix)
		round, _ := s.Checkpoint()
		if round != acknowledged && round != acknowledged+1 {
			t.Fatalf("the index is at commit %d, but %d was acknowledged", round, acknowledged)
		}
		for word, want := range map[string]int{"basalt": 2, "gravel": int(round), fmt.Sprint("round", round): roundSize} {
			result, err := query.Search(t.Context(), s, query.Query{Text: word, Typos: query.Typos0})
			must(t, err)
			if result.Total != want {
				t.Fatalf("at commit %d, %q has %d hits, want %d", round, word, result.Total, want)
			}
		}
	}

	ix = open(t, storage.Disk(dir), options{})
	must(t, errors.Join(ix.Compact(t.Context()), ix.Close()))
	if names, _ := storage.Disk(dir).List(); len(names) != 3 {
		t.Errorf("compacting left %q, want a segment, the lock and the manifest", names)
	}
}
