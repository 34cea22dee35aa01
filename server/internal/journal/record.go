package journal

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"io"

	"github.com/nearword/nearword/server/internal/jsonline"
	"github.com/nearword/nearword/server/internal/task"
)

// A file is named for the uid of its first record, and starts with fileHeader.
// Each record is, with numbers in little-endian order:
//
//	marker   4 bytes that UTF-8 text cannot hold
//	checksum 4 bytes, the CRC-32 of all that follows
//	length   8 bytes, of the content
//	durable  8 bytes, the last uid that had been synced when this was written
//	content  the entry as one line of JSON, and then its body
//
// A crash can leave any part of the last group of records unwritten. The field
// durable tells such a torn end from damage. If a later record says that an
// unreadable one had been synced, then that one was once whole, and is damaged.
const (
	filePrefix = "nearword task log "
	fileHeader = filePrefix + "2\n"
	oldHeader  = filePrefix + "1\n" // the same records, with fewer kinds of task
	marker     = "\xffNW\xfe"
	headerSize = 24
)

func writeRecord(w io.Writer, e task.Entry, durable uint64) (size int, err error) {
	data, err := jsonline.Append(make([]byte, headerSize, 256), e)
	if err != nil {
		return 0, err
	}
	size = len(data) + len(e.Body)
	copy(data, marker)
	binary.LittleEndian.PutUint64(data[8:], uint64(size-headerSize))
	binary.LittleEndian.PutUint64(data[16:], durable)
	binary.LittleEndian.PutUint32(data[4:], crc32.Update(crc32.ChecksumIEEE(data[8:]), crc32.IEEETable, e.Body))
	if _, err = w.Write(data); err == nil && len(e.Body) > 0 {
		_, err = w.Write(e.Body)
	}
	return size, err
}

type record struct {
	task.Entry // its body points into the file
	size       int
	durable    uint64
}

// readRecord reads the record that data starts with, if that is whole.
func readRecord(data []byte) (r record, ok bool) {
	if len(data) < headerSize || string(data[:len(marker)]) != marker {
		return r, false
	}
	length := binary.LittleEndian.Uint64(data[8:])
	if length > uint64(len(data)-headerSize) {
		return r, false
	}
	r.size, r.durable = headerSize+int(length), binary.LittleEndian.Uint64(data[16:])
	if crc32.ChecksumIEEE(data[8:r.size]) != binary.LittleEndian.Uint32(data[4:]) {
		return r, false
	}
	line, body, _ := bytes.Cut(data[headerSize:r.size], []byte("\n"))
	r.Body = body
	return r, json.Unmarshal(line, &r.Entry) == nil
}

// vouchedFor reports whether any whole record in data says that uid was durable.
func vouchedFor(uid uint64, data []byte) bool {
	for {
		at := bytes.Index(data, []byte(marker))
		if at < 0 {
			return false
		}
		if r, ok := readRecord(data[at:]); ok && r.durable >= uid {
			return true
		}
		data = data[at+1:]
	}
}
