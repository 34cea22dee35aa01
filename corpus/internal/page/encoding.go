package page

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/nearword/nearword/internal/textfile"
)

// decodeHTML returns data in UTF-8, and a warning if that took a guess or lost bytes.
func decodeHTML(data []byte, given string) (text []byte, warning string, err error) {
	name, guessed := htmlEncoding(data, given)
	if name == "utf-8" && utf8.Valid(data) {
		return bytes.TrimPrefix(data, []byte("\ufeff")), "", nil
	}
	r, err := textfile.NewReader(bytes.NewReader(data), textfile.Options{
		Encoding: name,
		Warn:     func(_ int, message string) { warning = message },
	})
	if err != nil {
		return nil, "", err
	}
	defer r.Close()
	text, err = io.ReadAll(r)
	switch {
	case guessed:
		warning = "declares no encoding and is not UTF-8, so it was read as windows-1252; the Encoding option names another"
	case given == "" && name != "utf-8" && utf8.Valid(data) && !isASCII(data) && bytes.IndexByte(data, 0) < 0:
		warning = fmt.Sprintf("declares %s but looks like UTF-8; if it is, set the Encoding option to utf-8", name)
	}
	return text, warning, err
}

// htmlEncoding names the encoding of a page as a browser would, except that
// undeclared, valid UTF-8 is UTF-8.
func htmlEncoding(data []byte, given string) (name string, guessed bool) {
	switch {
	case bytes.HasPrefix(data, []byte("\ufeff")):
		return "utf-8", false
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("<\x00")):
		return "utf-16le", false
	case bytes.HasPrefix(data, []byte("\xfe\xff")), bytes.HasPrefix(data, []byte("\x00<")):
		return "utf-16be", false
	case given != "" && textfile.CheckEncoding(given) == nil:
		return given, false
	}
	if name = metaEncoding(data); name == "" {
		name = xmlEncoding(data)
	}
	switch {
	case name != "":
		return name, false
	case isMostlyUTF8(data):
		return "utf-8", false
	}
	return "windows-1252", true
}

// metaEncoding returns the encoding in the first meta element that declares one.
// A browser that meets one after its first kilobyte reads the page again, so
// the search goes on through the head.
func metaEncoding(data []byte) string {
	tokens := html.NewTokenizer(bytes.NewReader(data))
	for read, inBody := 0, false; read < 1024 || !inBody; read += len(tokens.Raw()) {
		switch tokens.Next() {
		case html.ErrorToken:
			return ""
		case html.StartTagToken, html.SelfClosingTagToken:
			if read < 1024 { // a browser's first look does not know scripts from markup
				tokens.NextIsNotRawText()
			}
			token := tokens.Token()
			inBody = inBody || isBlock(token.DataAtom)
			if token.Data != "meta" {
				continue
			}
			if name := declaredEncoding(&html.Node{Attr: token.Attr}); name != "" {
				return name
			}
		}
	}
	return ""
}

func declaredEncoding(meta *html.Node) string {
	if label, ok := lookUp(meta, "charset"); ok {
		return encodingName(label)
	}
	if strings.EqualFold(attr(meta, "http-equiv"), "content-type") {
		return encodingName(parameter(attr(meta, "content"), "charset"))
	}
	return ""
}

func xmlEncoding(data []byte) string {
	if !bytes.HasPrefix(data, []byte("<?xml")) {
		return ""
	}
	declaration, _, _ := bytes.Cut(data[:min(len(data), 1024)], []byte(">"))
	return encodingName(parameter(string(declaration), "encoding"))
}

// parameter returns the value in the first `key=value` or `key="value"` of s.
func parameter(s, key string) string {
	const space = " \t\n\f\r"
	for s = strings.ToLower(s); ; {
		var found bool
		if _, s, found = strings.Cut(s, key); !found {
			return ""
		}
		if s, found = strings.CutPrefix(strings.TrimLeft(s, space), "="); found {
			break
		}
	}
	s = strings.TrimLeft(s, space)
	if s != "" && (s[0] == '"' || s[0] == '\'') {
		if value, _, closed := strings.Cut(s[1:], s[:1]); closed {
			return value
		}
		return ""
	}
	return s[:strings.IndexAny(s+";", ";"+space)]
}

// encodingName returns the standard name for a label found in a page, or "".
func encodingName(label string) string {
	enc, err := htmlindex.Get(label)
	if err != nil || enc == encoding.Replacement {
		return ""
	}
	switch name, _ := htmlindex.Name(enc); name {
	case "utf-16le", "utf-16be": // the label could not have been read if it were true
		return "utf-8"
	case "x-user-defined":
		return "windows-1252"
	default:
		return name
	}
}

// isMostlyUTF8 reports whether data is UTF-8, but for a stray byte here and
// there. Text in a legacy encoding forms valid sequences only by accident.
func isMostlyUTF8(data []byte) bool {
	if utf8.Valid(data) {
		return true
	}
	valid, stray := 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			stray++
		}
		data = data[size:]
	}
	return valid > 2*stray
}

func isASCII(data []byte) bool {
	return !bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf })
}
