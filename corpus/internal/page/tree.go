package page

import (
	"bytes"
	"errors"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

const (
	// maxDepth bounds the tree as browsers do: what lies deeper is kept, flat.
	maxDepth = 512

	// maxNodes is the limit on the elements, attributes and texts of a page.
	maxNodes = 3_000_000
)

var errTooManyNodes = errors.New("the page has more than the limit of 3,000,000 elements, attributes and texts")

// A treeBuilder nests the tokens of a page as HTML's parsing rules do, as far
// as they decide which block a text is in. It stands in for html.Parse, which
// refuses old pages that leave hundreds of tags open, and whose reopening of
// unclosed formatting tags can turn a megabyte into gigabytes.
type treeBuilder struct {
	tokens *html.Tokenizer
	open   []*html.Node // the document first

	// Nodes, attributes and strings are carved from larger allocations.
	nodes   []html.Node
	attrs   []html.Attribute
	strings strings.Builder
	count   int
}

// buildTree parses a page in UTF-8.
func buildTree(text []byte) (*html.Node, error) {
	root := &html.Node{Type: html.DocumentNode}
	b := treeBuilder{tokens: html.NewTokenizer(bytes.NewReader(text)), open: []*html.Node{root}}
	b.strings.Grow(len(text))
	for b.count <= maxNodes {
		switch kind := b.tokens.Next(); kind {
		case html.ErrorToken: // the end, since the input is in memory
			return root, nil
		case html.TextToken:
			b.text(b.tokens.Text())
		case html.StartTagToken, html.SelfClosingTagToken:
			b.startTag(kind == html.SelfClosingTagToken)
		case html.EndTagToken:
			b.endTag()
		}
	}
	return nil, errTooManyNodes
}

func (b *treeBuilder) top() *html.Node { return b.open[len(b.open)-1] }

func (b *treeBuilder) keep(text []byte) string {
	start := b.strings.Len()
	b.strings.Write(text)
	return b.strings.String()[start:]
}

// add appends a new node to the innermost open element.
func (b *treeBuilder) add(kind html.NodeType, tag atom.Atom, data string) *html.Node {
	if len(b.nodes) == 0 {
		b.nodes = make([]html.Node, 128)
	}
	n := &b.nodes[0]
	b.nodes = b.nodes[1:]
	b.count++
	n.Type, n.DataAtom, n.Data = kind, tag, data
	b.top().AppendChild(n)
	return n
}

func (b *treeBuilder) text(text []byte) {
	if b.top().DataAtom == atom.Head && len(bytes.TrimSpace(text)) > 0 {
		b.open = b.open[:len(b.open)-1]
	}
	b.add(html.TextNode, 0, b.keep(text))
}

func (b *treeBuilder) startTag(selfClosing bool) {
	name, more := b.tokens.TagName()
	tag := atom.Lookup(name)
	b.closeImplied(tag)
	data := tag.String()
	if tag == 0 {
		data = b.keep(name)
	}
	n := b.add(html.ElementNode, tag, data)
	n.Namespace = n.Parent.Namespace
	if tag == atom.Svg || tag == atom.Math {
		n.Namespace = data
	}
	if more {
		n.Attr = b.attributes()
	}
	// HTML ignores the slash of <script/>, but the XHTML that has it means it.
	closed := isVoid(tag) || selfClosing && !isBlock(tag)
	if closed || n.Namespace != "" {
		b.tokens.NextIsNotRawText()
	}
	if !closed && (len(b.open) <= maxDepth || isRawText(tag) && n.Namespace == "") {
		b.open = append(b.open, n)
	}
}

func (b *treeBuilder) attributes() []html.Attribute {
	if cap(b.attrs) < 8 {
		b.attrs = make([]html.Attribute, 0, 256)
	}
	for more := true; more; b.count++ {
		var key, value []byte
		key, value, more = b.tokens.TagAttr()
		b.attrs = append(b.attrs, html.Attribute{Key: b.keep(key), Val: b.keep(value)})
	}
	n := len(b.attrs)
	attrs := b.attrs[:n:n]
	b.attrs = b.attrs[n:]
	return attrs
}

// closeImplied closes the elements that a start tag ends without their end tag.
func (b *treeBuilder) closeImplied(tag atom.Atom) {
	if b.top().DataAtom == atom.Head && !belongsInHead(tag) {
		b.open = b.open[:len(b.open)-1]
	}
	for isBlock(tag) && b.top().Namespace != "" && b.top().Data != "foreignobject" {
		b.open = b.open[:len(b.open)-1]
	}
	switch tag {
	case atom.Li:
		b.closeNearest(oneOf(atom.Li), boundsListItem)
	case atom.Dt, atom.Dd:
		b.closeNearest(oneOf(atom.Dt, atom.Dd), boundsListItem)
	case atom.Td, atom.Th:
		b.closeNearest(oneOf(atom.Td, atom.Th), boundsTable)
	case atom.Tr:
		b.closeNearest(oneOf(atom.Tr), boundsTable)
	case atom.Rt, atom.Rp, atom.Rb:
		b.closeNearest(oneOf(atom.Rt, atom.Rp, atom.Rb), oneOf(atom.Ruby))
	case atom.A, atom.Option, atom.Button:
		b.closeNearest(oneOf(tag), isBlock)
	}
	if isBlock(tag) {
		b.closeNearest(oneOf(atom.P), boundsParagraph)
	}
	if isHeading(tag) && isHeading(b.top().DataAtom) {
		b.open = b.open[:len(b.open)-1]
	}
}

func (b *treeBuilder) endTag() {
	name, _ := b.tokens.TagName()
	switch tag := atom.Lookup(name); {
	case tag == atom.Body || tag == atom.Html: // what follows is still in the body
	case tag == atom.Br:
		b.add(html.ElementNode, tag, tag.String())
	case b.top().Data == string(name):
		b.open = b.open[:len(b.open)-1]
	case isHeading(tag):
		b.closeNearest(isHeading, boundsScope)
	case isTablePart(tag):
		b.closeNearest(oneOf(tag), boundsTable)
	case tag == atom.Template || tag == atom.Object:
		b.closeNearest(oneOf(tag), oneOf())
	case isBlock(tag) || tag == atom.Button:
		if !b.closeNearest(oneOf(tag), boundsScope) && (tag == atom.P || len(b.open) > maxDepth) {
			b.add(html.ElementNode, atom.P, "p")
		}
	default:
		b.closeInline(name)
	}
}

// closeNearest closes the innermost open element that is wanted, and all within
// it, unless a bound comes first.
func (b *treeBuilder) closeNearest(wanted, bound func(atom.Atom) bool) bool {
	for i := len(b.open) - 1; i > 0; i-- {
		switch tag := b.open[i].DataAtom; {
		case wanted(tag):
			b.open = b.open[:i]
			return true
		case bound(tag):
			return false
		}
	}
	return false
}

// closeInline closes the named element if no block has been opened within it.
func (b *treeBuilder) closeInline(name []byte) {
	for i := len(b.open) - 1; i > 0; i-- {
		switch n := b.open[i]; {
		case n.Data == string(name):
			b.open = b.open[:i]
			return
		case isBlock(n.DataAtom) && n.DataAtom != atom.P && !isHeading(n.DataAtom), boundsScope(n.DataAtom):
			return
		}
	}
}
