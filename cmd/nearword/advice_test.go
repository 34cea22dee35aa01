package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestNameFlags(t *testing.T) {
	for message, want := range map[string]string{
		"check the Delimiter option and the Header option": "check --delimiter and --header",
		"set the Header option to NoHeader":                "set --header to none",
		"the MaxPages option allows more":                  "--max-pages allows more",
		"no column for the IDField option":                 "no column for --id",
		"the Nuclear option.txt is empty":                  "the Nuclear option.txt is empty",
	} {
		if got := nameFlags(newIndexCommand(), message); got != want {
			t.Errorf("%q becomes %q, want %q", message, got, want)
		}
	}
}

func TestImportsAdviseOptionsThatHaveFlags(t *testing.T) {
	cmd, flag, mentions := newIndexCommand(), regexp.MustCompile(`(?m)^[^/\n]*".* --[a-z]+.*$`), 0
	for _, pattern := range []string{"import.go", "corpus/*.go", "corpus/internal/*/*.go", "internal/textfile/*.go"} {
		files, _ := filepath.Glob(filepath.Join("../..", pattern))
		for _, file := range files {
			code, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			if found := flag.Find(code); found != nil {
				t.Errorf("%s names a flag, which a program does not have: %s", file, found)
			}
			for _, mention := range optionMention.FindAllString(string(code), -1) {
				if mentions++; nameFlags(cmd, mention) == mention {
					t.Errorf("%s advises %s, for which index has no flag", file, mention)
				}
			}
		}
	}
	if mentions == 0 {
		t.Error("no advice was found")
	}
}
