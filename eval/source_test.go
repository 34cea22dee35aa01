package eval

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func inline(text string) Source { return Source{Name: "file", Reader: strings.NewReader(text)} }

// public returns a file of the public test data, or skips the test.
func public(t *testing.T, name string) Source {
	t.Helper()
	root := os.Getenv("NEARWORD_TESTDATA")
	if root == "" {
		t.Skip("NEARWORD_TESTDATA does not name the folder of public test data")
	}
	return Source{Name: filepath.Join(root, name)}
}

func mustRead[T any](t *testing.T, read func(Source) (T, error), text string) T {
	t.Helper()
	value, err := read(inline(text))
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return value
}

// wantErrors checks that each text is refused with a message that holds its value.
func wantErrors[T any](t *testing.T, read func(Source) (T, error), cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if _, err := read(inline(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReaders(f *testing.F) {
	for _, seed := range []string{
		"1 Q0 a 1 2.5 r\n", "1 0 a 1\n", "query-id\tcorpus-id\tscore\n1\ta b\t1\n", "<top><num>1<title>a &amp; b</top>",
		`<topic number="1"><query><![CDATA[a]]></query></topic>`, ".I 1\n.W\na\n", `[{"id": 1, "text": "a"}]`, "teh->the, ten",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, judgementsErr := ReadJudgements(inline(text))
		_, runErr := ReadRun(inline(text))
		known, pairsErr := ReadMisspellings(inline(text))
		topics, topicsErr := ReadTopics(inline(text), TopicOptions{})
		for _, err := range []error{judgementsErr, runErr, pairsErr, topicsErr} {
			if err != nil && !strings.HasPrefix(err.Error(), "file:") {
				t.Errorf("the error does not name the file: %v", err)
			}
		}
		if _, _, err := Misspell(topics, TypoOptions{Rate: 1, MinLength: 1, Real: known, Kinds: append(DefaultTypoKinds(), "split", "join")}); err != nil {
			t.Error(err)
		}
	})
}
