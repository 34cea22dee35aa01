package journal

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

const (
	fullFile = 16 << 20 // bytes after which the next file is begun

	// Past either of these, writers are told to wait.
	maxEntries = 100_000
	maxBytes   = 2 << 30

	extraUrgentEntries = 10_000 // so that a full queue can be canceled
)

type truncater interface{ Truncate(size int64) error }

type request struct {
	entry task.Entry
	done  bool
	err   error
}

// Append gives a task its uid and time, and returns once it is on the disk. Tasks
// that arrive during one sync share the next.
func (j *Journal) Append(_ context.Context, t task.Task) (task.Entry, error) {
	r := &request{entry: task.Entry{Task: t}}
	j.mu.Lock()
	waiting := len(j.entries) + len(j.queue)
	full := waiting >= maxEntries || j.bytes >= maxBytes
	if t.Kind.Urgent() {
		full = waiting >= maxEntries+extraUrgentEntries
	}
	if full {
		j.mu.Unlock()
		return task.Entry{}, problem.New(http.StatusTooManyRequests, "too_many_requests", "The queue of tasks is full, with %d; send the write again once some have finished.", waiting)
	}
	j.queue = append(j.queue, r)
	j.mu.Unlock()

	j.writing.Lock()
	defer j.writing.Unlock()
	if !r.done {
		j.writeQueue()
	}
	return r.entry, r.err
}

func (j *Journal) writeQueue() {
	j.mu.Lock()
	group, durable := j.queue, j.last
	j.queue = nil
	j.mu.Unlock()

	places, err := j.write(group, durable)
	if file, ok := j.file.(truncater); ok && err != nil {
		_ = file.Truncate(int64(j.synced)) // or a large body that was refused would keep the disk full
	}
	if err != nil || j.size >= fullFile {
		j.endFile() // after a failure nobody knows what its end holds
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	for i, r := range group {
		if r.done, r.err = true, err; err == nil {
			j.add(r.entry, places[i])
		}
	}
	close(j.grown)
	j.grown = make(chan struct{})
}

func (j *Journal) write(group []*request, durable uint64) (places []place, err error) {
	if j.closed {
		return nil, nearword.ErrClosed
	}
	if j.file == nil {
		if err := j.beginFile(durable + 1); err != nil {
			return nil, fmt.Errorf("beginning a file of the task log: %w", err)
		}
	}
	out, now := bufio.NewWriter(j.file), time.Now().UTC()
	for i, r := range group {
		r.entry.UID, r.entry.EnqueuedAt = durable+1+uint64(i), now
		size, err := writeRecord(out, r.entry, durable)
		if err != nil {
			return nil, err
		}
		places, j.size = append(places, place{j.files[len(j.files)-1], j.size, size}), j.size+size
	}
	if err := out.Flush(); err != nil {
		return nil, err
	}
	if err := j.file.Sync(); err != nil {
		return nil, err
	}
	j.synced = j.size
	return places, nil
}

func (j *Journal) beginFile(first uint64) (err error) {
	if n := len(j.files); n == 0 || j.files[n-1] != first {
		j.files = append(j.files, first)
	}
	if err := j.remove(fileName(first)); err != nil { // it holds nothing that was acknowledged
		return err
	}
	file, err := j.folder.Create(fileName(first))
	if err != nil {
		return err
	}
	j.file, j.synced = file, 0
	if j.size, err = file.Write([]byte(fileHeader)); err != nil {
		return err
	}
	return j.folder.Sync()
}

func (j *Journal) endFile() {
	if j.file != nil {
		_ = j.file.Close() // all that counts has been synced
		j.file = nil
	}
}
