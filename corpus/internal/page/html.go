package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// HTMLOptions say how to read HTML. The zero value works.
type HTMLOptions struct {
	Selectors Selectors

	// Encoding is the label that the user or a server gives. Only a byte-order
	// mark overrules it.
	Encoding string

	// Links asks for Page.Links.
	Links bool
}

// Selectors choose a page's content in place of the usual rules.
type Selectors struct{ include, exclude cascadia.SelectorGroup }

// ParseSelectors compiles the CSS selectors of what to index and to leave out.
func ParseSelectors(include, exclude []string) (s Selectors, err error) {
	if s.include, err = parseSelectors(include); err == nil {
		s.exclude, err = parseSelectors(exclude)
	}
	return s, err
}

func parseSelectors(texts []string) (cascadia.SelectorGroup, error) {
	var all cascadia.SelectorGroup
	for _, text := range texts {
		group, err := cascadia.ParseGroup(text)
		if err != nil {
			return nil, fmt.Errorf("%q is not a CSS selector: %w", text, err)
		}
		all = append(all, group...)
	}
	return all, nil
}

// HTML reads a page of HTML in any encoding.
func HTML(data []byte, opts HTMLOptions) (*Page, error) {
	text, warning, err := decodeHTML(data, opts.Encoding)
	if err != nil {
		return nil, err
	}
	root, err := buildTree(text)
	if err != nil {
		return nil, err
	}
	p := fromTree(root, opts)
	p.Warning = warning
	return p, nil
}

func fromTree(root *html.Node, opts HTMLOptions) *Page {
	s := metadata{wantLinks: opts.Links}
	walk(root, s.visit)
	p := &Page{Omit: s.omit, Base: s.base, Canonical: s.canonical}
	if !s.noFollow {
		p.Links = s.links
	}
	content, marked := s.content(root, opts.Selectors)
	if len(content) == 0 && p.Omit == "" {
		p.Omit = "nothing matches the selector"
	}
	if p.Omit != "" {
		return p
	}
	e := extractor{exclude: opts.Selectors.exclude, unmarked: !marked, title: oneLine(s.title)}
	p.Sections = e.extract(content)
	title, site := chooseTitle(e.title, p.Sections[0].Heading, oneLine(s.siteName))
	p.Title = title
	p.addText("description", s.description)
	p.addText("keywords", s.keywords)
	p.addText("site", site)
	p.omitIfEmpty()
	return p
}

// metadata gathers what a page says about itself.
type metadata struct {
	wantLinks bool

	title, siteName, description, keywords string
	base, canonical, omit                  string
	links                                  []string
	noFollow                               bool
	hasPagefindBody, hasMain               bool
}

func (s *metadata) visit(n *html.Node) bool {
	switch n.DataAtom {
	case atom.Template, atom.Svg:
		return false
	case atom.Title:
		if s.title == "" && n.FirstChild != nil {
			s.title = n.FirstChild.Data
		}
	case atom.Meta:
		s.meta(n)
	case atom.Base:
		setOnce(&s.base, attr(n, "href"))
	case atom.Link:
		if hasWord(attr(n, "rel"), "canonical") {
			setOnce(&s.canonical, attr(n, "href"))
		}
	case atom.A, atom.Area:
		if s.wantLinks && hasAttr(n, "href") && !hasWord(attr(n, "rel"), "nofollow") {
			s.link(attr(n, "href"))
		}
	case atom.Frame, atom.Iframe:
		s.link(attr(n, "src"))
	}
	s.hasPagefindBody = s.hasPagefindBody || isPagefindBody(n)
	s.hasMain = s.hasMain || isMain(n)
	return true
}

func (s *metadata) link(address string) {
	if s.wantLinks && address != "" {
		s.links = append(s.links, address)
	}
}

func (s *metadata) meta(n *html.Node) {
	content := attr(n, "content")
	switch strings.ToLower(attr(n, "name")) {
	case "description":
		if content != "" {
			s.description = content
		}
	case "keywords":
		setOnce(&s.keywords, content)
	case "robots", "nearword":
		if hasWord(content, "noindex", "none") {
			s.omit = "marked noindex"
		}
		s.noFollow = s.noFollow || hasWord(content, "nofollow", "none")
	}
	switch attr(n, "property") {
	case "og:description":
		setOnce(&s.description, content)
	case "og:site_name":
		setOnce(&s.siteName, content)
	}
	if strings.EqualFold(attr(n, "http-equiv"), "refresh") {
		if target := instantRefresh(content); target != "" {
			setOnce(&s.omit, "redirects to another page")
			s.link(target)
		}
	}
}

// instantRefresh returns the address in "0; url=address", or "".
func instantRefresh(content string) string {
	delay, target, _ := strings.Cut(content, ";")
	if strings.TrimSpace(delay) != "0" {
		return ""
	}
	if key, value, ok := strings.Cut(target, "="); ok && strings.EqualFold(strings.TrimSpace(key), "url") {
		target = value
	}
	return strings.Trim(target, ` '"`)
}

func setOnce(s *string, value string) {
	if *s == "" {
		*s = value
	}
}

// content returns the elements to index, and whether the page or the user marked them.
func (s *metadata) content(root *html.Node, selectors Selectors) (nodes []*html.Node, marked bool) {
	var match func(*html.Node) bool
	switch {
	case len(selectors.include) > 0:
		match = selectors.include.Match
	case s.hasPagefindBody:
		match = isPagefindBody
	case s.hasMain && slices.ContainsFunc(outermost(root, isMain), hasWords):
		match = isMain
	default:
		return []*html.Node{root}, false
	}
	return outermost(root, match), true
}

func isPagefindBody(n *html.Node) bool { return hasAttr(n, "data-pagefind-body") }

func isMain(n *html.Node) bool {
	return (n.DataAtom == atom.Main || attr(n, "role") == "main") && !hasAttr(n, "hidden")
}
