package eval

import (
	"fmt"
	"strings"
	"unicode"
)

// escapeID makes id one column of a TREC file. It leaves "%" alone, so that an
// id which needs no escape is always written as it is, and escaping twice is
// the same as escaping once.
func escapeID(id string) string {
	if !strings.ContainsFunc(id, breaksColumn) {
		return id
	}
	var escaped strings.Builder
	for _, r := range id {
		if !breaksColumn(r) {
			escaped.WriteRune(r)
			continue
		}
		for _, b := range []byte(string(r)) {
			fmt.Fprintf(&escaped, "%%%02X", b)
		}
	}
	return escaped.String()
}

// escapeTopicID also keeps the line that id starts from being a comment.
func escapeTopicID(id string) string {
	if rest, ok := strings.CutPrefix(id, "#"); ok {
		id = "%23" + rest
	}
	return escapeID(id)
}

func breaksColumn(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
