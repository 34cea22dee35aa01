package collection

import (
	"bytes"
	"html"
	"iter"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
)

// An sgmlToken is a tag or a run of text. The markup of test collections is too
// loose for an XML parser, and an HTML parser gives <TITLE> and <HEAD> meanings.
type sgmlToken struct {
	name    string // of a tag, in lower case; empty for text
	closing bool
	text    []byte // with entities undone, or a tag's attributes
}

// sgmlTokens splits text, and drops its comments and declarations. A "<" that
// starts no tag is text.
func sgmlTokens(text []byte) iter.Seq[sgmlToken] {
	return func(yield func(sgmlToken) bool) {
		start, unclosed := 0, false
		for i := 0; ; {
			n := bytes.IndexByte(text[i:], '<')
			if n < 0 {
				yield(sgmlToken{text: unescapeSGML(text[start:])})
				return
			}
			i += n
			token, size := sgmlTag(text[i:])
			if size == 0 && !unclosed {
				token, size, unclosed = sgmlSection(text[i:])
			}
			if size == 0 {
				i++
				continue
			}
			if !yield(sgmlToken{text: unescapeSGML(text[start:i])}) || !yield(token) {
				return
			}
			i += size
			start = i
		}
	}
}

// sgmlTag reads the tag that text starts with; its size is 0 if there is none.
// Attributes must have values, or "a<b and c>d" would be a tag.
func sgmlTag(text []byte) (tag sgmlToken, size int) {
	end := 1 + bytes.IndexAny(text[1:], "<>")
	if text[end] != '>' {
		return tag, 0
	}
	inside, closing := bytes.CutPrefix(text[1:end], []byte("/"))
	n := 0
	for n < len(inside) && (format.IsLetter(inside[n]) || n > 0 && (format.IsDigit(inside[n]) || strings.IndexByte("_-:.", inside[n]) >= 0)) {
		n++
	}
	attributes, empty := bytes.CutSuffix(bytes.TrimSpace(inside[n:]), []byte("/"))
	if n == 0 || len(attributes) > 0 && (inside[n] > ' ' || bytes.IndexByte(attributes, '=') < 0) {
		return tag, 0
	}
	return sgmlToken{name: strings.ToLower(string(inside[:n])), closing: closing || empty, text: attributes}, end + 1
}

// sgmlSection reads a comment, a declaration or CDATA. Once one is unclosed,
// the caller stops asking, so that the text is searched only once.
func sgmlSection(text []byte) (token sgmlToken, size int, unclosed bool) {
	for _, s := range [...]struct{ open, close string }{{"<![CDATA[", "]]>"}, {"<!--", "-->"}, {"<!", ">"}, {"<?", ">"}} {
		if rest, ok := bytes.CutPrefix(text, []byte(s.open)); ok {
			content, after, closed := bytes.Cut(rest, []byte(s.close))
			if !closed {
				return token, 0, true
			}
			if s.close == "]]>" {
				token.text = content
			}
			return token, len(text) - len(after), false
		}
	}
	return token, 0, false
}

// attribute returns the value of one of a tag's attributes, or nil.
func (t sgmlToken) attribute(name string) []byte {
	for rest := t.text; len(rest) > 0; {
		key, value, _ := bytes.Cut(rest, []byte("="))
		end := []byte(" ")
		if value = bytes.TrimSpace(value); len(value) > 0 && (value[0] == '"' || value[0] == '\'') {
			end, value = value[:1], value[1:]
		}
		value, rest, _ = bytes.Cut(value, end)
		if strings.EqualFold(string(bytes.TrimSpace(key)), name) {
			return unescapeSGML(value)
		}
	}
	return nil
}

// unescapeSGML undoes HTML's entities, and two that the Federal Register adds.
func unescapeSGML(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	plain := strings.ReplaceAll(strings.ReplaceAll(string(text), "&hyph;", "-"), "&blank;", " ")
	return []byte(html.UnescapeString(plain))
}
