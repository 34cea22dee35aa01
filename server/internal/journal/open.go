package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/reserve"
)

func fileName(first uint64) string { return fmt.Sprintf("tasks-%020d.log", first) }

const sealingName = "tasks.sealing"

// Open reads the log in a folder that the caller has locked. The tasks up to
// saved are no longer needed. The state shows traces of the tasks up to reached, so a
// log that ends before that has lost some.
func Open(folder storage.Folder, saved, reached uint64) (*Journal, error) {
	names, err := folder.List()
	if err != nil {
		return nil, err
	}
	j := &Journal{folder: folder, last: saved, grown: make(chan struct{})}
	for _, name := range names {
		first, err := strconv.ParseUint(strings.TrimSuffix(strings.TrimPrefix(name, "tasks-"), ".log"), 10, 64)
		if err == nil && name == fileName(first) {
			j.files = append(j.files, first)
		}
	}
	slices.Sort(j.files)
	for i, first := range j.files {
		end := uint64(math.MaxUint64)
		if i+1 < len(j.files) {
			end = j.files[i+1]
		}
		if end > saved+1 {
			if err := j.load(first, end); err != nil {
				return nil, err
			}
		}
	}
	if j.last < reached {
		return nil, fmt.Errorf("the task log in %s ends at task %d, but task %d was applied; restore a backup", folder.Path(""), j.last, reached)
	}
	return j, j.Trim(saved)
}

// load lists a file's records before end, the first uid of the next file. Any
// past that are from a write that failed and was never acknowledged.
func (j *Journal) load(first, end uint64) error {
	name := fileName(first)
	data, err := j.folder.Read(name)
	if err != nil {
		return err
	}
	at, uid := 0, first
	if bytes.HasPrefix(data, []byte(fileHeader)) || bytes.HasPrefix(data, []byte(oldHeader)) {
		at = len(fileHeader)
	} else if rest, ok := bytes.CutPrefix(data, []byte(filePrefix)); ok && len(rest) > 1 && rest[0] > '2' && rest[0] <= '9' {
		return fmt.Errorf("%s was written by a newer Nearword", j.folder.Path(name))
	}
	for ; uid < end && at > 0; uid++ {
		r, ok := readRecord(data[at:])
		if !ok || r.UID != uid || uid > j.last+1 {
			break
		}
		if uid > j.last {
			j.add(r.Entry, place{first, at, r.size})
		}
		at += r.size
	}
	isLast := end == math.MaxUint64
	if first > j.last+1 || !isLast && uid < end || isLast && vouchedFor(uid, data[at:]) {
		return j.damaged(first, j.last+1)
	}
	if isLast && len(j.entries) > 0 {
		return j.seal(name, data[:at])
	}
	return nil
}

func (j *Journal) damaged(file, uid uint64) error {
	return fmt.Errorf("the task log is damaged: task %d cannot be read in or before %s; restore a backup", uid, j.folder.Path(fileName(file)))
}

// seal writes the last file anew. A process that was killed may have left records
// that can be read and are not yet on the disk, and none may be applied before it is.
//
// A sync alone is not enough: after a failed sync, the system may hold bytes that it
// will never write. So where there is no room for a copy, the file is overwritten
// with its own bytes.
func (j *Journal) seal(name string, data []byte) error {
	err := storage.Replace(j.folder, name, sealingName, data)
	if !reserve.IsFull(err) {
		return err
	}
	file, err := os.OpenFile(j.folder.Path(name), os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); reserve.IsFull(err) {
		err = nil // this file system needs room even to overwrite
	}
	return errors.Join(err, file.Truncate(int64(len(data))), file.Sync(), file.Close())
}

func (j *Journal) remove(name string) error {
	if err := j.folder.Remove(name); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
