package state

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math"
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
	formatVersion = 2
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

	Damaged map[string]damageRecord `json:"damaged,omitempty"` // by folder
	Early   earlyOutcomes           `json:"early,omitempty"`   // of tasks after Applied; see Overtake

	// These two are kept in a cluster only. Canceled counts, for each cancelation that
	// is yet to be applied, the tasks that it has canceled. LastTasks has the last task
	// in each folder, so that an index which is put back from a backup is noticed.
	Canceled  map[uint64]int    `json:"canceled,omitempty"`
	LastTasks map[string]uint64 `json:"lastTasks,omitempty"`

	historySize int
	fileSize    int
}

func (c *catalog) write(folder storage.Folder) error {
	data, err := jsonline.Append(nil, c)
	if err != nil {
		return err
	}
	header := fmt.Appendf(nil, headerFormat, formatVersion, crc32.ChecksumIEEE(data))
	c.fileSize = len(header) + len(data)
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
	return decodeCatalog(folder.Path(catalogName), data)
}

// isValid checks what the machine relies on. Above all, each folder has a name that
// the machine could have given it, and one use, since dropped folders are removed.
func (c *catalog) isValid() bool {
	used := map[string]bool{}
	for _, folder := range c.Folders {
		if !isFolderName(folder) || used[folder] {
			return false
		}
		used[folder] = true
	}
	if slices.ContainsFunc(c.Dropped, func(folder string) bool { return !isFolderName(folder) || used[folder] }) {
		return false
	}
	return c.Folders != nil && c.Applied < math.MaxInt64
}

func isFolderName(name string) bool { return name != "" && strings.Trim(name, "0123456789-") == "" }

func decodeCatalog(path string, data []byte) (*catalog, error) {
	c := catalog{fileSize: len(data)}
	var version, sum uint32
	end := bytes.IndexByte(data, '\n') + 1
	_, err := fmt.Sscanf(string(data[:end]), headerFormat, &version, &sum)
	if version > formatVersion {
		return nil, fmt.Errorf("%s has format %d, from a newer Nearword; this one reads up to %d", path, version, formatVersion)
	}
	if err != nil || sum != crc32.ChecksumIEEE(data[end:]) || json.Unmarshal(data[end:], &c) != nil || !c.isValid() {
		return nil, fmt.Errorf("%s is damaged; restore a backup", path)
	}
	for _, r := range c.History {
		c.historySize += r.Size()
	}
	return &c, nil
}
