package site

import (
	"bytes"
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/html"
)

// A linker goes through the links of one file, and notes where they lead. The
// folder is a site's root but is not served at the host's, so it rewrites a link
// such as /css/main.css as a relative one, which works under any prefix.
type linker struct {
	from    string // what links are relative to
	abroad  bool   // a <base> has made them all lead to another host
	targets []string
}

// follow returns a link as it is to be written, and whether it stays in the site.
func (l *linker) follow(link string) (_ string, local bool) {
	trimmed := strings.TrimSpace(link)
	u, err := url.Parse(trimmed)
	if err != nil || l.abroad || u.Scheme != "" || strings.HasPrefix(trimmed, "//") {
		return link, false
	}
	l.targets = append(l.targets, strings.TrimPrefix((&url.URL{Path: "/" + l.from}).ResolveReference(u).Path, "/"))
	if rest, ok := strings.CutPrefix(trimmed, "/"); ok {
		link = cmp.Or(strings.Repeat("../", strings.Count(l.from, "/")), "./") + rest
	}
	return link, true
}

// page rewrites HTML. Whatever needs no change keeps its bytes.
func (l *linker) page(text []byte) []byte {
	out := make([]byte, 0, len(text))
	for z, inStyle := html.NewTokenizer(bytes.NewReader(text)), false; ; {
		kind, start := z.Next(), len(out)
		if kind == html.TextToken && inStyle {
			out = append(out, l.styles(z.Raw())...)
			continue
		}
		out, inStyle = append(out, z.Raw()...), false
		switch kind {
		case html.ErrorToken:
			return out
		case html.StartTagToken, html.SelfClosingTagToken:
			tag := z.Token()
			if attributes := l.attributes(tag); !slices.Equal(attributes, tag.Attr) {
				tag.Attr = attributes
				out = append(out[:start], tag.String()...)
			}
			inStyle = tag.Data == "style"
		}
	}
}

func (l *linker) attributes(tag html.Token) []html.Attribute {
	attributes, local := slices.Clone(tag.Attr), false
	for i := range attributes {
		switch a := &attributes[i]; a.Key {
		case "href", "src", "poster", "xlink:href":
			if a.Val, local = l.follow(a.Val); tag.Data == "base" && local {
				l.from = l.targets[len(l.targets)-1]
			} else if tag.Data == "base" {
				l.abroad = true
			}
		case "srcset":
			a.Val = string(l.replace(sourceLinks(), []byte(a.Val)))
		case "style":
			a.Val = string(l.styles([]byte(a.Val)))
		}
	}
	if local { // either would ask for CORS, since the sandbox makes the site's own files foreign
		attributes = slices.DeleteFunc(attributes, func(a html.Attribute) bool { return a.Key == "crossorigin" || a.Key == "integrity" })
	}
	return attributes
}

// styles rewrites CSS.
func (l *linker) styles(text []byte) []byte { return l.replace(styleLinks(), text) }

// Of each match of these, one group has a link. They are compiled on first use,
// since every command would otherwise pay for them.
var (
	styleLinks = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)(?:url\(|@import)\s*(?:"([^"]*)"|'([^']*)')|url\(\s*([^\s"')]+)`)
	})
	sourceLinks = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([^\s,](?:\S*[^\s,])?)(?:\s[^,]*)?`) })
)

func (l *linker) replace(links *regexp.Regexp, text []byte) (out []byte) {
	done := 0
	for _, match := range links.FindAllSubmatchIndex(text, -1) {
		for group := range slices.Chunk(match[2:], 2) {
			if start, end := group[0], group[1]; start >= 0 {
				link, _ := l.follow(string(text[start:end]))
				out, done = append(append(out, text[done:start]...), link...), end
			}
		}
	}
	return append(out, text[done:]...)
}
