package main

import "testing"

func TestProgressFitsItsTerminal(t *testing.T) {
	for _, c := range []struct {
		columns     int
		done, total int64
		want        string
	}{
		{80, 1e6, 4e6, "Indexing ██████░░░░░░░░░░░░░░░░░░  25% of 4.0 MB"},
		{33, 9e6, 4e6, "Indexing ████████ 100% of 4.0 MB"},
		{16, 1e6, 4e6, "Indexing   25% "},
		{80, 1500, 0, "Indexing 1.5 kB"},
	} {
		p := progress{label: "Indexing", columns: c.columns, amount: byteSize}
		if got := p.line(c.done, c.total); got != c.want {
			t.Errorf("in %d columns: %q, want %q", c.columns, got, c.want)
		}
	}
}
