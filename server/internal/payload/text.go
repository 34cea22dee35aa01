package payload

import (
	"bytes"
	"net/http"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/nearword/nearword/server/internal/problem"
)

// Text returns a body as UTF-8. A byte-order mark comes before the charset of the
// Content-Type, and nothing is guessed.
func Text(body []byte, charset string) ([]byte, error) {
	for mark, name := range map[string]string{"\xef\xbb\xbf": "utf-8", "\xff\xfe": "utf-16le", "\xfe\xff": "utf-16be"} {
		if rest, ok := bytes.CutPrefix(body, []byte(mark)); ok {
			body, charset = rest, name
			break
		}
	}
	if charset != "" {
		encoding, err := htmlindex.Get(charset)
		if err != nil {
			return nil, problem.New(http.StatusUnsupportedMediaType, "invalid_content_type", "Unknown charset `%.60s`.", charset)
		}
		if name, _ := htmlindex.Name(encoding); name != "utf-8" {
			if body, err = encoding.NewDecoder().Bytes(body); err != nil {
				return nil, malformed("The body is not %s: %v.", name, err)
			}
		}
	}
	if utf8.Valid(body) && bytes.IndexByte(body, 0) < 0 {
		return body, nil
	}
	at := 0
	for r, size := utf8.DecodeRune(body); r != 0 && (r != utf8.RuneError || size > 1); r, size = utf8.DecodeRune(body[at:]) {
		at += size
	}
	if body[at] == 0 {
		return nil, malformed("Line %d has a NUL byte. If the body is UTF-16, say so in the Content-Type, as in `; charset=utf-16le`.", lineAt(body, at))
	}
	return nil, malformed("Line %d is not UTF-8 text. Name its encoding in the Content-Type, as in `; charset=windows-1252`, or its compression in Content-Encoding.", lineAt(body, at))
}
