package page

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEncodings(t *testing.T) {
	padding := "<!--" + strings.Repeat(" ", 2000) + "-->"
	for _, c := range []struct{ name, source, given, want, warning string }{
		{"undeclared UTF-8 after a kilobyte", padding + "café", "", "café", ""},
		{"undeclared legacy", "caf\xe9 \x93x\x94", "", "café “x”", "the Encoding option"},
		{"a stray byte in UTF-8", "déjà \xff là", "", "déjà \ufffd là", "the Encoding option"},
		{"meta", "<meta charset=windows-1251>\xe4\xe0", "", "да", ""},
		{"late meta", padding + "<meta charset=koi8-r>\xc4\xc1", "", "да", ""},
		{"pragma", `<meta http-equiv="Content-Type" content="text/html; charset='Shift_JIS'">` + "\x93\xfa", "", "日", ""},
		{"XML", `<?xml version="1.0" encoding="iso-8859-2"?>` + "\xb3", "", "ł", ""},
		{"given beats meta", "<meta charset=utf-8>\xe4\xe0", "cp1251", "да", ""},
		{"unknown label given", "café", "nonsense", "café", ""},
		{"mark beats all", "\ufeff<meta charset=latin1>é", "cp1251", "é", ""},
		{"UTF-16", "\xff\xfe<\x00p\x00>\x00\xe9\x00", "", "é", ""},
		{"UTF-16 without a mark", "<\x00p\x00>\x00\xe9\x00", "", "é", ""},
		{"false UTF-16", "<meta charset=utf-16>é", "", "é", ""},
		{"false legacy", "<meta charset=latin1>é", "", "Ã©", "the Encoding option to utf-8"},
		{"false UTF-8", "<meta charset=utf-8>a\xe9 b", "", "a\ufffd b", "the Encoding option"},
	} {
		p := mustHTML(t, c.source, HTMLOptions{Encoding: c.given})
		if got := outline(p); got != c.want || !strings.Contains(p.Warning, c.warning) || (p.Warning == "") != (c.warning == "") {
			t.Errorf("%s: got %q with the warning %q", c.name, got, p.Warning)
		}
	}
}

func TestHTML5LibEncodings(t *testing.T) {
	folder := os.Getenv("NEARWORD_TESTDATA")
	if folder == "" {
		t.Skip("NEARWORD_TESTDATA is not set, and the html5lib cases are not part of the project")
	}
	files, _ := filepath.Glob(filepath.Join(folder, "formats", "html5lib-encoding", "*.dat"))
	cases := 0
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range strings.Split(string(content), "#data\n")[1:] {
			cases++
			data, want, _ := strings.Cut(c, "\n#encoding\n")
			want = encodingName(strings.Fields(want)[0])
			// A stray byte takes away the one exception, that of valid UTF-8.
			if got, _ := htmlEncoding([]byte(data+"\xff"), ""); got != want {
				t.Errorf("%.300q: got %s, want %s", data, got, want)
			}
		}
	}
	if cases != 82 {
		t.Errorf("found %d cases, want 82", cases)
	}
}
