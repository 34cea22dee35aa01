package eval

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/nearword/nearword/eval/internal/measure"
)

// Scores are the values of some measures for one run, topic by topic.
type Scores struct {
	run     string
	topics  []string
	columns []column
}

// A column holds a measure's value for each topic.
type column struct {
	measure.Measure
	values []float64
	texts  []string // of a GradeString
}

func (c *column) add(topic int, r *measure.Ranking) {
	c.values[topic] += c.Score(r)
	if c.Kind == measure.GradeString {
		c.texts = append(c.texts, r.GradeString(c.Cutoff))
	}
}

// Topics returns the ids of the scored topics, sorted bytewise.
func (s *Scores) Topics() []string { return slices.Clone(s.topics) }

// Summary returns a measure's value for the whole run, which for most is the
// mean, and whether that measure was scored.
func (s *Scores) Summary(name string) (float64, bool) {
	c, ok := s.column(name)
	return c.Summarise(c.values), ok
}

// ByTopic returns a measure's values in the order of Topics, or nil if it was
// not scored.
func (s *Scores) ByTopic(name string) []float64 {
	c, _ := s.column(name)
	return slices.Clone(c.values)
}

func (s *Scores) column(name string) (column, bool) {
	if measures, err := measure.Parse(name); err == nil && len(measures) == 1 {
		name = measures[0].Name
	}
	for _, c := range s.columns {
		if c.Name == name {
			return c, true
		}
	}
	return column{}, false
}

// A Layout says how Scores are written. The zero value is trec_eval's default.
type Layout struct {
	ByTopic   bool // write each topic's values too
	NoSummary bool // leave out those of the whole run
	JSON      bool // write {"all": {measure: value}, "topics": {id: {measure: value}}}
}

// Write writes the scores.
func (s *Scores) Write(w io.Writer, layout Layout) error {
	if layout.JSON {
		return s.writeJSON(w, layout)
	}
	out := bufio.NewWriter(w)
	write := func(topic string, figures []figure) {
		for _, f := range figures {
			fmt.Fprintf(out, "%-22s\t%s\t%s\n", f.name, escapeID(topic), f.text())
		}
	}
	for t := 0; layout.ByTopic && t < len(s.topics); t++ {
		write(s.topics[t], s.topicFigures(t))
	}
	if !layout.NoSummary {
		write("all", s.summaryFigures())
	}
	return out.Flush()
}

func (s *Scores) writeJSON(w io.Writer, layout Layout) error {
	object := func(figures []figure) map[string]figure {
		byName := map[string]figure{}
		for _, f := range figures {
			byName[f.name] = f
		}
		return byName
	}
	var out struct {
		All    map[string]figure            `json:"all,omitzero"`
		Topics map[string]map[string]figure `json:"topics,omitzero"`
	}
	if !layout.NoSummary {
		out.All = object(s.summaryFigures())
	}
	if layout.ByTopic {
		out.Topics = map[string]map[string]figure{}
		for t, topic := range s.topics {
			out.Topics[topic] = object(s.topicFigures(t))
		}
	}
	return json.NewEncoder(w).Encode(out)
}

// A figure is one value in the output: a number or, for two kinds, a word.
type figure struct {
	name   string
	kind   measure.Kind
	number float64
	word   string
}

func (s *Scores) topicFigures(t int) []figure {
	var figures []figure
	for _, c := range s.columns {
		switch c.Kind {
		case measure.Mean, measure.Count:
			figures = append(figures, figure{name: c.Name, kind: c.Kind, number: c.values[t]})
		case measure.GradeString:
			figures = append(figures, figure{name: c.Name, kind: c.Kind, word: c.texts[t]})
		}
	}
	return figures
}

func (s *Scores) summaryFigures() []figure {
	var figures []figure
	for _, c := range s.columns {
		if c.Kind != measure.GradeString {
			figures = append(figures, figure{c.Name, c.Kind, c.Summarise(c.values), s.run})
		}
	}
	return figures
}

func (f figure) text() string {
	switch f.kind {
	case measure.RunName:
		return escapeID(f.word)
	case measure.GradeString:
		return "'" + f.word + "'"
	case measure.Count, measure.TopicCount:
		return fmt.Sprintf("%.0f", f.number)
	}
	return fmt.Sprintf("%.4f", f.number)
}

func (f figure) MarshalJSON() ([]byte, error) {
	if f.kind == measure.RunName || f.kind == measure.GradeString {
		return json.Marshal(f.word)
	}
	return json.Marshal(f.number)
}
