package textfile

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	byteOrderMark = "\uFEFF"
	dosEndOfFile  = "\x1a"

	firstChunk = 4 << 10 // most files are small
	maxChunk   = 64 << 10
)

// A tidier passes on text that should be UTF-8, a run of whole lines at a time.
// It mends the lines that are not, ends each with "\n", and drops the byte-order
// marks that start them, as joined files have one each.
type tidier struct {
	src   io.Reader
	err   error // from src
	guess bool  // no encoding was named, so a line may be in a code page
	warn  func(line int, message string)

	buf    []byte
	unread []byte // the part of buf that waits for the end of its line
	mended []byte
	ready  []byte

	lines            int // passed on so far
	midLine, afterCR bool
	guessed, lost    bool // whether each warning has been given
}

func newTidier(src io.Reader, opts Options) *tidier {
	return &tidier{src: src, guess: opts.Encoding == "", warn: opts.Warn, buf: make([]byte, firstChunk)}
}

func (t *tidier) Read(p []byte) (int, error) {
	for len(t.ready) == 0 {
		if t.err != nil {
			return 0, t.err
		}
		t.ready = t.tidy(t.nextChunk())
	}
	n := copy(p, t.ready)
	t.ready = t.ready[n:]
	return n, nil
}

// nextChunk returns whole lines, or whole characters of a very long line.
func (t *tidier) nextChunk() []byte {
	n := copy(t.buf, t.unread)
	for {
		var got int
		got, t.err = t.src.Read(t.buf[n:])
		fresh := t.buf[n : n+got]
		n += got
		if t.err != nil {
			return bytes.TrimSuffix(t.buf[:n], []byte(dosEndOfFile))
		}
		if n == len(t.buf) && n < maxChunk {
			t.buf = append(t.buf, make([]byte, 3*n)...)
		}
		end := n - got + bytes.LastIndexAny(fresh, "\r\n") + 1
		if end == n-got {
			if n < len(t.buf) {
				continue
			}
			end = lastRuneStart(t.buf)
		}
		t.unread = t.buf[end:n]
		return t.buf[:end]
	}
}

func lastRuneStart(text []byte) int {
	for i := len(text) - 1; i >= len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) {
			return i
		}
	}
	return len(text)
}

func (t *tidier) tidy(chunk []byte) []byte {
	if t.afterCR {
		chunk = bytes.TrimPrefix(chunk, []byte("\n"))
	}
	if t.afterCR = bytes.HasSuffix(chunk, []byte("\r")); len(chunk) == 0 {
		return nil
	}
	chunk = unifyLineEnds(chunk)
	if !utf8.Valid(chunk) || bytes.Contains(chunk, []byte(byteOrderMark)) {
		t.mended = t.mended[:0]
		number := t.lines
		for line := range bytes.Lines(chunk) {
			number++
			t.mendLine(line, number)
			t.midLine = false
		}
		chunk = t.mended
	}
	t.lines += bytes.Count(chunk, []byte("\n"))
	t.midLine = !bytes.HasSuffix(chunk, []byte("\n"))
	return chunk
}

// unifyLineEnds turns "\r\n" and a lone "\r" into "\n", in place.
func unifyLineEnds(text []byte) []byte {
	first := bytes.IndexByte(text, '\r')
	if first < 0 {
		return text
	}
	out, rest := text[:first], text[first+1:]
	for found := true; found; {
		var line []byte
		line, rest, found = bytes.Cut(bytes.TrimPrefix(rest, []byte("\n")), []byte("\r"))
		out = append(append(out, '\n'), line...)
	}
	return out
}

func (t *tidier) mendLine(line []byte, number int) {
	for !t.midLine && bytes.HasPrefix(line, []byte(byteOrderMark)) {
		line = line[len(byteOrderMark):]
	}
	switch {
	case utf8.Valid(line):
		t.mended = append(t.mended, line...)
	case t.guess && inCodePage(line):
		t.mended = appendWindows1252(t.mended, line)
		if !t.guessed && t.warn != nil {
			t.warn(number, fmt.Sprintf("not UTF-8, so read as windows-1252, as in %q; if that is wrong, set the Encoding option", sample(line)))
		}
		t.guessed = true
	default:
		t.mended = append(t.mended, bytes.ToValidUTF8(line, []byte("\uFFFD"))...)
		if !t.lost && t.warn != nil {
			t.warn(number, "bytes that are not UTF-8 were replaced by \uFFFD; if the file is in another encoding, name it with the Encoding option")
		}
		t.lost = true
	}
}

// inCodePage tells a line in a code page from damaged UTF-8, which has more
// sound characters past ASCII than stray bytes. 0xFE and 0xFF are no evidence:
// they are filler far more often than they are þ and ÿ.
func inCodePage(line []byte) bool {
	balance := 0
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		switch {
		case size > 1:
			balance--
		case r == utf8.RuneError && line[0] < 0xfe:
			balance++
			for size < len(line) && !utf8.FullRune(line[:size+1]) { // a character cut short counts once
				size++
			}
		}
		line = line[size:]
	}
	return balance > 0
}

func appendWindows1252(dst, text []byte) []byte {
	for _, b := range text {
		dst = utf8.AppendRune(dst, charmap.Windows1252.DecodeByte(b))
	}
	return dst
}

// sample decodes the word around the first byte of line that is not ASCII.
func sample(line []byte) string {
	const reach = 16
	inWord := func(b byte) bool { return b >= 0x80 || 'a' <= b|0x20 && b|0x20 <= 'z' }
	at := bytes.IndexFunc(line, func(r rune) bool { return r >= utf8.RuneSelf })
	start, end := at, at
	for start > max(0, at-reach) && inWord(line[start-1]) {
		start--
	}
	for end < min(len(line), at+reach) && inWord(line[end]) {
		end++
	}
	return string(appendWindows1252(nil, line[start:end]))
}
