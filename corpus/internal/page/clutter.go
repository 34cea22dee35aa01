package page

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// isExcluded reports whether the user or the page's author asks to leave n out.
func (e *extractor) isExcluded(n *html.Node) bool {
	return hasAttr(n, "data-pagefind-ignore") || len(e.exclude) > 0 && e.exclude.Match(n)
}

// isClutter reports whether n holds something other than the page's own text.
func (e *extractor) isClutter(n *html.Node) bool {
	switch n.DataAtom {
	case atom.Head, atom.Template, atom.Nav, atom.Search, atom.Dialog, atom.Svg, atom.Canvas, atom.Audio, atom.Video,
		atom.Select, atom.Datalist, atom.Rt, atom.Rp, atom.Annotation:
		return true
	case atom.Button: // the heading of an accordion is a button
		return !e.inHeading
	case atom.A:
		if isPermalink(n) {
			return true
		}
	}
	role := attr(n, "role")
	switch {
	case isRawText(n.DataAtom), role == "navigation", role == "search", role == "menu", role == "menubar":
		return true
	case hasAttr(n, "hidden"): // but a tab is only a click away
		return role != "tabpanel" && attr(n, "hidden") != "until-found"
	}
	return e.unmarked && e.inArticle == 0 && isBoilerplate(n, role) && !e.holdsTitle(n)
}

// isPermalink reports whether n is a link such as the ¶ beside a heading.
func isPermalink(n *html.Node) bool {
	return strings.HasPrefix(attr(n, "href"), "#") && (!hasWords(n) || attr(n, "aria-hidden") == "true")
}

// isBoilerplate reports whether n, outside any article, is what sites repeat
// on every page. Pages from before HTML5 say so only by an id or a class.
func isBoilerplate(n *html.Node, role string) bool {
	switch n.DataAtom {
	case atom.Header, atom.Footer, atom.Aside:
		return true
	case atom.Div, atom.Ul, atom.Ol, atom.Table, atom.Td, atom.P:
		return role == "banner" || role == "contentinfo" || role == "complementary" ||
			namesBoilerplate(attr(n, "id")) && attr(n, "class") != "section" || namesBoilerplate(attr(n, "class"))
	}
	return false
}

func namesBoilerplate(names string) bool {
	return hasWord(names, "nav", "navbar", "navigation", "navheader", "navfooter", "sidebar", "footer",
		"breadcrumb", "breadcrumbs")
}

// holdsTitle reports whether n has an h1 that is not a logo, which would link home.
func (e *extractor) holdsTitle(n *html.Node) bool {
	if e.titled {
		return false
	}
	for _, h := range outermost(n, func(c *html.Node) bool { return c.DataAtom == atom.H1 }) {
		if !isLinkAway(h.Parent) && len(outermost(h, isLinkAway)) == 0 {
			return true
		}
	}
	return false
}

func isLinkAway(n *html.Node) bool {
	href, ok := lookUp(n, "href")
	return n.DataAtom == atom.A && ok && !strings.HasPrefix(href, "#")
}
