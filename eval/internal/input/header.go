package input

import (
	"slices"
	"strings"
)

// Column returns the place in header of the first of names that it has, or -1.
// Letter case, spaces, hyphens and underscores in the header do not count.
func Column(header []string, names ...string) int {
	bare := make([]string, len(header))
	for i, heading := range header {
		bare[i] = strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(heading))
	}
	for _, name := range names {
		if i := slices.Index(bare, name); i >= 0 {
			return i
		}
	}
	return -1
}

// TopicColumn returns the place in header of the topics' ids, or -1.
func TopicColumn(header []string) int {
	return Column(header, "qid", "queryid", "topicid", "id", "num", "number", "topic", "query")
}
