package corpus

import (
	"os"
	"testing"
)

// BenchmarkRead reads the file or folder that NEARWORD_BENCH_INPUT names.
func BenchmarkRead(b *testing.B) {
	path := os.Getenv("NEARWORD_BENCH_INPUT")
	if path == "" {
		b.Skip("NEARWORD_BENCH_INPUT does not name a file or folder to read")
	}
	b.ReportAllocs()
	for b.Loop() {
		r, err := NewReader(Options{})
		if err != nil {
			b.Fatal(err)
		}
		for _, err := range r.Documents(b.Context(), path) {
			if err != nil {
				b.Fatal(err)
			}
		}
		done, _ := r.Progress()
		b.SetBytes(done)
	}
}
