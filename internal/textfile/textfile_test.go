package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

func readAll(t *testing.T, src io.Reader, encoding string) (text string, warnings []string) {
	t.Helper()
	r, err := NewReader(src, Options{Encoding: encoding, Warn: func(line int, message string) {
		warnings = append(warnings, fmt.Sprintf("%d: %s", line, message))
	}})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	data, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(data), warnings
}

func encode(t *testing.T, name, text string) string {
	t.Helper()
	enc, err := encodingNamed(name)
	if err != nil {
		t.Fatal(err)
	}
	saved, err := enc.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	io.WriteString(w, text)
	w.Close()
	return out.String()
}

func TestSavedFormsGiveTheSameText(t *testing.T) {
	for _, text := range []string{"id,name\n1,Zoë 😀\n", "мой дом\nи сад\n", "一本书\n两只猫\n三个人\n"} {
		z, _ := zstd.NewWriter(nil)
		forms := map[string]string{
			"clean":       text,
			"mark":        byteOrderMark + text,
			"joined":      byteOrderMark + strings.Replace(text, "\n", "\n"+byteOrderMark, 1),
			"crlf":        strings.ReplaceAll(text, "\n", "\r\n"),
			"cr":          strings.ReplaceAll(text, "\n", "\r"),
			"dos":         text + dosEndOfFile,
			"gzip":        gzipped(text[:4]) + gzipped(text[4:]),
			"gzip utf-16": gzipped(encode(t, "utf-16", byteOrderMark+text)),
			"zstd":        string(z.EncodeAll([]byte(text), nil)),
		}
		for _, name := range []string{"utf-16le", "utf-16be", "utf-32le", "utf-32be"} {
			forms[name+" with a mark"] = encode(t, name, byteOrderMark+text)
		}
		for _, name := range []string{"utf-16le", "utf-16be"} {
			forms[name] = encode(t, name, text)
		}
		for name, saved := range forms {
			if got, warnings := readAll(t, strings.NewReader(saved), ""); got != text || warnings != nil {
				t.Errorf("%s: got %q and %q, want %q", name, got, warnings, text)
			}
		}
	}
}

func TestNamedEncodings(t *testing.T) {
	for name, text := range map[string]string{
		"cp1251": "мой дом", "Shift-JIS": "日本語", "latin_1": "café", "cp850": "Grüße", "mac_roman": "café", "euc_kr": "한국",
	} {
		if got, warnings := readAll(t, strings.NewReader(encode(t, name, text)), name); got != text || warnings != nil {
			t.Errorf("%s: got %q and %q, want %q", name, got, warnings, text)
		}
	}
	if got, _ := readAll(t, strings.NewReader(byteOrderMark+"café"), "cp1251"); got != "café" {
		t.Errorf("a mark must win over a name, but got %q", got)
	}
	for _, name := range []string{"klingon", "iso-2022-kr"} {
		if CheckEncoding(name) == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestBytesThatAreNotUTF8(t *testing.T) {
	late := strings.Repeat("plain\n", 30000)
	for _, c := range []struct{ in, encoding, want, warning string }{
		{"ok\nun caf\xe9 noir\n", "", "ok\nun café noir\n", `2: not UTF-8, so read as windows-1252, as in "café"`},
		{late + "\x84Gru\xdf\x93 M\xfcller", "", late + "„Gruß“ Müller", "30001: not UTF-8"},
		{"caf\xe9\nthé\n", "", "café\nthé\n", "1: not UTF-8"},
		{"thé \xe2\x82 after", "", "thé \uFFFD after", "1: bytes that"},
		{"before\xff\xfeafter", "", "before\uFFFDafter", "1: bytes that"},
		{"caf\xe9 after", "utf-8", "caf\uFFFD after", "1: bytes that"},
	} {
		got, warnings := readAll(t, strings.NewReader(c.in), c.encoding)
		if got != c.want || len(warnings) != 1 || !strings.HasPrefix(warnings[0], c.warning) || !strings.Contains(warnings[0], "the Encoding option") {
			t.Errorf("%.40q: got %.40q and %q", c.in, got, warnings)
		}
	}
}

func TestAStrayZeroIsNotUTF16(t *testing.T) {
	for _, text := range []string{"one\x00 two\nthree\n", "a\x00bcdef", "\x7fELF\x02\x01\x01\x00\x00\x00"} {
		if got, _ := readAll(t, strings.NewReader(text), ""); got != text {
			t.Errorf("got %q, want %q", got, text)
		}
	}
}

func TestChunksEqualOnePass(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "é", "😀", "\r", "\n", "\r\n", strings.Repeat("語", 9000)}
	for range 60 {
		var text strings.Builder
		for range rng.IntN(60) {
			text.WriteString(pieces[rng.IntN(len(pieces))])
		}
		want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text.String())
		for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
			if got, warnings := readAll(t, wrap(strings.NewReader(text.String())), ""); got != want || warnings != nil {
				t.Fatalf("%d bytes gave %d, want %d; warnings: %q", text.Len(), len(got), len(want), warnings)
			}
		}
	}
}

func TestLinesGoOnAfterALongOne(t *testing.T) {
	fits := strings.Repeat("y", 100<<10)
	text := "a\n\n" + strings.Repeat("x", 500<<10) + "\n" + fits + "\n" + fits + "y\nlast"
	r, err := NewReader(strings.NewReader(text), Options{MaxLine: len(fits)})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for line, err := r.ReadLine(); err != io.EOF; line, err = r.ReadLine() {
		got = append(got, fmt.Sprint(r.Line(), len(line), errors.Is(err, ErrLongLine)))
	}
	if want := []string{"1 1 false", "2 0 false", "3 0 true", "4 102400 false", "5 0 true", "6 4 false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestATypedLineIsAnsweredAtOnce(t *testing.T) {
	out, in := io.Pipe()
	defer in.Close()
	go io.WriteString(in, "a\n")
	r, err := NewReader(out, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if line, err := r.ReadLine(); string(line) != "a" || err != nil {
		t.Errorf("got %q, %v", line, err)
	}
}

func TestDamagedCompressionIsNamed(t *testing.T) {
	whole := gzipped(strings.Repeat("some text\n", 100))
	for saved, want := range map[string]string{
		whole[:5]:            "gzip data ends too soon",
		whole[:len(whole)-3]: "gzip data ends too soon",
		whole[:len(whole)-8] + "\x00\x00\x00\x00\x00\x00\x00\x00": "checksum",
		"\xfd7zXZ\x00\x00": "xz compression is not supported",
	} {
		r, err := NewReader(strings.NewReader(saved), Options{})
		if err == nil {
			r.Peek(MaxPeek)
			_, err = io.ReadAll(r)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "caf\xe9", "a\x00b\x00", gzipped("a\n")} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, saved []byte) {
		r, err := NewReader(bytes.NewReader(saved), Options{Warn: func(int, string) {}})
		if err != nil {
			return
		}
		defer r.Close()
		text, _ := io.ReadAll(io.LimitReader(r, 1<<20))
		if len(text) < 1<<20 && !utf8.Valid(text) || bytes.IndexByte(text, '\r') >= 0 {
			t.Errorf("got %q", text)
		}
	})
}
