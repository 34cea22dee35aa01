package approx

import "unicode/utf8"

// A Cursor follows a text as it is typed. Over the matcher "deletion-trie", and
// within its depth, it keeps what it learns from each character for the next;
// over any other it searches afresh. It serves one goroutine at a time.
type Cursor struct {
	matcher Matcher
	query   Query
	typed   []rune

	frontier *frontier // nil if each search starts afresh

	// A word out of range stays so as the text grows. Of the words that spilled
	// at lengths below verified, only the survivors need another look.
	survivors []uint32
	verified  int
}

// NewCursor returns a cursor on the empty text, for completions within distance edits.
func NewCursor(m Matcher, distance int, metric Metric) (*Cursor, error) {
	c := &Cursor{matcher: m, query: Query{Distance: distance, Metric: metric, Prefix: true}}
	if err := c.query.validate(); err != nil {
		return nil, err
	}
	if trie, ok := m.(*deletionTrie); ok && distance <= trie.depth {
		c.frontier = &frontier{}
		c.frontier.reset(trie, distance, metric == OSA)
	}
	return c, nil
}

// Push adds a character to the text.
func (c *Cursor) Push(char rune) {
	if !utf8.ValidRune(char) {
		char = utf8.RuneError
	}
	c.typed = append(c.typed, char)
	if c.frontier != nil {
		c.frontier.push(char)
	}
}

// Pop takes the last character off the text, if there is one.
func (c *Cursor) Pop() {
	c.typed = c.typed[:max(0, len(c.typed)-1)]
	if c.frontier != nil {
		c.frontier.pop()
		c.survivors, c.verified = c.survivors[:0], 0
	}
}

// Matches appends to dst the words that have a prefix in range of the text,
// each once, in no stated order.
func (c *Cursor) Matches(dst []Match) ([]Match, error) {
	q := c.query
	q.Word = string(c.typed)
	if c.frontier == nil {
		return c.matcher.Match(dst, q)
	}
	return c.frontier.trie.dictionary.run(dst, q, func(s *search) {
		for _, id := range c.survivors {
			s.propose(id)
		}
		if spilled := s.collect(c.frontier, c.verified); s.err == nil {
			c.survivors, c.verified = c.survivors[:0], len(c.typed)+1
			for _, m := range spilled {
				c.survivors = append(c.survivors, m.ID)
			}
		}
	})
}
