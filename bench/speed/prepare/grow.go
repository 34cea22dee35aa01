package main

import (
	"cmp"
	"iter"
	"log"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/bench/internal/gcide"
)

// grow yields the documents several times over. Plain copies would bring no new
// words, so in each the rarest words give way to as many invented ones as keep
// the vocabulary on the curve of Heaps' law that the documents themselves follow.
func grow(documents []gcide.Document, times int) iter.Seq[gcide.Document] {
	return func(yield func(gcide.Document) bool) {
		random := rand.New(rand.NewPCG(1, 0))
		counts := countWords(documents)
		words, exponent := rarestFirst(counts, random), heapsExponent(documents, len(counts), random)
		log.Printf("%d distinct words, growing with the exponent %.2f", len(words), exponent)
		for round := range times {
			wanted := int(float64(len(words)) * math.Pow(float64(round+1), exponent))
			invented := map[string]string{}
			for _, word := range words[:min(len(words), wanted-len(counts))] {
				invented[word] = invent(word, words, counts, random)
			}
			for i, d := range documents {
				id := strconv.Itoa(round*len(documents) + i)
				if !yield(gcide.Document{ID: id, Title: replaceWords(d.Title, invented), Body: replaceWords(d.Body, invented)}) {
					return
				}
			}
		}
	}
}

// heapsExponent returns b in words = k * size^b, from a random quarter of the
// documents and the number of words in all of them.
func heapsExponent(documents []gcide.Document, words int, random *rand.Rand) float64 {
	var quarter []gcide.Document
	for _, i := range random.Perm(len(documents))[:len(documents)/4] {
		quarter = append(quarter, documents[i])
	}
	return math.Log(float64(words)/float64(len(countWords(quarter)))) / math.Log(4)
}

func countWords(documents []gcide.Document) map[string]int {
	counts := map[string]int{}
	for _, d := range documents {
		text := d.Title + " " + d.Body
		for start, end := range letterRuns(text) {
			counts[strings.ToLower(text[start:end])]++
		}
	}
	return counts
}

func rarestFirst(counts map[string]int, random *rand.Rand) []string {
	words := slices.Sorted(maps.Keys(counts))
	random.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	slices.SortStableFunc(words, func(a, b string) int { return cmp.Compare(counts[a], counts[b]) })
	return words
}

// invent joins the first half of word to the second half of others until that
// makes a new word, which it adds to counts. Such words look like the language's.
func invent(word string, others []string, counts map[string]int, random *rand.Rand) string {
	for tries := 0; ; tries++ {
		other := others[random.IntN(len(others))]
		made := word[:(len(word)+1)/2] + other[len(other)/2:]
		if counts[made] == 0 {
			counts[made]++
			return made
		}
		if tries%10 == 9 {
			word += made // a short word's halves may be used up
		}
	}
}

func replaceWords(text string, replacements map[string]string) string {
	var out strings.Builder
	copied := 0
	for start, end := range letterRuns(text) {
		if word, ok := replacements[strings.ToLower(text[start:end])]; ok {
			out.WriteString(text[copied : start+1]) // the first letter stays, in its case
			out.WriteString(word[1:])
			copied = end
		}
	}
	return out.String() + text[copied:]
}

// letterRuns yields where each run of the letters A to Z starts and ends.
func letterRuns(text string) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		start := 0
		for i := 0; i <= len(text); i++ {
			if i < len(text) && 'a' <= text[i]|0x20 && text[i]|0x20 <= 'z' {
				continue
			}
			if i > start && !yield(start, i) {
				return
			}
			start = i + 1
		}
	}
}
