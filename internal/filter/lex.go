package filter

import (
	"strings"
	"unicode"

	"github.com/nearword/nearword/internal/fault"
)

type tokenKind uint8

const (
	end tokenKind = iota
	bare
	quoted
	symbol
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

const symbols = "()[],=!<>"

// lex splits a filter into tokens, the last of which is an end.
func lex(text string) (tokens []token, err error) {
	values := 0
	for rest := text; ; {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		t, size := token{offset: len(text) - len(rest)}, 0
		switch {
		case rest == "":
			return append(tokens, t), nil
		case rest[0] == '"' || rest[0] == '\'':
			if t.text, size = unquote(rest); size == 0 {
				return nil, fault.At("filter", text, t.offset, "this quotation mark is never closed")
			}
			t.kind = quoted
		case strings.HasPrefix(rest, "“") && strings.Contains(rest, "”"): // as a phone or a word processor writes them
			t.kind = quoted
			t.text, _, _ = strings.Cut(rest[len("“"):], "”")
			size = len("“") + len(t.text) + len("”")
		case strings.IndexByte(symbols, rest[0]) >= 0:
			if size = 1; len(rest) > 1 && rest[1] == '=' && strings.IndexByte("!<>", rest[0]) >= 0 {
				size = 2
			}
			t.kind, t.text = symbol, rest[:size]
		default:
			size = strings.IndexFunc(rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(symbols+`"`, r) })
			if size < 0 {
				size = len(rest)
			}
			t.kind, t.text = bare, rest[:size]
		}
		if t.kind != symbol {
			if values++; values > fault.MaxWords {
				return nil, fault.TooManyWords("filter")
			}
		}
		tokens, rest = append(tokens, t), rest[size:]
	}
}

// unquote reads the quoted text that s starts with; size is 0 if it never ends.
// A backslash escapes the quotation mark and itself, and is otherwise text.
func unquote(s string) (text string, size int) {
	var out strings.Builder
	for i := 1; i < len(s); i++ {
		if s[i] == s[0] {
			return out.String(), i + 1
		}
		if s[i] == '\\' && i+1 < len(s) && (s[i+1] == s[0] || s[i+1] == '\\') {
			i++
		}
		out.WriteByte(s[i])
	}
	return "", 0
}
