package eval

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// escapeID makes id one column of a TREC file. It leaves "%" alone, so that an
// id which needs no escape is always written as it is, and escaping twice is
// the same as escaping once.
func escapeID(id string) string {
	if !strings.ContainsFunc(id, breaksColumn) {
		return id
	}
	var escaped strings.Builder
	for id != "" {
		r, size := utf8.DecodeRuneInString(id)
		for _, b := range []byte(id[:size]) { // which need not be UTF-8
			if breaksColumn(r) {
				fmt.Fprintf(&escaped, "%%%02X", b)
			} else {
				escaped.WriteByte(b)
			}
		}
		id = id[size:]
	}
	return escaped.String()
}

// escapeColumn is escapeID for a column of a run. Those of printable ASCII, of
// which there may be millions, are not copied.
func escapeColumn(id []byte) []byte {
	for _, b := range id {
		if b <= ' ' || b > '~' {
			return []byte(escapeID(string(id)))
		}
	}
	return id
}

// escapeTopicID also keeps the line that id starts from being a comment.
func escapeTopicID(id string) string {
	if rest, ok := strings.CutPrefix(id, "#"); ok {
		id = "%23" + rest
	}
	return escapeID(id)
}

func breaksColumn(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
