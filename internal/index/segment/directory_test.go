package segment

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/packed"
)

// withPart calls f as a later release would run it, which has one more part.
func withPart(more part, f func()) {
	known := parts
	defer func() { parts = known }()
	parts = slices.Insert(slices.Clone(parts), 2, more)
	f()
}

// firstWord is a part that holds the segment's first word, which it opens into *read.
func firstWord(optional bool, read *string) part {
	return part{
		name: "first word", optional: optional,
		encode: func(w *writer) ([]byte, error) { return []byte(w.terms[0].Word), nil },
		open: func(_ *Segment, region packed.Region) error {
			data, err := region.Slice(0, region.Len())
			*read = string(data)
			return err
		},
	}
}

func sealDocs(t *testing.T) []byte {
	return seal(t, func(w io.Writer) error { return builderOf(t, randomDocs(1, 20), 1).Write(t.Context(), w) })
}

func TestAnUnknownPartIsSkippedOnlyIfItIsOptional(t *testing.T) {
	for _, optional := range []bool{true, false} {
		var data []byte
		withPart(firstWord(optional, new(string)), func() { data = sealDocs(t) })
		s, err := openData(data)
		if optional {
			must(t, err)
			must(t, s.Verify(t.Context()))
			continue
		}
		if _, damage := errors.AsType[*checked.DamageError](err); damage || !errors.Is(err, ErrNewer) || !strings.Contains(err.Error(), `"first word"`) {
			t.Errorf("a required part gives %v", err)
		}
	}
}

func TestAMergeGivesAnOlderSegmentANewPart(t *testing.T) {
	data, read := sealDocs(t), ""
	withPart(firstWord(true, &read), func() {
		old, err := openData(data)
		must(t, err)
		if !old.Older() || read != "" {
			t.Errorf("without the part, Older is %v and %q is read", old.Older(), read)
		}
		merge := NewMerge(old.Analysis)
		merge.Add(old, roaring.New())
		merged := openSealed(t, func(w io.Writer) error { return merge.Write(t.Context(), w, 1) })
		if first, _ := old.Vocabulary.Term(0); merged.Older() || read != first.Word || merged.Analysis != "1" {
			t.Errorf("after a merge, Older is %v, %q is read, and the analysis is %q", merged.Older(), read, merged.Analysis)
		}
	})
}

func TestADirectoryThatCannotBeFollowed(t *testing.T) {
	for want, d := range map[string]directory{
		"written by a newer Nearword (format 3": {Format: Format + 1},
		`is damaged: it lacks the part`:         {Format: Format},
	} {
		if _, err := openData(seal(t, d.write)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
