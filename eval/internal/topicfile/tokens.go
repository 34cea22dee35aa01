package topicfile

import (
	"html"
	"iter"
	"strings"
	"unicode"
)

type tokenKind int

const (
	text tokenKind = iota
	startTag
	endTag
	ignored // a comment, a declaration or an empty element
)

type token struct {
	kind tokenKind
	name string // of a tag, in lower case
	text string // or a start tag's attributes
	line int
}

// tokens splits SGML or XML into tags and the text between them.
func tokens(source string) iter.Seq[token] {
	return func(yield func(token) bool) {
		for line := 1; source != ""; {
			t, size := nextToken(source)
			t.line = line
			if !yield(t) {
				return
			}
			line, source = line+strings.Count(source[:size], "\n"), source[size:]
		}
	}
}

func nextToken(source string) (t token, size int) {
	if rest, ok := strings.CutPrefix(source, "<!--"); ok {
		_, rest, _ = strings.Cut(rest, "-->")
		return token{kind: ignored}, len(source) - len(rest)
	}
	if rest, ok := strings.CutPrefix(source, "<![CDATA["); ok {
		t.text, rest, _ = strings.Cut(rest, "]]>")
		return t, len(source) - len(rest)
	}
	end := 1 + strings.IndexAny(source[1:], "<>")
	if source[0] == '<' && source[end] == '>' {
		if t, ok := tag(source[1:end]); ok {
			return t, end + 1
		}
	}
	if size = 1 + strings.IndexByte(source[1:], '<'); size == 0 {
		size = len(source)
	}
	return token{text: unescape(source[:size])}, size
}

// tag parses what stands between angle brackets, unless it is text, as in "x < 1 > y".
func tag(inside string) (token, bool) {
	if strings.HasPrefix(inside, "!") || strings.HasPrefix(inside, "?") || strings.HasSuffix(inside, "/") {
		return token{kind: ignored}, true
	}
	t := token{kind: startTag}
	if rest, ok := strings.CutPrefix(inside, "/"); ok {
		t.kind, inside = endTag, rest
	}
	end := strings.IndexFunc(inside+" ", unicode.IsSpace)
	t.name, t.text = strings.ToLower(inside[:end]), inside[end:]
	isName := t.name != "" && 'a' <= t.name[0] && t.name[0] <= 'z'
	return t, isName && (strings.TrimSpace(t.text) == "" || strings.Contains(t.text, "="))
}

// unescape decodes the entities that end with ";". HTML's rules alone would
// also find "&reg" in "law&regulation".
func unescape(source string) string {
	pieces := strings.Split(source, "&")
	for i, piece := range pieces[1:] {
		pieces[i+1] = "&" + piece
		if name, rest, ok := strings.Cut(piece, ";"); ok && !strings.ContainsFunc(name, unicode.IsSpace) {
			pieces[i+1] = html.UnescapeString("&"+name+";") + rest
		}
	}
	return strings.Join(pieces, "")
}

// attribute returns the value of the named attribute, quoted or not.
func attribute(attributes, name string) string {
	for {
		key, rest, ok := strings.Cut(attributes, "=")
		if rest = strings.TrimSpace(rest); !ok || rest == "" {
			return ""
		}
		closer := " "
		if rest[0] == '"' || rest[0] == '\'' {
			closer, rest = rest[:1], rest[1:]
		}
		var value string
		value, attributes, _ = strings.Cut(rest, closer)
		if strings.EqualFold(strings.TrimSpace(key), name) {
			return strings.TrimSpace(unescape(value))
		}
	}
}
