package journal

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"testing"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/task"
)

// withChecksums repairs the checksums of a file's records, which a fuzzer cannot guess.
func withChecksums(data []byte) []byte {
	data = bytes.Clone(data)
	for rest := data[min(len(fileHeader), len(data)):]; len(rest) >= headerSize; {
		length := binary.LittleEndian.Uint64(rest[8:])
		if length > uint64(len(rest)-headerSize) {
			break
		}
		binary.LittleEndian.PutUint32(rest[4:], crc32.ChecksumIEEE(rest[8:headerSize+length]))
		rest = rest[headerSize+length:]
	}
	return data
}

// FuzzOpen takes any bytes as the files of a log. If it opens, then its tasks can all
// be read, their uids have no gap, and a new task follows them and survives a restart.
func FuzzOpen(f *testing.F) {
	file := func(uids ...uint64) []byte {
		out := bytes.NewBufferString(fileHeader)
		for _, uid := range uids {
			writeRecord(out, task.Entry{UID: uid, Task: task.Task{Kind: task.CancelTasks, Targets: task.UIDSet{{1, 2}}, Body: []byte("{}\n")}}, uid-1)
		}
		return out.Bytes()
	}
	f.Add(file(1, 2), file(3, 4), uint8(3), uint8(0), false)
	f.Add(file(1, 2, 3), file(3)[:40], uint8(3), uint8(1), true)
	f.Add(file(1), []byte(oldHeader), uint8(2), uint8(2), true)
	f.Add(file(1, 2), []byte{}, uint8(0), uint8(0), false)
	f.Fuzz(func(t *testing.T, first, second []byte, secondUID, savedUID uint8, repair bool) {
		if repair {
			first, second = withChecksums(first), withChecksums(second)
		}
		folder, saved := &storage.Memory{}, uint64(savedUID)
		put(folder, fileName(1), first)
		put(folder, fileName(uint64(secondUID)), second)
		j, err := Open(folder, saved, saved)
		if err != nil {
			return
		}
		listed := j.After(saved)
		for i, e := range listed {
			if e.UID != saved+1+uint64(i) {
				t.Fatalf("task %d after task %d is %d", i+1, saved, e.UID)
			}
		}
		next, err := j.Append(t.Context(), task.Task{Body: []byte("next")})
		if err != nil || next.UID != saved+1+uint64(len(listed)) {
			t.Fatalf("the next task is %d: %v", next.UID, err)
		}
		for _, j := range []*Journal{j, mustOpen(t, folder, saved)} {
			if bodies := readAll(t, j, saved); len(bodies) != len(listed)+1 || bodies[next.UID] != "next" {
				t.Fatalf("read %v, want %d tasks", bodies, len(listed)+1)
			}
		}
	})
}
