package invertedindex

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/storage"
)

// formatVersion is the version of the files that this release writes.
const formatVersion = 2

// The files of an index. All but the first two start with a number that is
// never used twice.
const (
	manifestName     = "nearword.manifest"
	lockName         = "nearword.lock"
	segmentSuffix    = ".nwseg"
	deletionsSuffix  = ".nwdel"
	attachmentSuffix = ".nwjson"
	draftSuffix      = ".nwtmp" // a manifest that is not yet committed
)

// A manifest is one commit. Generation 0 marks a folder in which an index is
// being created, so that segments without a manifest always mean damage.
type manifest struct {
	Format     int             `json:"format"`
	Analysis   string          `json:"analysis"`
	Generation uint64          `json:"generation"`
	LastFile   uint64          `json:"lastFile"`
	Sequence   uint64          `json:"sequence"`
	Note       json.RawMessage `json:"note,omitempty"`
	Settings   Settings        `json:"settings,omitzero"`
	Segments   []segmentEntry  `json:"segments"`
	Upgrade    upgrade         `json:"upgrade,omitzero"`

	// Where one of these attachments is named, the manifest's file lacks that value.
	NoteFile     fileEntry `json:"noteFile,omitzero"`
	SettingsFile fileEntry `json:"settingsFile,omitzero"`

	encoded []byte    // the file that it was read from or written to
	carried *sync.Map // in memory only, from each manifest to the next; see segment.Carry
}

type segmentEntry struct {
	fileEntry
	Docs      int       `json:"documents"`
	Deleted   int       `json:"deleted,omitempty"`
	Deletions fileEntry `json:"deletions,omitzero"`
}

type fileEntry struct {
	Name     string `json:"file"`
	Identity uint32 `json:"checksum"`
}

// files returns the names of all the files that the commit needs.
func (m *manifest) files() []string {
	optional := []string{m.NoteFile.Name, m.SettingsFile.Name}
	var names []string
	for _, entry := range m.Segments {
		names, optional = append(names, entry.Name), append(optional, entry.Deletions.Name)
	}
	for _, entries := range m.Upgrade.Replacements {
		for _, entry := range entries {
			names = append(names, entry.Name)
		}
	}
	return append(names, slices.DeleteFunc(optional, func(name string) bool { return name == "" })...)
}

// encode makes the manifest's file: a line of JSON, and a line with its checksum.
func (m *manifest) encode() error {
	stored := *m
	if m.NoteFile.Name != "" {
		stored.Note = nil
	}
	if m.SettingsFile.Name != "" {
		stored.Settings = Settings{}
	}
	line, err := json.Marshal(stored)
	m.encoded = append(line, checksumLine(line)...)
	return err
}

func checksumLine(line []byte) []byte { return fmt.Appendf(nil, "\n%08x\n", checked.Sum(line)) }

func decodeManifest(path string, data []byte) (*manifest, error) {
	line, _, _ := bytes.Cut(data, []byte("\n"))
	if !bytes.Equal(data[len(line):], checksumLine(line)) {
		return nil, checked.Damagef(path, "it does not match its checksum")
	}
	m := &manifest{encoded: data}
	err := json.Unmarshal(line, m) // sets Format even if a later version has changed other types
	if m.Format > formatVersion {
		return nil, fmt.Errorf("%s was %w (format %d; this one reads up to %d): upgrade to open it", path, ErrNewer, m.Format, formatVersion)
	}
	if err != nil {
		return nil, checked.Damagef(path, "%v", err)
	}
	for _, name := range m.files() {
		if _, ours := fileNumber(name); !ours {
			return nil, checked.Damagef(path, "it names the file %q", name)
		}
	}
	return m, nil
}

// readManifest returns the folder's manifest, or nil if the folder is free for
// a new index. It returns known, which may be nil, if the file is still the same.
func readManifest(folder storage.Folder, known *manifest) (*manifest, error) {
	data, err := folder.Read(manifestName)
	switch {
	case err == nil && known != nil && known.encoded != nil && bytes.Equal(data, known.encoded):
		return known, nil
	case err == nil:
		return decodeManifest(folder.Path(manifestName), data)
	case errors.Is(err, syscall.ENOTDIR):
		return nil, fmt.Errorf("%s is %w: it is a file, and an index is a folder", folder.Path(""), ErrNotIndex)
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	}
	names, err := folder.List()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if slices.Contains(names, manifestName) { // a writer has just made it
		data, err := folder.Read(manifestName)
		if err != nil {
			return nil, err
		}
		return decodeManifest(folder.Path(manifestName), data)
	}
	return nil, checkFree(folder, names)
}

// checkFree says why a folder without a manifest cannot take a new index.
func checkFree(folder storage.Folder, names []string) (err error) {
	for _, name := range names {
		_, ours := fileNumber(name)
		switch {
		case ours && !strings.HasSuffix(name, draftSuffix):
			return checked.Damagef(folder.Path(manifestName), "it is missing")
		case ours, name == lockName, strings.HasPrefix(name, "."), name == "lost+found":
		case err == nil:
			err = fmt.Errorf("%s is %w: it holds other files, such as %q", folder.Path(""), ErrNotIndex, name)
		}
	}
	return err
}

func fileName(number uint64, suffix string) string { return fmt.Sprintf("%08d%s", number, suffix) }

// deletionsEnding ends a name such as 00000009-00000004.nwdel, which tells the
// segment even when the manifest is lost.
func deletionsEnding(segment string) string {
	return "-" + strings.TrimSuffix(segment, segmentSuffix) + deletionsSuffix
}

// fileNumber returns the number of a file, and whether a writer could have made it.
func fileNumber(name string) (number uint64, ours bool) {
	rest := strings.TrimLeft(name, "0123456789")
	number, err := strconv.ParseUint(name[:len(name)-len(rest)], 10, 64)
	if err != nil || name != fileName(number, rest) {
		return 0, false
	}
	if segment, ok := strings.CutSuffix(rest, deletionsSuffix); ok && strings.HasPrefix(segment, "-") {
		_, ours = fileNumber(segment[1:] + segmentSuffix)
		return number, ours
	}
	return number, rest == segmentSuffix || rest == attachmentSuffix || rest == draftSuffix
}
