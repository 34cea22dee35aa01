package corpus

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
)

// An outcome is all that reading some paths gave.
type outcome struct {
	docs    []document.Document
	bad     []string
	summary Summary
}

func (o outcome) ids() []string {
	var ids []string
	for _, d := range o.docs {
		ids = append(ids, d.ID)
	}
	return ids
}

func (o outcome) objects() []string {
	var objects []string
	for _, d := range o.docs {
		objects = append(objects, string(d.JSON))
	}
	return objects
}

// passedOver returns "reason: count" for each reason, sorted.
func (o outcome) passedOver() []string {
	var reasons []string
	for _, t := range o.summary.PassedOver {
		reasons = append(reasons, fmt.Sprintf("%s: %d", t.Name, t.Files))
	}
	slices.Sort(reasons)
	return reasons
}

// readPaths reads on past bad records, and checks what holds of every document.
func readPaths(t testing.TB, opts Options, paths ...string) outcome {
	t.Helper()
	r, err := NewReader(opts)
	if err != nil {
		t.Fatal(err)
	}
	return readWith(t.Context(), t, r, paths...)
}

func readWith(ctx context.Context, t testing.TB, r *Reader, paths ...string) outcome {
	t.Helper()
	var o outcome
	for doc, err := range r.Documents(ctx, paths...) {
		if _, bad := errors.AsType[*document.Error](err); bad {
			if strings.Contains(err.Error(), "runtime error") {
				t.Fatalf("a parser panicked: %v", err)
			}
			o.bad = append(o.bad, err.Error())
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		if clean, err := document.Clean(doc.JSON); err != nil || string(clean) != string(doc.JSON) || doc.ID == "" || doc.Place.File == "" {
			t.Fatalf("unsound document %+v: %v", doc, err)
		}
		o.docs = append(o.docs, doc)
	}
	o.summary = r.Summary()
	return o
}

// inFolder moves the test into a new folder that holds files.
func inFolder(t testing.TB, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, []byte(content), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

// readFile reads content as a file that the user has named.
func readFile(t testing.TB, opts Options, name, content string) outcome {
	t.Helper()
	inFolder(t, map[string]string{name: content})
	return readPaths(t, opts, name)
}

func wantEqual(t testing.TB, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

// wantMessages checks that each message holds its part of want.
func wantMessages(t testing.TB, what string, got []string, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, strings.Contains) {
		t.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

// A fileCase is a named file and what reading it should give.
type fileCase struct {
	name, content       string
	opts                Options
	want, bad, warnings []string
}

func runFileCases(t *testing.T, cases []fileCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got := readFile(t, c.opts, c.name, c.content)
			wantEqual(t, "documents", got.objects(), c.want...)
			wantMessages(t, "errors", got.bad, c.bad...)
			wantMessages(t, "warnings", got.summary.Warnings, c.warnings...)
		})
	}
}

func list(items ...string) []string { return items }

func TestRTFIsNotTakenForPlainTextInSilence(t *testing.T) {
	got := readFile(t, Options{}, "letter.doc", `{\rtf1\ansi Hello}`)
	wantEqual(t, "ids", got.ids(), "letter.doc")
	wantMessages(t, "warnings", got.summary.Warnings, "RTF is indexed with its markup")
}
