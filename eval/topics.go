package eval

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/eval/internal/topicfile"
)

// A Topic is a query with the id under which it is judged.
type Topic struct {
	ID   string
	Text string
}

// TopicOptions say how topics are read. The zero value works.
type TopicOptions struct {
	// Fields make up a topic's text, in this order. Formats differ in their
	// names, so "title" also finds a "query", "text" or SMART's "W", "desc" a
	// "description" or "question", and "narr" a "narrative". The default is "title".
	Fields []string

	// Renumber gives the topics the ids 1, 2, 3... by position, as Cranfield's
	// judgements need.
	Renumber bool

	// Judged, if set, keeps only the topics that it has, after any renumbering.
	Judged *Judgements
}

// ReadTopics reads topics in TREC's SGML or XML, in SMART form, as JSON Lines
// or as "id TAB text" or CSV. In SGML and SMART an id is a number, so "051" is 51.
func ReadTopics(src Source, opts TopicOptions) ([]Topic, error) {
	f, err := src.open()
	if err != nil {
		return nil, err
	}
	defer f.Close()
	records, err := topicfile.Read(f)
	if err != nil {
		return nil, err
	}
	texts, err := topicfile.Texts(records, opts.Fields)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	topics, lines := make([]Topic, len(records)), map[string]int{}
	for i, record := range records {
		if opts.Renumber {
			record.ID = strconv.Itoa(i + 1)
		}
		if record.ID == "" {
			return nil, f.ErrorAt(record.Line, "the topic has no id")
		}
		if first := lines[record.ID]; first != 0 {
			return nil, f.ErrorAt(record.Line, "topic %s is there twice; the first is on line %d", record.ID, first)
		}
		topics[i], lines[record.ID] = Topic{record.ID, texts[i]}, record.Line
	}
	if opts.Judged != nil {
		if warning := topicMismatch(opts.Judged, topicIDs(topics)); warning != "" && src.Warn != nil {
			src.Warn(f.Name + ": " + warning)
		}
		if topics = opts.Judged.judged(topics); len(topics) == 0 {
			return nil, fmt.Errorf("%s: none of the topics is judged", f.Name)
		}
	}
	if i := slices.IndexFunc(topics, func(t Topic) bool { return t.Text == "" }); i >= 0 && src.Warn != nil {
		src.Warn(f.ErrorAt(lines[topics[i].ID], "topic %s has no text, so it and any like it will have no hits", topics[i].ID).Error())
	}
	return topics, nil
}

func topicIDs(topics []Topic) []string {
	ids := make([]string, len(topics))
	for i, topic := range topics {
		ids[i] = escapeTopicID(topic.ID)
	}
	return ids
}

// WriteTopics writes a line of "id TAB text" for each topic.
func WriteTopics(w io.Writer, topics []Topic) error {
	out := bufio.NewWriter(w)
	for _, topic := range topics {
		text := strings.Join(strings.FieldsFunc(topic.Text, breaksColumn), " ")
		if strings.HasPrefix(text, `"`) { // or a reader would take the quotes for the cell's
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
		fmt.Fprintf(out, "%s\t%s\n", escapeTopicID(topic.ID), text)
	}
	return out.Flush()
}
