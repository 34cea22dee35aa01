package page

import (
	"strings"
	"unicode"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

func lookUp(n *html.Node, key string) (value string, ok bool) {
	for _, a := range n.Attr {
		if a.Key == key {
			return a.Val, true
		}
	}
	return "", false
}

func attr(n *html.Node, key string) string {
	value, _ := lookUp(n, key)
	return value
}

func hasAttr(n *html.Node, key string) bool {
	_, ok := lookUp(n, key)
	return ok
}

// hasWord reports whether a list separated by spaces or commas has one of words.
func hasWord(list string, words ...string) bool {
	for item := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r <= ' ' }) {
		for _, word := range words {
			if strings.EqualFold(item, word) {
				return true
			}
		}
	}
	return false
}

// walk calls visit for each element under n in order, and goes into those for
// which it returns true.
func walk(n *html.Node, visit func(*html.Node) bool) {
	for c := n.FirstChild; c != nil; c = c.NextSibling {
		if c.Type == html.ElementNode && visit(c) {
			walk(c, visit)
		}
	}
}

// outermost returns the elements under n that match and are not inside another.
func outermost(n *html.Node, match func(*html.Node) bool) []*html.Node {
	var found []*html.Node
	walk(n, func(c *html.Node) bool {
		if c.DataAtom == atom.Template {
			return false
		}
		if match(c) {
			found = append(found, c)
			return false
		}
		return true
	})
	return found
}

// hasWords reports whether a letter or digit is written in n.
func hasWords(n *html.Node) bool {
	if n.Type == html.TextNode {
		return strings.ContainsFunc(n.Data, isAlphanumeric)
	}
	for c := n.FirstChild; c != nil; c = c.NextSibling {
		if !isRawText(c.DataAtom) && c.DataAtom != atom.Svg && hasWords(c) {
			return true
		}
	}
	return false
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }
