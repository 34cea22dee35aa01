package topicfile

import (
	"strings"

	"github.com/nearword/nearword/eval/internal/input"
)

// readSMART reads records that start with ".I id", in which a line such as ".W"
// starts a field.
func readSMART(f *input.File) ([]*Record, error) {
	var records []*Record
	var field string
	for raw := range f.Lines() {
		line := string(raw)
		words := strings.Fields(line)
		switch {
		case len(words) == 0:
		case words[0] == ".I" && len(words) <= 2:
			record := newRecord(f.Line())
			record.ID = input.Unpad(strings.Join(words[1:], ""))
			records, field = append(records, record), ""
		case len(records) == 0 && words[0][0] == '#':
		case len(records) == 0:
			return nil, f.Errorf(`expected ".I id", but found %.40q`, line)
		case isFieldMark(words[0]) && (len(words) == 1 || line[0] == '.'):
			field = words[0][1:]
			records[len(records)-1].add(field, strings.Join(words[1:], " "))
		case field == "":
			return nil, f.Errorf(`expected the mark of a field, such as ".W", but found %.40q`, line)
		default:
			records[len(records)-1].add(field, line)
		}
	}
	return records, nil
}

func isFieldMark(word string) bool {
	return len(word) == 2 && word[0] == '.' && 'A' <= word[1] && word[1] <= 'Z'
}
