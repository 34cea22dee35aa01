package search

import (
	"context"
	"fmt"
	"html"
	"strconv"
	"unicode/utf8"

	"github.com/nearword/nearword/server/internal/budget"
)

// A writer writes JSON straight into an answer's buffer, so that every byte is charged
// as it is made. It is several times faster than encoding/json, and leaves the tags of
// highlights readable. Its methods return no error: a failed buffer takes no more, and
// loops ask err whether to go on.
type writer struct {
	ctx context.Context
	out *budget.Buffer
}

func (w writer) err() error {
	if err := w.out.Err(); err != nil {
		return err
	}
	return w.ctx.Err()
}

func (w writer) raw(text string) { w.out.WriteString(text) }

// separate writes a comma, unless an object or an array has just been opened.
func (w writer) separate() {
	if last := w.out.Last(); last != '{' && last != '[' {
		w.raw(",")
	}
}

// key starts a member.
func (w writer) key(name string) {
	w.separate()
	w.string(name)
	w.raw(":")
}

func (w writer) number(n int) {
	var digits [20]byte
	w.out.Write(strconv.AppendInt(digits[:0], int64(n), 10))
}

func (w writer) string(text string) {
	w.raw(`"`)
	w.text(text, jsonEscapes)
	w.raw(`"`)
}

func (w writer) strings(texts []string) {
	w.raw("[")
	for _, text := range texts {
		w.separate()
		w.string(text)
	}
	w.raw("]")
}

// text writes a part of a string.
func (w writer) text(text string, escapes *escapes) {
	if !utf8.ValidString(text) {
		text = string([]rune(text))
	}
	from := 0
	for i := range len(text) {
		if escape := escapes[text[i]]; escape != "" {
			w.raw(text[from:i])
			w.raw(escape)
			from = i + 1
		}
	}
	w.raw(text[from:])
}

// escapes has what is written in place of each byte, or "" for the byte itself.
type escapes [256]string

var jsonEscapes, htmlEscapes = newEscapes()

func newEscapes() (plain, inHTML *escapes) {
	plain = &escapes{'"': `\"`, '\\': `\\`}
	for c := range int(' ') {
		plain[c] = fmt.Sprintf(`\u%04x`, c)
	}
	plain['\n'] = `\n`
	inHTML = new(*plain)
	for _, c := range `<>&'"` {
		inHTML[c] = html.EscapeString(string(c))
	}
	return plain, inHTML
}
