// Package journal is the task log of one machine. A task that Append returned is
// on the disk; one that it did not return is there whole or not at all.
package journal

import (
	"bytes"
	"context"
	"slices"
	"sync"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/task"
)

// A Journal is safe for use by many goroutines, of which one reads and trims.
type Journal struct {
	folder storage.Folder

	writing sync.Mutex // guards the five below, and is taken before mu
	files   []uint64   // the first uid of each
	file    storage.File
	size    int
	synced  int // bytes of file that were acknowledged
	closed  bool

	mu      sync.Mutex
	queue   []*request
	last    uint64
	entries []task.Entry // without bodies; only ever appended to or cut at the front
	places  []place
	bytes   int64         // of entries
	grown   chan struct{} // closed and replaced when there are more
}

type place struct {
	file         uint64
	offset, size int
}

func (j *Journal) add(e task.Entry, p place) {
	e.Body = nil
	j.entries, j.places, j.last, j.bytes = append(j.entries, e), append(j.places, p), e.UID, j.bytes+int64(p.size)
}

// countUpTo returns how many entries are not after uid.
func (j *Journal) countUpTo(uid uint64) int {
	return len(j.entries) - int(min(j.last-min(uid, j.last), uint64(len(j.entries))))
}

// After returns the entries after uid that are not trimmed, without their bodies.
func (j *Journal) After(uid uint64) []task.Entry {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clip(j.entries[j.countUpTo(uid):])
}

// Read waits for entries after uid, and returns the next few.
func (j *Journal) Read(ctx context.Context, uid uint64) ([]task.Entry, error) {
	for {
		j.mu.Lock()
		places, grown := j.places[j.countUpTo(uid):], j.grown
		j.mu.Unlock()
		if len(places) > 0 {
			return j.read(uid+1, places)
		}
		select {
		case <-grown:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (j *Journal) read(uid uint64, places []place) (entries []task.Entry, err error) {
	const enoughEntries = 256
	file := places[0].file
	mapping, err := j.folder.Map(fileName(file))
	if err != nil {
		return nil, err
	}
	defer mapping.Close()
	data, size := mapping.Bytes(), 0
	for _, p := range places {
		if p.file != file || len(entries) == enoughEntries || size > fullFile {
			break
		}
		r, ok := readRecord(data[min(p.offset, len(data)):])
		if !ok && len(entries) > 0 {
			break // the tasks before the damage can be applied
		} else if !ok {
			return nil, j.damaged(file, uid)
		}
		r.Body = bytes.Clone(r.Body)
		entries, size = append(entries, r.Entry), size+r.size
	}
	return entries, nil
}

// Trim forgets the entries up to uid, and removes the files that have no others.
func (j *Journal) Trim(uid uint64) error {
	j.writing.Lock()
	defer j.writing.Unlock()
	j.mu.Lock()
	n := j.countUpTo(uid)
	for _, p := range j.places[:n] {
		j.bytes -= int64(p.size)
	}
	j.entries, j.places = slices.Clone(j.entries[n:]), slices.Clone(j.places[n:])
	empty := len(j.entries) == 0
	j.mu.Unlock()
	if empty {
		j.endFile()
	}
	for len(j.files) > 0 && (empty || len(j.files) > 1 && j.files[1] <= uid+1) {
		if err := j.remove(fileName(j.files[0])); err != nil {
			return err
		}
		if err := j.folder.Sync(); err != nil { // so that they go in order
			return err
		}
		j.files = j.files[1:]
	}
	return nil
}

// Close makes further appends fail.
func (j *Journal) Close() error {
	j.writing.Lock()
	defer j.writing.Unlock()
	j.endFile()
	j.closed = true
	return nil
}
