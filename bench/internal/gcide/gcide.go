// Package gcide makes documents of the GNU Collaborative International
// Dictionary of English, as Debian's dict-gcide package holds it.
package gcide

import (
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/bench/internal/debian"
)

// Package is the Debian package that Read needs.
const Package = "dict-gcide"

// A Document is one entry of the dictionary, with its headword as the title.
type Document struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	Body  string `json:"body"`
}

// Load is Read from a cache of Debian packages, which it fills if need be.
func Load(ctx context.Context, cache string) ([]Document, error) {
	root, err := debian.Unpack(ctx, cache, Package)
	if err != nil {
		return nil, err
	}
	return Read(root)
}

// Read returns the entries, in the dictionary's order, from the folder in which
// Package is unpacked.
func Read(root string) ([]Document, error) {
	base := filepath.Join(root, "usr", "share", "dictd", "gcide")
	text, err := readGzip(base + ".dict.dz")
	if err != nil {
		return nil, err
	}
	index, err := os.ReadFile(base + ".index")
	if err != nil {
		return nil, err
	}
	documents, err := split(text, string(index))
	if err != nil {
		return nil, fmt.Errorf("%s.index: %w", base, err)
	}
	return documents, nil
}

func readGzip(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	plain, err := gzip.NewReader(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return io.ReadAll(plain)
}

type span struct{ start, size int }

// split cuts text where dictd's index says, whose lines are "key TAB start TAB
// size". An entry is listed under many keys, and those from "00-" are about the file.
func split(text []byte, index string) ([]Document, error) {
	var spans []span
	for line := range strings.Lines(index) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		if len(cells) != 3 {
			return nil, fmt.Errorf("%q is not a key, a start and a size", line)
		}
		s := span{base64Number(cells[1]), base64Number(cells[2])}
		if s.start < 0 || s.size < 0 || s.start+s.size > len(text) {
			return nil, fmt.Errorf("%q lies outside the text", line)
		}
		if !strings.HasPrefix(line, "00-") {
			spans = append(spans, s)
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(a.start-b.start, a.size-b.size) })
	var documents []Document
	for _, s := range slices.Compact(spans) {
		entry := strings.TrimSpace(fromLatin1(text[s.start : s.start+s.size]))
		if title := strings.TrimSpace(entry[:strings.IndexAny(entry+"\n", "\\\n")]); title != "" {
			documents = append(documents, Document{strconv.Itoa(len(documents)), title, prose(entry)})
		}
	}
	return documents, nil
}

// base64Number returns a negative number if digits is not one.
func base64Number(digits string) int {
	n := 0
	for _, digit := range digits {
		n = n<<6 | strings.IndexRune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", digit)
	}
	return n
}

func fromLatin1(text []byte) string {
	var out strings.Builder
	out.Grow(len(text))
	for _, b := range text {
		out.WriteRune(rune(b))
	}
	return out.String()
}
