package table

import "testing"

func TestPlainNumber(t *testing.T) {
	for cell, want := range map[string]string{
		"12,5": "12.5", "1.234": "1234", "-1.234.567,89": "-1234567.89", "1\u00a0234,5": "1234.5", "\u22120,5": "-0.5", "1,5E+3": "1.5E+3",
		"007": "", "1.2": "", "1,2,3": "", "31.01.2024": "", "020 123 456": "", ",5": "", "192.168.1.1": "",
	} {
		if got, ok := plainNumber(cell, ','); ok != (want != "") || ok && got != want {
			t.Errorf("%q gave %q, %v; want %q", cell, got, ok, want)
		}
	}
}
