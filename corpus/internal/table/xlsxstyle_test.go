package table

import "testing"

func TestNumberStyles(t *testing.T) {
	for _, c := range []struct{ code, stored, want string }{
		{"General", "0.30000000000000004", "0.3"},
		{"General", "9.780439023481E12", "9780439023481"},
		{"General", "9007199254740993", "9007199254740993"},
		{"0.00E+00", "1E-30", "1E-30"},
		{"00000", "2134", "02134"},
		{"0%", "0.25", "0.25"},
		{`#,##0 "days";[Red]-0`, "1234.5", "1234.5"},
		{`0.0\ \m`, "2", "2"},
		{"[$-409]mmm", "45322", "2024-01-31"},
		{"dd/mm/yyyy", "1", "1900-01-01"},
		{"dd/mm/yyyy", "61", "1900-03-01"},
		{"dd/mm/yyyy", "-5", "-5"},
		{"yyyy-mm-dd hh:mm", "45322.604166666664", "2024-01-31T14:30:00"},
		{"h:mm AM/PM", "0.75", "18:00:00"},
		{"[h]:mm", "1.5", "36:00:00"},
	} {
		if got := styleOfCode(c.code).show(c.stored, false); got != c.want {
			t.Errorf("%s as %s: got %s, want %s", c.stored, c.code, got, c.want)
		}
	}
}
