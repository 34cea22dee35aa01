package analysis

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"
)

// BenchmarkTokens reads the "body" fields of the JSON Lines file that
// NEARWORD_BENCH_TEXT names.
func BenchmarkTokens(b *testing.B) {
	data, err := os.ReadFile(os.Getenv("NEARWORD_BENCH_TEXT"))
	if err != nil {
		b.Skip("NEARWORD_BENCH_TEXT must name a JSON Lines file: ", err)
	}
	var texts [][]byte
	size := 0
	for line := range bytes.Lines(data) {
		var doc struct{ Body string }
		if err := json.Unmarshal(line, &doc); err != nil {
			b.Fatal(err)
		}
		texts = append(texts, []byte(doc.Body))
		size += len(doc.Body)
	}
	a := mustNew(b, "en")
	for name, libraryOnly := range map[string]bool{"default": false, "segmenter": true} {
		b.Run(name, func(b *testing.B) {
			s := scanner{language: &a.language, libraryOnly: libraryOnly}
			b.SetBytes(int64(size))
			for b.Loop() {
				for _, text := range texts {
					s.scan(text, func(Token) bool { return true })
				}
			}
		})
	}
}
