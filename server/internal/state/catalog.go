package state

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/jsonline"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/task"
)

// The catalog's file is one line that has its format's version and the CRC-32 of
// the rest, which is JSON. It is replaced by a rename.
const (
	catalogName = "server.state"
	draftName   = "server.state.new"
	lockName    = "server.lock"

	headerFormat  = "nearword server state %d %08x\n"
	formatVersion = 1
)

// A catalog is all of the state that is not inside an index. A copy shares
// memory with the original, so its maps and lists are replaced and not edited.
type catalog struct {
	Log     string            `json:"log"` // names the log that the uids are from
	Applied uint64            `json:"applied"`
	Folders map[string]string `json:"indexes"`           // by uid, which is thus never part of a path
	Dropped []string          `json:"dropped,omitempty"` // folders to be removed
	Keys    []keys.Key        `json:"keys"`
	History []task.Record     `json:"tasks"`

	historySize int
}

// The most that is remembered of finished tasks.
const maxHistory, maxHistorySize = 10_000, 16 << 20

// finish records that the next task is applied.
func (c *catalog) finish(e task.Entry, outcome task.Outcome) {
	e.Body, e.Key = nil, nil
	c.Applied, c.History, c.historySize = e.UID, append(c.History, task.Record{Entry: e, Outcome: outcome}), c.historySize+e.Size()
	for len(c.History) > maxHistory || c.historySize > maxHistorySize && len(c.History) > 1 {
		c.History, c.historySize = c.History[1:], c.historySize-c.History[0].Size()
	}
}

func (c *catalog) write(folder storage.Folder) error {
	data, err := jsonline.Append(nil, c)
	if err != nil {
		return err
	}
	header := fmt.Appendf(nil, headerFormat, formatVersion, crc32.ChecksumIEEE(data))
	return storage.Replace(folder, catalogName, draftName, append(header, data...))
}

// readCatalog returns nil for a folder that is missing or empty, and refuses one
// that holds something else.
func readCatalog(folder storage.Folder) (*catalog, error) {
	names, err := folder.List()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if !slices.Contains(names, catalogName) {
		for _, name := range names {
			if name != lockName && name != draftName && name != "lost+found" && !strings.HasPrefix(name, ".") {
				return nil, fmt.Errorf("%s %w: it holds %q and no %s", folder.Path(""), ErrForeign, name, catalogName)
			}
		}
		return nil, nil
	}
	data, err := folder.Read(catalogName)
	if err != nil {
		return nil, err
	}
	var (
		c            catalog
		version, sum uint32
	)
	end := bytes.IndexByte(data, '\n') + 1
	_, err = fmt.Sscanf(string(data[:end]), headerFormat, &version, &sum)
	if version > formatVersion {
		return nil, fmt.Errorf("%s has format %d, from a newer Nearword; this one reads %d", folder.Path(catalogName), version, formatVersion)
	}
	if err != nil || sum != crc32.ChecksumIEEE(data[end:]) || json.Unmarshal(data[end:], &c) != nil {
		return nil, fmt.Errorf("%s is damaged; restore a backup", folder.Path(catalogName))
	}
	for _, r := range c.History {
		c.historySize += r.Size()
	}
	return &c, nil
}
