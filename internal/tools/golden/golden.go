// Package golden runs golden files, which pin what an index answers so that a
// change shows as a diff. A file is a list of commands, each followed by its
// answer, indented:
//
//	# A comment.
//	settings {"language": "de"}
//	add 11 {"body": "a document that is added eleven times"}
//	suggest harbuor
//	    harbour
//
// The commands settings and add change the index for the rest of the file. The
// test answers all others. With -update, the answers in the file are rewritten.
package golden

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/nearword/nearword"
)

var update = flag.Bool("update", false, "rewrite the answers in the golden files")

const indent = "    "

// An Answerer returns the lines that answer a command.
type Answerer func(index *nearword.Index, verb, argument string) ([]string, error)

// Run indexes a collection in JSON Lines, and checks a golden file against it. A
// document whose id starts with a slash is a section of the page before the "#".
func Run(t *testing.T, collection, file string, answer Answerer) {
	r := runner{t: t, index: load(t, collection), answer: answer}
	var rewritten strings.Builder
	for _, e := range parse(read(t, file)) {
		got, err := r.execute(e.command)
		if err != nil {
			t.Fatalf("%s:%d: %s: %v", file, e.line, e.command, err)
		}
		if !*update && !slices.Equal(got, e.answer) {
			t.Errorf("%s:%d: %s\n%s", file, e.line, e.command, diff(e.answer, got))
		}
		fmt.Fprintln(&rewritten, e.command)
		for _, line := range got {
			fmt.Fprintln(&rewritten, indent+line)
		}
	}
	if t.Failed() {
		t.Log("If the change is meant, run this test with -update and commit the diff.")
	}
	if *update {
		if err := os.WriteFile(file, []byte(rewritten.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func read(t *testing.T, file string) []string {
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
}

func load(t *testing.T, collection string) *nearword.Index {
	var docs []nearword.Document
	for i, line := range read(t, collection) {
		var record struct{ ID string }
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatalf("%s:%d: %v", collection, i+1, err)
		}
		doc := nearword.Document{ID: record.ID, JSON: []byte(line)}
		if strings.HasPrefix(doc.ID, "/") {
			doc.Page, _, _ = strings.Cut(doc.ID, "#")
		}
		docs = append(docs, doc)
	}
	index, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := index.Close(); err != nil {
			t.Error(err)
		}
	})
	if err := index.Add(t.Context(), docs...); err != nil {
		t.Fatal(err)
	}
	return index
}

// An entry is a line that is not indented, and the indented lines after it.
type entry struct {
	line    int
	command string
	answer  []string
}

func parse(lines []string) (entries []*entry) {
	for i, line := range lines {
		if answer, ok := strings.CutPrefix(line, indent); ok && len(entries) > 0 {
			last := entries[len(entries)-1]
			last.answer = append(last.answer, answer)
		} else {
			entries = append(entries, &entry{line: i + 1, command: line})
		}
	}
	return entries
}

// diff lists both answers from the first line in which they differ to the last.
func diff(want, got []string) string {
	for len(want) > 0 && len(got) > 0 && want[0] == got[0] {
		want, got = want[1:], got[1:]
	}
	for len(want) > 0 && len(got) > 0 && want[len(want)-1] == got[len(got)-1] {
		want, got = want[:len(want)-1], got[:len(got)-1]
	}
	var out strings.Builder
	for _, line := range want {
		fmt.Fprintln(&out, "-", line)
	}
	for _, line := range got {
		fmt.Fprintln(&out, "+", line)
	}
	return out.String()
}

// A runner executes the commands of one file.
type runner struct {
	t      *testing.T
	index  *nearword.Index
	answer Answerer
	added  int
}

func (r *runner) execute(command string) ([]string, error) {
	switch verb, argument, _ := strings.Cut(command, " "); verb {
	case "", "#":
		return nil, nil
	case "settings":
		return nil, r.setSettings(argument)
	case "add":
		return nil, r.add(argument)
	default:
		return r.answer(r.index, verb, argument)
	}
}

func (r *runner) setSettings(object string) error {
	settings, err := nearword.Settings{}.Patch([]byte(object))
	if err != nil {
		return err
	}
	return r.index.SetSettings(r.t.Context(), settings)
}

func (r *runner) add(argument string) error {
	number, object, _ := strings.Cut(argument, " ")
	copies, err := strconv.Atoi(number)
	if err != nil {
		return err
	}
	var docs []nearword.Document
	for range copies {
		r.added++
		docs = append(docs, nearword.Document{ID: fmt.Sprintf("added-%04d", r.added), JSON: []byte(object)})
	}
	return r.index.Add(r.t.Context(), docs...)
}
