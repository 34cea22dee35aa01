package invertedindex_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/nearword/nearword/invertedindex"
)

// A step of the workload may be repeated, and leaves the same documents.
type step struct {
	run   func(*index) error
	after string
}

func workload() []step {
	commit := func(fill func(*batch) error) func(*index) error {
		return func(ix *index) error { return write(ix, fill) }
	}
	twoSegments := func(b *batch) error {
		if err := edit("6=six", "7=seven")(b); err != nil {
			return err
		}
		if err := b.Flush(); err != nil {
			return err
		}
		return edit("7=sept", "-3")(b)
	}
	return []step{
		{commit(edit("1=one", "2=two", "3=three", "4=four", "5=five")), "1=one 2=two 3=three 4=four 5=five"},
		{commit(edit("-4")), "1=one 2=two 3=three 5=five"},
		{commit(func(b *batch) error { return errors.Join(attach(300)(b), edit("2=deux")(b)) }), "1=one 3=three 5=five 2=deux"},
		{commit(twoSegments), "1=one 5=five 2=deux 6=six 7=sept"},
		{commit(edit("-1")), "5=five 2=deux 6=six 7=sept"},
		{func(ix *index) error { return ix.Compact(context.Background()) }, "5=five 2=deux 6=six 7=sept"},
		{commit(func(b *batch) error {
			return errors.Join(b.SetSettings(invertedindex.Settings{Language: "fr"}), edit("-5")(b))
		}), "2=deux 6=six 7=sept"},
		{commit(edit("-2", "-6", "-7", "8=huit")), "8=huit"},
	}
}

// cuts returns some of the ways in which a power cut could leave a disk.
func cuts(d *disk, r *rand.Rand) []*disk {
	disks := []*disk{
		d.cut(func(dirChange) bool { return false }),
		d.cut(func(c dirChange) bool { return c.from != "" && c.to != "" }), // renames
		d.cut(func(c dirChange) bool { return c.to == "" }),                 // removals
	}
	for range effort(0, 1, 30) {
		disks = append(disks, d.cut(func(dirChange) bool { return r.IntN(2) == 0 }))
	}
	return disks
}

// recovers checks that a disk holds one of the allowed listings, and takes writes.
func recovers(t *testing.T, when string, d *disk, allowed ...string) {
	t.Helper()
	defer func() {
		if t.Failed() {
			t.Log("that was", when)
		}
	}()
	got := stored(t, d)
	if !slices.Contains(allowed, got) {
		t.Fatalf("the index holds %q, want one of %q", got, allowed)
	}
	ix := open(t, d, options{Threads: 1})
	must(t, errors.Join(write(ix, edit("9=nine")), ix.Close()))
	if now, want := stored(t, d), strings.TrimSpace(got+" 9=nine"); now != want {
		t.Fatalf("after another commit the index holds %q, want %q", now, want)
	}
}

func TestPowerCutAtEveryCall(t *testing.T) {
	t.Parallel()
	type image struct {
		when    string
		disk    *disk
		allowed []string
	}
	var (
		images  []image
		allowed = []string{""}
		d, r    = newDisk(nil), rand.New(rand.NewPCG(1, 0))
	)
	d.before = func(op, name string) error {
		for _, cut := range cuts(d, r) {
			images = append(images, image{fmt.Sprintf("a cut before %s %s", op, name), cut, allowed})
		}
		return nil
	}
	ix := open(t, d, options{})
	for _, step := range workload() {
		resume := ix.PauseMerges() // so that they start after the commit has returned
		if step.after == allowed[0] {
			resume() // Compact is a merge itself
			resume = func() {}
		}
		allowed = []string{allowed[0], step.after}
		err := step.run(ix)
		allowed = []string{step.after}
		_ = d.before("the merges that follow", step.after)
		resume()
		must(t, errors.Join(err, ix.AwaitMerges()))
	}
	must(t, ix.Close())
	if len(images) < 400 {
		t.Fatalf("only %d cuts were made", len(images))
	}
	for i := 0; i < len(images); i += effort(5, 1, 1) {
		recovers(t, images[i].when, images[i].disk, images[i].allowed...)
	}
}

func TestFailureOfEveryCall(t *testing.T) {
	t.Parallel()
	failed := map[string]bool{}
	for n := 0; ; n += effort(5, 1, 1) {
		op := runFailing(t, n)
		if op == "" {
			break
		}
		failed[op] = true
	}
	if len(failed) != 7 && !testing.Short() {
		t.Errorf("only these kinds of call were failed: %v", failed)
	}
}

// runFailing runs the workload with its nth call failing, and returns that call's kind.
func runFailing(t *testing.T, n int) (failed string) {
	d, r, calls := newDisk(nil), rand.New(rand.NewPCG(uint64(n), 0)), 0
	var mu sync.Mutex
	d.before = func(op, _ string) error {
		mu.Lock()
		defer mu.Unlock()
		calls++
		if calls-1 != n {
			return nil
		}
		failed = op
		return syscall.EIO
	}
	ix, acknowledged, checks := open(t, d, options{}), "", 0
	for _, step := range workload() {
		err := step.run(ix)
		_ = ix.AwaitMerges() // a merge may be what fails
		when := fmt.Sprintf("call %d (%s) failing, on the way to %q", n, failed, step.after)
		if err != nil {
			if !errors.Is(err, syscall.EIO) {
				t.Fatalf("%s: the error is %v", when, err)
			}
			recovers(t, when, newDisk(d.files()), acknowledged, step.after)
			recovers(t, when, cuts(d, r)[0], acknowledged, step.after)
			must(t, errors.Join(step.run(ix), ix.AwaitMerges()))
		}
		acknowledged = step.after
		if failed != "" && checks < effort(1, 2, 10) {
			checks++
			for _, cut := range cuts(d, r) {
				if got := stored(t, cut); got != acknowledged {
					t.Fatalf("%s: after a power cut the index holds %q", when, got)
				}
			}
		}
	}
	_ = ix.Close()
	if got := stored(t, d); got != acknowledged || d.mappings != 0 || d.locked {
		t.Fatalf("call %d failing: the index ends as %q, with %d mappings, locked %v", n, got, d.mappings, d.locked)
	}
	return failed
}

// A merge's file may lose its name to a sync that fails in someone else's commit.
func TestMergeAcrossFailedSyncIsAbandoned(t *testing.T) {
	d := newDisk(nil)
	ix := open(t, d, options{})
	resume := ix.PauseMerges()
	must(t, errors.Join(write(ix, edit("1=one")), write(ix, edit("2=two"))))

	var meanwhile error
	stage := 0
	d.before = func(op, _ string) error {
		switch {
		case stage == 0 && op == "close": // of the merged segment
			stage++
			meanwhile = write(ix, edit("3=three"))
		case stage == 1 && op == "sync folder":
			stage++
			return syscall.EIO
		}
		return nil
	}
	resume()
	_ = ix.AwaitMerges() // it may have been tried again
	if meanwhile == nil {
		t.Error("the commit succeeded without its sync")
	}
	recovers(t, "after the merge", d.cut(func(dirChange) bool { return false }), "1=one 2=two")
}

func TestEmptyCommitMakesAKilledWritersCommitDurable(t *testing.T) {
	d := newDisk(nil)
	ix := open(t, d, options{})
	must(t, errors.Join(write(ix, edit("1=one", "2=two", "3=three", "4=four", "5=five")), ix.AwaitMerges()))
	before := d.files()
	must(t, errors.Join(write(ix, edit("-5")), ix.Close()))
	// This is how a writer leaves things if it dies just after its rename.
	d.durable["nearword.manifest"] = &inode{synced: before["nearword.manifest"]}
	d.unsynced = []dirChange{{to: "nearword.manifest", file: d.visible["nearword.manifest"]}}

	must(t, write(open(t, d, options{}), edit("-5")))
	recovers(t, "after the empty commit", d.cut(func(dirChange) bool { return false }), "1=one 2=two 3=three 4=four")
}

func TestFailuresSayWhatToDo(t *testing.T) {
	for cause, advice := range map[error]string{
		syscall.ENOSPC:   "the last commit is whole: free some space",
		syscall.EROFS:    "the last commit is whole: make the folder writable",
		fs.ErrPermission: "the last commit is whole: make the folder writable",
	} {
		for _, suffix := range []string{".nwseg", ".nwdel", ".nwjson", ".nwtmp"} {
			d := newDisk(nil)
			ix := open(t, d, options{})
			must(t, errors.Join(write(ix, edit("1=one", "2=two")), ix.AwaitMerges()))
			files := len(d.files())
			d.before = func(op, name string) error {
				if op == "write" && strings.HasSuffix(name, suffix) {
					return cause
				}
				return nil
			}
			if err := write(ix, func(b *batch) error { return errors.Join(attach(300)(b), edit("1=un")(b)) }); !errors.Is(err, cause) || strings.Count(err.Error(), advice) != 1 {
				t.Errorf("%v in a %s file gives %q", cause, suffix, err)
			}
			if got := stored(t, d); got != "1=one 2=two" || len(d.files()) != files {
				t.Errorf("%v in a %s file leaves %q in %d files", cause, suffix, got, len(d.files()))
			}
		}
	}
}
