package segment

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/packed"
)

// Format is the version of the segments that this release writes. It rises only
// when a part's bytes change their meaning; a new part needs no new format.
const Format = 2

// ErrNewer is wrapped by the error for a file that a later release wrote.
var ErrNewer = errors.New("written by a newer Nearword")

// A directory ends a segment's body, and says what the rest of it is.
type directory struct {
	Format   int         `json:"format"`
	Analysis string      `json:"analysis"`
	Parts    []partEntry `json:"parts"` // in the order in which they are stored
}

type partEntry struct {
	Name     string `json:"name"`
	Optional bool   `json:"optional,omitempty"`
}

// The directory is followed by its size and the magic. Format 1 has no directory.
// Its body ends in an offset, whose last byte is zero, so it cannot end in the magic.
const (
	magic       = "nwsg"
	trailerSize = 4 + len(magic)
)

// basicParts are the parts that every segment has. Format 1 has them in this order.
var basicParts = []partEntry{
	{Name: partDocuments}, {Name: partPostings}, {Name: partVocabulary}, {Name: partFields},
	{Name: partIDs}, {Name: partPages}, {Name: partSources},
}

func (d *directory) write(dst io.Writer) error {
	data, err := json.Marshal(d)
	if err != nil {
		return err
	}
	data = binary.LittleEndian.AppendUint32(data, uint32(len(data)))
	_, err = dst.Write(append(data, magic...))
	return err
}

// readDirectory returns a segment's directory, and the rest of its body.
func readDirectory(file *checked.File) (d directory, rest packed.Region, _ error) {
	body := packed.NewRegion(file.Body(), file)
	end := body.Len() - trailerSize
	trailer, err := body.Slice(end, trailerSize)
	if err != nil {
		return d, rest, err
	}
	if string(trailer[4:]) != magic {
		return directory{Format: 1, Parts: basicParts}, body, nil
	}
	size := int(binary.LittleEndian.Uint32(trailer))
	data, err := body.Slice(end-size, size)
	if err != nil {
		return d, rest, err
	}
	err = json.Unmarshal(data, &d) // sets Format even if a later format has changed other types
	if d.Format > Format {
		return d, rest, fmt.Errorf("%s was %w (format %d; this one reads up to %d): upgrade to open it", file.Name(), ErrNewer, d.Format, Format)
	}
	if err != nil {
		return d, rest, checked.Damagef(file.Name(), "its directory cannot be read: %v", err)
	}
	return d, packed.NewRegion(file.Body()[:end-size], file), nil
}

// locate returns the bytes of each part that this release knows, by name.
func (d *directory) locate(path string, body packed.Region) (map[string]packed.Region, error) {
	regions := make(map[string]packed.Region, len(parts))
	for i, entry := range d.Parts {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == entry.Name }) {
			if entry.Optional {
				continue
			}
			return nil, fmt.Errorf("%s was %w (it has the part %.80q): upgrade to open it", path, ErrNewer, entry.Name)
		}
		region, err := body.Part(i)
		if err != nil {
			return nil, err
		}
		regions[entry.Name] = region
	}
	for _, entry := range basicParts {
		if _, ok := regions[entry.Name]; !ok {
			return nil, checked.Damagef(path, "it lacks the part %q", entry.Name)
		}
	}
	return regions, nil
}
