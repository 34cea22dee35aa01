//go:build linux

package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nearword/nearword/bench/internal/report"
)

func TestSummaryFillsTheRealPage(t *testing.T) {
	text, err := os.ReadFile("../../docs/benchmarks.md")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, text, 0o644); err != nil {
		t.Fatal(err)
	}
	b := &bench{
		all:         []*engine{{name: "nearword"}, {name: "lucene", title: "Lucene"}, {name: "fts5", title: "FTS5"}},
		comparisons: []comparison{{"Typo", target{least: 8}, map[string]series{"lucene": {9, 7.9, 7}}}},
		indexing: []indexing{
			{seconds: series{1, 2}, peak: series{300, 300}, size: series{51}},
			{seconds: series{3, 4}, peak: series{400, 400}, size: series{30}},
			{seconds: series{1, 1}, peak: series{30, 30}, size: series{51}},
		},
	}
	if b.out, err = report.Open(path, io.Discard); err != nil {
		t.Fatal(err)
	}
	if err := b.summarise(); err != nil {
		t.Fatal(err)
	}
	text, _ = os.ReadFile(path)
	for _, want := range []string{
		"| Typo | 7.9 (7.0–9.0) | - | ≥ 8 | **no** |",
		"| Indexing | 2.50 (2.00–3.0) | 0.75 (0.50–1.00) | ≥ 2 | yes |",
		"| Peak memory in indexing | 0.75 (0.75–0.75) | 10.0 (10.0–10.0) | ≤ 1 | yes |",
		"| Index size | 1.70 | 1.00 | ≤ 1.6 | **no** |",
	} {
		if !strings.Contains(string(text), want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	if chart, err := os.ReadFile(strings.TrimSuffix(path, ".md") + "-speed.svg"); !strings.Contains(string(chart), ">Typo<") {
		t.Errorf("the chart lacks a row: %v", err)
	}
	for _, section := range []string{"indexing", "searches", "keystrokes", "threads", "process", "scale", "scale-searches"} {
		if err := b.out.Fill(section, ""); err != nil {
			t.Error(err)
		}
	}
}

func TestARowMayBeFivePercentSlowerThanTheBaseline(t *testing.T) {
	o, err := parseFlags([]string{"-engines", "fts5", "-baseline", "main", "-rows", "word,scale", "-skip", "scale"})
	if got := fmt.Sprint(o.engines, o.rows, err); got != "[nearword baseline fts5] [word] <nil>" {
		t.Errorf("the engines, rows and error are %s", got)
	}
	table := changesTable([]change{
		{"Word", series{104, 208, 150}, series{100, 200, 100}},
		{"Phrase", series{106}, series{100}},
	})
	for _, want := range []string{"| Word | 150 | 100 | 1.04 (1.04–1.50) | ≤ 1.05 | yes |", "| Phrase | 106 | 100 | 1.06 | ≤ 1.05 | **no** |"} {
		if !strings.Contains(table, want) {
			t.Errorf("the table lacks %s:\n%s", want, table)
		}
	}
}

func TestP99(t *testing.T) {
	var s series
	for i := range 1000 {
		s = append(s, float64(1000-i))
	}
	if s.p99() != 990 || s[:1].p99() != 1000 {
		t.Errorf("the p99 of 1 to 1000 is %v, and of 1000 alone %v", s.p99(), s[:1].p99())
	}
}

func TestPeakHeap(t *testing.T) {
	heap, live := peakHeap(`gc 8 @0.3s 2%: 0.01+9+0.01 ms clock, 0.03+0/4/0+0.02 ms cpu, 190->210->95 MB, 200 MB goal, 0 MB stacks
gc 9 @0.5s 2%: 0.01+9+0.01 ms clock, 0.03+0/4/0+0.02 ms cpu, 180->185->120 MB, 400 MB goal, 0 MB stacks
Indexed 5 documents`)
	if heap != 210 || live != 120 {
		t.Errorf("the heap peaks at %v MiB, with %v alive", heap, live)
	}
}
