package segment

import (
	"bytes"
	"encoding/hex"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
)

func TestFormatPageSpellsOutASegment(t *testing.T) {
	page, err := os.ReadFile("../../../docs/format.md")
	must(t, err)
	_, listing, _ := strings.Cut(string(page), "```bytes\n")
	listing, _, _ = strings.Cut(listing, "```")

	rest := seal(t, func(w io.Writer) error {
		return builderOf(t, []document.Document{
			{ID: "a", JSON: []byte(`{"t":"cats cat"}`)},
			{ID: "b", JSON: []byte(`{"t":"cat"}`)},
		}, 1).Write(t.Context(), w)
	})
	for line := range strings.Lines(listing) {
		want := parseBytes(t, line)
		if !bytes.HasPrefix(rest, want) {
			t.Fatalf("the page says\n%sbut the segment goes on\n% x", line, rest[:min(len(rest), len(want)+8)])
		}
		rest = rest[len(want):]
	}
	if len(rest) > 0 {
		t.Errorf("the page leaves out the last %d bytes", len(rest))
	}
}

// parseBytes reads what comes before a line's "#": bytes in hexadecimal, "zN" for N zeros,
// and text after a single quotation mark.
func parseBytes(t *testing.T, line string) (data []byte) {
	line, _, _ = strings.Cut(line, "#")
	for word := range strings.FieldsSeq(line) {
		piece, err := hex.DecodeString(word)
		if count, ok := strings.CutPrefix(word, "z"); ok {
			var n int
			n, err = strconv.Atoi(count)
			piece = make([]byte, n)
		}
		if text, ok := strings.CutPrefix(word, "'"); ok {
			piece, err = []byte(text), nil
		}
		must(t, err)
		data = append(data, piece...)
	}
	return data
}
