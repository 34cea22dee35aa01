package page

import (
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// An extractor turns a tree into sections of text. It walks the content in order, and
// starts a section at each heading that a link can reach. Sites put that anchor on the
// heading, inside it, or on an element just before it, so the extractor remembers the
// last anchor until some text follows it.
type extractor struct {
	exclude  cascadia.SelectorGroup
	unmarked bool   // the content is the whole body, so boilerplate must be guessed
	slugs    bool   // a heading without an anchor gets one, as on GitHub
	title    string // as the page's metadata gives it

	sections []Section
	anchors  map[string]int // how often each was asked for
	text     textBuilder    // of the last section, or of the heading being read
	target   string         // an anchor that no text has followed yet
	titled   bool           // the lead has its heading

	inHeading bool
	inArticle int
	inPre     int
}

func (e *extractor) extract(content []*html.Node) []Section {
	e.sections, e.anchors = make([]Section, 1), map[string]int{}
	for _, n := range content {
		if !e.isWithinExcluded(n) {
			e.element(n)
			e.text.newLine()
		}
	}
	e.last().Text = e.text.take()
	return e.sections
}

func (e *extractor) last() *Section { return &e.sections[len(e.sections)-1] }

func (e *extractor) isWithinExcluded(n *html.Node) bool {
	return n != nil && (e.isExcluded(n) || e.isWithinExcluded(n.Parent))
}

func (e *extractor) children(n *html.Node) {
	for c := n.FirstChild; c != nil; c = c.NextSibling {
		switch {
		case c.Type == html.TextNode:
			if e.text.write(c.Data, e.inPre > 0) {
				e.target = ""
			}
		case c.Type != html.ElementNode:
		case e.isExcluded(c) || e.isClutter(c):
			e.gap(c)
		default:
			e.gap(c)
			e.element(c)
			e.gap(c)
		}
	}
}

// gap separates the words on either side of an edge of n, if n does so on screen.
func (e *extractor) gap(n *html.Node) {
	switch tag := n.DataAtom; {
	case tag == atom.Td, tag == atom.Th, separatesWords(tag):
		e.text.space()
	case tag == atom.Br, isBlock(tag):
		e.text.newLine()
	case tag == atom.Sup && n.FirstChild != nil && n.FirstChild.DataAtom == atom.A: // a footnote's number
		e.text.space()
	}
}

func (e *extractor) element(n *html.Node) {
	if anchor := anchorOf(n); anchor != "" {
		e.target = anchor
	}
	switch tag := n.DataAtom; {
	case isHeading(tag) && !e.inHeading:
		e.heading(n)
	case tag == atom.Article, tag == atom.Section:
		e.inArticle++
		e.children(n)
		e.inArticle--
	case tag == atom.Pre:
		e.inPre++
		e.children(n)
		e.inPre--
	default:
		e.children(n)
	}
}

// maxHeading is the length in bytes past which a heading is taken for text whose
// end tag was forgotten.
const maxHeading = 1 << 10

func (e *extractor) heading(n *html.Node) {
	anchor := headingAnchor(n, e.target)
	body := e.text
	e.text, e.inHeading = textBuilder{}, true
	e.children(n)
	written := e.text.take()
	e.text, e.inHeading = body, false

	heading := oneLine(written)
	if len(heading) > maxHeading {
		e.text.write(written, true)
		return
	}
	if heading == "" {
		return
	}
	anchor = e.claim(anchor, heading)
	switch {
	case !e.titled && len(e.sections) == 1 && (n.DataAtom == atom.H1 || namesPage(e.title, heading)):
		e.titled, e.last().Heading = true, heading
	case anchor != "" && len(e.sections) < maxSections:
		e.last().Text = e.text.take()
		e.sections = append(e.sections, Section{Anchor: anchor, Heading: heading})
	default:
		e.last().Headings = append(e.last().Headings, heading)
		e.text.write(heading, false)
	}
}

// claim returns the anchor for a heading, or "" if no link can reach it.
func (e *extractor) claim(anchor, heading string) string {
	if anchor == "" && e.slugs {
		base := slug(heading)
		for anchor = base; base != "" && e.anchors[anchor] > 0; e.anchors[base]++ {
			anchor = base + "-" + strconv.Itoa(e.anchors[base])
		}
	}
	if e.anchors[anchor] > 0 || len(anchor) > maxAnchor || strings.ContainsFunc(anchor, unicode.IsControl) {
		return ""
	}
	e.anchors[anchor]++
	return anchor
}

// maxAnchor is the length in bytes of the longest anchor that goes into an id.
const maxAnchor = 256

func anchorOf(n *html.Node) string {
	id := attr(n, "id")
	if id == "" && n.DataAtom == atom.A {
		return attr(n, "name")
	}
	return id
}

// headingAnchor returns the best anchor of heading h: its own, the one that its
// permalink names, one inside it, or else the one just before it.
func headingAnchor(h *html.Node, before string) string {
	var linked, inside string
	walk(h, func(n *html.Node) bool {
		if n.DataAtom == atom.A && isPermalink(n) {
			fragment, _ := url.PathUnescape(attr(n, "href")[1:])
			setOnce(&linked, fragment)
		}
		setOnce(&inside, anchorOf(n))
		return true
	})
	for _, anchor := range [...]string{anchorOf(h), linked, inside} {
		if anchor != "" {
			return anchor
		}
	}
	return before
}

// slug returns the anchor that GitHub gives a heading.
func slug(heading string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case isAlphanumeric(r), unicode.IsMark(r), r == '-', r == '_':
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}
