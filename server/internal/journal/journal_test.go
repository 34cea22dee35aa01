package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/task"
)

// A fragile folder fails its nth change, and knows what a power cut would leave.
type fragile struct {
	storage.Memory
	failAt, calls int
	synced        map[string]int  // bytes of each file
	listed        map[string]bool // at the last Sync
}

func newFragile(failAt int) *fragile { return &fragile{failAt: failAt, synced: map[string]int{}} }

func (f *fragile) tick() error {
	if f.calls++; f.calls == f.failAt {
		return errors.New("the disk failed")
	}
	return nil
}

func (f *fragile) Create(name string) (storage.File, error) {
	if err := f.tick(); err != nil {
		return nil, err
	}
	file, err := f.Memory.Create(name)
	f.synced[name] = 0
	return fragileFile{file, f, name}, err
}

func (f *fragile) Sync() error {
	if err := f.tick(); err != nil {
		return err
	}
	names, _ := f.List()
	f.listed = map[string]bool{}
	for _, name := range names {
		f.listed[name] = true
	}
	return nil
}

type fragileFile struct {
	storage.File
	folder *fragile
	name   string
}

func (f fragileFile) Write(p []byte) (int, error) {
	if err := f.folder.tick(); err != nil {
		n, _ := f.File.Write(p[:len(p)/2])
		return n, err
	}
	return f.File.Write(p)
}

func (f fragileFile) Sync() error {
	err := f.folder.tick()
	if data, _ := f.folder.Read(f.name); err == nil {
		f.folder.synced[f.name] = len(data)
	}
	return err
}

func (f *fragile) afterPowerCut() storage.Folder {
	left := &storage.Memory{}
	for name := range f.listed {
		if data, err := f.Read(name); err == nil {
			put(left, name, data[:f.synced[name]])
		}
	}
	return left
}

func put(folder storage.Folder, name string, data []byte) {
	_ = storage.WriteFile(folder, name, func(w io.Writer) error { _, err := w.Write(data); return err })
}

func mustOpen(t *testing.T, folder storage.Folder, saved uint64) *Journal {
	t.Helper()
	j, err := Open(folder, saved, saved)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func readAll(t *testing.T, j *Journal, after uint64) map[uint64]string {
	t.Helper()
	bodies := map[uint64]string{}
	for len(j.After(after)) > 0 {
		entries, err := j.Read(t.Context(), after)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range entries {
			bodies[e.UID], after = string(e.Body), e.UID
		}
	}
	return bodies
}

func TestAcknowledgedTasksSurviveAnyFailure(t *testing.T) {
	const saved = 2
	for failAt, calls := 1, 1; failAt <= calls; failAt++ {
		folder := newFragile(failAt)
		j, acknowledged := mustOpen(t, folder, 0), map[uint64]string{}
		for i := range 8 {
			body := fmt.Sprintln("task", i)
			if e, err := j.Append(t.Context(), task.Task{Body: []byte(body)}); err == nil && e.UID > saved {
				acknowledged[e.UID] = body
			}
			if i == 2 {
				j.endFile()
			} else if i == 5 {
				_ = j.Trim(saved)
			}
		}
		calls = folder.calls
		for name, left := range map[string]storage.Folder{"power cut": folder.afterPowerCut(), "kill": &folder.Memory} {
			got := readAll(t, mustOpen(t, left, saved), saved)
			for uid, want := range acknowledged {
				if got[uid] != want {
					t.Errorf("failure at call %d, then a %s: task %d is %q, want %q", failAt, name, uid, got[uid], want)
				}
			}
		}
	}
}

func TestTornEndIsDroppedAndDamageReported(t *testing.T) {
	folder := &storage.Memory{}
	j := mustOpen(t, folder, 0)
	for _, body := range []string{"first", "second"} {
		j.Append(t.Context(), task.Task{Body: []byte(body)})
	}
	whole, _ := folder.Read(fileName(1))
	second := j.places[1].offset
	for size := range len(whole) {
		torn := &storage.Memory{}
		put(torn, fileName(1), whole[:size])
		e, err := mustOpen(t, torn, 0).Append(t.Context(), task.Task{Body: []byte("next")})
		want := uint64(1 + min(size/second, 1))
		if got := readAll(t, mustOpen(t, torn, 0), 0); err != nil || e.UID != want || got[want] != "next" {
			t.Fatalf("cut at %d: the next task is %d, %v; read %v", size, e.UID, err, got)
		}
	}
	for at := range second {
		damaged, data := &storage.Memory{}, bytes.Clone(whole)
		data[at] ^= 0x10
		put(damaged, fileName(1), data)
		if _, err := Open(damaged, 0, 0); err == nil || !strings.Contains(err.Error(), fileName(1)) {
			t.Fatalf("a wrong byte at %d gave %v", at, err)
		}
	}
	if _, err := Open(&storage.Memory{}, 3, 5); err == nil {
		t.Error("a log that lacks tasks which were applied was opened")
	}
}

func TestWaitingWritesShareASync(t *testing.T) {
	folder := newFragile(0)
	j := mustOpen(t, folder, 0)
	j.writing.Lock() // as during a slow sync
	var writers sync.WaitGroup
	for range 20 {
		writers.Go(func() { j.Append(t.Context(), task.Task{}) })
	}
	for queued := 0; queued < 20; j.mu.Unlock() {
		j.mu.Lock()
		queued = len(j.queue)
	}
	j.writing.Unlock()
	writers.Wait()
	if n := len(readAll(t, j, 0)); n != 20 || folder.calls > 6 {
		t.Errorf("%d tasks took %d calls", n, folder.calls)
	}
}
