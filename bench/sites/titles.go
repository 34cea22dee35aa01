//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"html"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// A titled is a page and its title, taken from the file without Nearword's help.
type titled struct{ id, title string }

var (
	// Sphinx ends each title with a dash and the site's name.
	titleElement = regexp.MustCompile(`(?s)<title>(.*) (?:&mdash;|&#8212;) .*?</title>`)
	longWord     = regexp.MustCompile(`[A-Za-z]{4,}`)
)

// ownTitles returns the pages whose title no other page has, and has a word to misspell.
func ownTitles(site fs.FS) ([]titled, error) {
	var pages []titled
	count := map[string]int{}
	err := fs.WalkDir(site, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".html") {
			return err
		}
		content, err := fs.ReadFile(site, name)
		if match := titleElement.FindSubmatch(content[:min(len(content), 4096)]); match != nil {
			title := html.UnescapeString(string(match[1]))
			pages = append(pages, titled{name, title})
			count[strings.ToLower(title)]++
		}
		return err
	})
	return slices.DeleteFunc(pages, func(p titled) bool {
		return count[strings.ToLower(p.title)] > 1 || !longWord.MatchString(p.title)
	}), err
}

// misspell drops, adds, changes or swaps a letter anywhere in one long word.
func misspell(title string, rng *rand.Rand) string {
	words := longWord.FindAllStringIndex(title, -1)
	for {
		word := words[rng.IntN(len(words))]
		at, letter := word[0]+rng.IntN(word[1]-word[0]), string('a'+rng.Int32N(26))
		typed := title
		switch edit := rng.IntN(4); {
		case edit == 0:
			typed = title[:at] + title[at+1:]
		case edit == 1:
			typed = title[:at] + letter + title[at:]
		case edit == 2:
			typed = title[:at] + letter + title[at+1:]
		case at+1 < word[1]:
			typed = title[:at] + title[at+1:at+2] + title[at:at+1] + title[at+2:]
		}
		if !strings.EqualFold(typed, title) {
			return typed
		}
	}
}

func (b *benchmark) findTitles(folder string) error {
	pages, err := ownTitles(os.DirFS(folder))
	if err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(b.seed, 0))
	rng.Shuffle(len(pages), func(i, j int) { pages[i], pages[j] = pages[j], pages[i] })
	sample := pages[:min(len(pages), b.sample)]
	first, found := 0, 0
	for _, p := range sample {
		query := misspell(p.title, rng)
		hits, err := b.search(query)
		switch {
		case slices.Contains(hits, p.id):
			found++
			if hits[0] == p.id {
				first++
			}
		case b.misses || err != nil:
			fmt.Printf("  missed %s: %q gives %v, %v\n", p.id, query, hits, err)
		}
	}
	fmt.Printf("  of %d misspelt titles, from %d pages with their own: %d first, %d (%.1f%%) among the first three\n",
		len(sample), len(pages), first, found, 100*float64(found)/float64(len(sample)))
	return nil
}

// search returns the pages of the first three hits.
func (b *benchmark) search(query string) ([]string, error) {
	output, err := exec.Command(b.binary, "search", "--index", b.path("index"), "--json", "--limit", "3", "--", query).Output()
	if err != nil {
		return nil, err
	}
	var result struct{ Hits []struct{ ID string } }
	err = json.Unmarshal(output, &result)
	var pages []string
	for _, hit := range result.Hits {
		page, _, _ := strings.Cut(hit.ID, "#")
		pages = append(pages, page)
	}
	return pages, err
}
