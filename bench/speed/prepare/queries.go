package main

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/nearword/nearword/bench/internal/english"
	"github.com/nearword/nearword/bench/internal/gcide"
)

// luceneStopWords are too common for anyone to search for.
const luceneStopWords = " a an and are as at be but by for if in into is it no not of on or such" +
	" that the their then there these they this to was will with "

// A sampler draws queries from the documents' bodies. It takes only words that
// stand between spaces and have only the letters a to z, on which all engines'
// tokenizers agree.
type sampler struct {
	random  *rand.Rand
	tokens  [][]string // of each document, in order
	words   [][]string // of each document, those worth a search, each once
	holders map[string][]int
	typos   []english.Misspelling // of words in the documents, and not there themselves
}

func newSampler(documents []gcide.Document, pairs []english.Misspelling) *sampler {
	s := &sampler{random: rand.New(rand.NewPCG(1, 0)), holders: map[string][]int{}}
	for i, d := range documents {
		var tokens, words []string
		for token := range strings.FieldsSeq(strings.ToLower(d.Body)) {
			token = strings.Trim(token, ",.;:")
			if tokens = append(tokens, token); worthSearching(token) {
				words = append(words, token)
			}
		}
		slices.Sort(words)
		words = slices.Compact(words)
		for _, word := range words {
			s.holders[word] = append(s.holders[word], i)
		}
		s.tokens, s.words = append(s.tokens, tokens), append(s.words, words)
	}
	for _, pair := range pairs {
		if s.holders[pair.Right] != nil && s.holders[pair.Wrong] == nil {
			s.typos = append(s.typos, pair)
		}
	}
	return s
}

func plain(token string) bool {
	return token != "" && !strings.ContainsFunc(token, func(r rune) bool { return r < 'a' || r > 'z' })
}

func worthSearching(token string) bool {
	return len(token) > 2 && plain(token) && !strings.Contains(luceneStopWords, " "+token+" ")
}

// sets returns the sets of queries by name. Most have the given size.
func (s *sampler) sets(size int) map[string][]string {
	return map[string][]string{
		"word":    collect(size, func() []string { return s.some(1, pick(s, s.words)) }),
		"any":     collect(size, func() []string { return s.some(2+s.random.IntN(2), pick(s, s.words)) }),
		"all":     collect(size, func() []string { return s.some(2, pick(s, s.words)) }),
		"phrase":  collect(size, s.phrase),
		"prefix":  collect(size, s.prefix),
		"typo":    collect(size, func() []string { return []string{pick(s, s.typos).Wrong} }),
		"typos":   collect(size, s.typoAmongWords),
		"letters": strings.Split("abcdefghijklmnopqrstuvwxyz", ""),
		"slips":   s.slips(size / 5),
	}
}

// collect draws until it has size queries; a draw that fails returns nil.
func collect(size int, draw func() []string) (queries []string) {
	for len(queries) < size {
		if words := draw(); words != nil {
			queries = append(queries, strings.Join(words, " "))
		}
	}
	return queries
}

func pick[T any](s *sampler, from []T) T { return from[s.random.IntN(len(from))] }

func (s *sampler) some(n int, words []string) (chosen []string) {
	if len(words) < n {
		return nil
	}
	for _, i := range s.random.Perm(len(words))[:n] {
		chosen = append(chosen, words[i])
	}
	return chosen
}

// phrase draws two or three words in a row. The middle one may be a stop word.
func (s *sampler) phrase() []string {
	tokens, n := pick(s, s.tokens), 2+s.random.IntN(2)
	if len(tokens) < n {
		return nil
	}
	run := tokens[s.random.IntN(len(tokens)-n+1):][:n]
	if !worthSearching(run[0]) || !plain(run[1]) || !worthSearching(run[n-1]) {
		return nil
	}
	return run
}

// prefix draws the first three to five letters of a longer word.
func (s *sampler) prefix() []string {
	word, n := s.some(1, pick(s, s.words)), 3+s.random.IntN(3)
	if word == nil || len(word[0]) <= n {
		return nil
	}
	return []string{word[0][:n]}
}

// typoAmongWords draws a misspelling, and one or two other words of a document
// that has its correction.
func (s *sampler) typoAmongWords() []string {
	typo := pick(s, s.typos)
	words := s.some(1+s.random.IntN(2), s.words[pick(s, s.holders[typo.Right])])
	if words == nil || slices.Contains(words, typo.Right) {
		return nil
	}
	return append([]string{typo.Wrong}, words...)
}

// slips returns the start of each of the n commonest long words, as far as its
// fourth to seventh letter, with two letters swapped or one replaced.
func (s *sampler) slips(n int) (typed []string) {
	words := slices.DeleteFunc(slices.Collect(maps.Keys(s.holders)), func(word string) bool { return len(word) < 6 })
	slices.SortFunc(words, func(a, b string) int {
		return cmp.Or(len(s.holders[b])-len(s.holders[a]), strings.Compare(a, b))
	})
	for _, word := range words[:min(n, len(words))] {
		start := []byte(word[:min(len(word)-1, 4+s.random.IntN(4))])
		if i := 1 + s.random.IntN(len(start)-2); s.random.IntN(2) == 0 && start[i] != start[i+1] {
			start[i], start[i+1] = start[i+1], start[i]
		} else {
			start[i] = 'a' + (start[i]-'a'+1+byte(s.random.IntN(25)))%26
		}
		typed = append(typed, string(start))
	}
	return typed
}
