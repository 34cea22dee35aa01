package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query"
)

// A page prints a result for people to read.
type page struct {
	*bufio.Writer
	width  int // 0 if lines are not wrapped
	colour bool

	showMissing bool // under each hit
}

const (
	bold   = "1"
	dim    = "2"
	marked = "1;33"
	indent = "    "
)

func printResult(w io.Writer, result *nearword.Result, q nearword.Query) error {
	p := page{Writer: bufio.NewWriter(w)}
	p.width, p.colour = terminalWidth(w)
	p.colour = p.colour && os.Getenv("NO_COLOR") == ""

	if result.Suggestion != "" {
		fmt.Fprintf(p, "Did you mean: %s\n\n", p.paint(bold, printable(result.Suggestion)))
	}
	if p.showMissing = result.NoFullMatch; p.showMissing {
		fmt.Fprint(p, "No hit has all of the words.\n\n")
	}
	p.printWords(result.Words, "")
	for i, hit := range result.Hits {
		p.printHit(q.Offset+i+1, hit, orderingFields(q))
	}
	for _, field := range slices.Sorted(maps.Keys(result.Facets)) {
		p.printFacet(field, result.Facets[field])
	}
	switch shown := len(result.Hits); {
	case result.Total == 0:
		fmt.Fprintln(p, "No hits")
	case shown == 0 && q.Limit > 0:
		fmt.Fprintf(p, "No hits after the first %d\n", result.Total)
	case shown > 0 && shown < result.Total:
		fmt.Fprintln(p, p.paint(dim, fmt.Sprintf("%d to %d of %d hits", q.Offset+1, q.Offset+shown, result.Total)))
	default:
		fmt.Fprintln(p, p.paint(dim, quantity(result.Total, "hit")))
	}
	return p.Flush()
}

func (p page) paint(style, text string) string {
	if !p.colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

// snippet returns a snippet on one line, in a style, with its matches marked.
func (p page) snippet(s query.Snippet, style string) string {
	text := s.Format("*", "*", "…", printable)
	if p.colour {
		text = p.paint(style, s.Format("\x1b["+marked+"m", "\x1b[0;"+style+"m", "…", printable))
	}
	return strings.Join(strings.Fields(text), " ")
}

// A leaf is a value of a document, for display.
type leaf struct{ field, text string }

func leavesOf(object []byte) (leaves []leaf) {
	var (
		walker document.Walker
		buf    []byte
	)
	walker.Walk(object, func(field []byte, value document.Value) {
		if !slices.ContainsFunc(leaves, func(l leaf) bool { return l.field == string(field) }) && value.Kind() != document.Null && len(leaves) < 256 {
			leaves = append(leaves, leaf{string(field), string(value.Text(&buf))})
		}
	})
	return leaves
}

// orderingFields returns the fields that a query sorts or boosts by.
func orderingFields(q nearword.Query) (fields []string) {
	for _, by := range slices.Concat(q.Sort, q.TieBreak) {
		field, _ := by.Key()
		fields = append(fields, field)
	}
	for _, text := range q.Boost {
		field, _ := document.ParseBoost(text)
		fields = append(fields, field)
	}
	return fields
}

// printHit prints a hit's title and id, then the passages that matched, or if
// there are none its longest text.
func (p page) printHit(rank int, hit nearword.Hit, ordering []string) {
	const passages, words = 3, 30
	leaves := leavesOf(hit.Document)
	var head []string
	for _, name := range []string{"title", "name", "heading"} {
		i := slices.IndexFunc(leaves, func(l leaf) bool { return strings.EqualFold(l.field, name) && l.text != "" })
		if i < 0 {
			continue
		}
		s, ok := hit.Highlights[leaves[i].field]
		if !ok {
			s = query.NewSnippet(leaves[i].text, nil, words)
		}
		if text := p.snippet(s, bold); !slices.Contains(head, text) {
			head = append(head, text)
		}
		leaves = slices.Delete(leaves, i, i+1)
	}
	id := p.paint(bold, printable(hit.ID))
	if len(head) > 0 {
		id = strings.Join(head, " › ") + "  " + p.paint(dim, printable(hit.ID))
	}
	fmt.Fprintf(p, "%2d. %s\n", rank, id)

	shown, longest := 0, leaf{}
	for _, l := range leaves {
		if s, ok := hit.Highlights[l.field]; ok && shown < passages && (!isLink(l.text) || len(hit.Highlights) == 1) {
			p.printField(l.field, s)
			shown++
		} else if slices.Contains(ordering, l.field) {
			p.printField(l.field, query.NewSnippet(l.text, nil, words))
		} else if len(l.text) > len(longest.text) && l.text != hit.ID && l.field != document.AddressField && !isLink(l.text) {
			longest = l
		}
	}
	if shown == 0 && longest.text != "" {
		p.printField(longest.field, query.NewSnippet(longest.text, nil, words))
	}
	if p.showMissing {
		p.printField("missing", query.Snippet{Text: strings.Join(hit.Missing, ", ")})
	}
	p.printExplanation(hit)
	fmt.Fprintln(p)
}

func isLink(text string) bool {
	return strings.HasPrefix(text, "http://") || strings.HasPrefix(text, "https://")
}

// printField prints a passage, wrapped to the terminal. The usual names for a
// document's body go without saying.
func (p page) printField(field string, s query.Snippet) {
	text := p.snippet(s, "0")
	if !slices.Contains([]string{"text", "body", "content", "contents"}, field) {
		text = p.paint(dim, printable(field)+":") + " " + text
	}
	line, column := indent, len(indent)
	for word := range strings.SplitSeq(text, " ") {
		width := visibleWidth(word)
		if p.width > 0 && column > len(indent) && column+width >= min(p.width, 110) {
			fmt.Fprintln(p, strings.TrimRight(line, " "))
			line, column = indent, len(indent)
		}
		line, column = line+word+" ", column+width+1
	}
	fmt.Fprintln(p, strings.TrimRight(line, " "))
}

// visibleWidth counts the characters of a word that are not part of a colour.
func visibleWidth(word string) (width int) {
	for word != "" {
		text, rest, _ := strings.Cut(word, "\x1b[")
		width += utf8.RuneCountInString(text)
		_, word, _ = strings.Cut(rest, "m")
	}
	return width
}

func (p page) printFacet(field string, counts query.FacetCounts) {
	head := p.paint(bold, printable(field))
	if counts.Min != "" {
		head += p.paint(dim, fmt.Sprintf("  from %s to %s", counts.Min, counts.Max))
	}
	fmt.Fprintln(p, head)
	for _, value := range counts.Values {
		fmt.Fprintf(p, "%8d  %s\n", value.Count, printable(value.Value))
	}
	if more := counts.Distinct - len(counts.Values); more > 0 {
		fmt.Fprintf(p, "%8s  and %d more\n", "", more)
	}
	for _, r := range counts.Ranges {
		name := r.From + " to below " + r.To
		if r.From == "" {
			name = "below " + r.To
		} else if r.To == "" {
			name = r.From + " and above"
		}
		fmt.Fprintf(p, "%8d  %s\n", r.Count, name)
	}
	fmt.Fprintln(p)
}
