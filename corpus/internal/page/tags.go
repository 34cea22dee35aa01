package page

import (
	"slices"

	"golang.org/x/net/html/atom"
)

func oneOf(tags ...atom.Atom) func(atom.Atom) bool {
	return func(tag atom.Atom) bool { return slices.Contains(tags, tag) }
}

// isBlock reports whether an element's text stands on lines of its own.
func isBlock(tag atom.Atom) bool {
	switch tag {
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Body, atom.Center, atom.Dd, atom.Details,
		atom.Dialog, atom.Dir, atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption, atom.Figure, atom.Footer,
		atom.Form, atom.Header, atom.Hgroup, atom.Hr, atom.Legend, atom.Li, atom.Listing, atom.Main, atom.Menu,
		atom.Nav, atom.Ol, atom.P, atom.Pre, atom.Search, atom.Section, atom.Summary, atom.Ul:
		return true
	}
	return isHeading(tag) || isTablePart(tag)
}

// separatesWords reports whether an inline element takes room between its neighbours.
func separatesWords(tag atom.Atom) bool {
	switch tag {
	case atom.Img, atom.Input, atom.Button, atom.Label, atom.Select, atom.Textarea, atom.Svg, atom.Math,
		atom.Video, atom.Audio, atom.Iframe, atom.Object, atom.Embed, atom.Canvas, atom.Q, atom.Mi, atom.Mn:
		return true
	}
	return false
}

func isHeading(tag atom.Atom) bool {
	switch tag {
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		return true
	}
	return false
}

func isTablePart(tag atom.Atom) bool {
	switch tag {
	case atom.Table, atom.Caption, atom.Thead, atom.Tbody, atom.Tfoot, atom.Tr, atom.Td, atom.Th:
		return true
	}
	return false
}

func isVoid(tag atom.Atom) bool {
	switch tag {
	case atom.Area, atom.Base, atom.Basefont, atom.Bgsound, atom.Br, atom.Col, atom.Embed, atom.Frame, atom.Hr,
		atom.Img, atom.Input, atom.Keygen, atom.Link, atom.Meta, atom.Param, atom.Source, atom.Track, atom.Wbr:
		return true
	}
	return false
}

// isRawText reports whether an element holds neither markup nor text for readers.
func isRawText(tag atom.Atom) bool {
	switch tag {
	case atom.Script, atom.Style, atom.Title, atom.Textarea, atom.Iframe, atom.Noscript, atom.Noembed, atom.Noframes:
		return true
	}
	return false
}

func belongsInHead(tag atom.Atom) bool {
	return isRawText(tag) || tag == atom.Meta || tag == atom.Link || tag == atom.Base || tag == atom.Template
}

// The bounds functions tell which open elements a tag cannot close things beyond.

func boundsTable(tag atom.Atom) bool { return tag == atom.Table || tag == atom.Template }

func boundsScope(tag atom.Atom) bool {
	return boundsTable(tag) || tag == atom.Td || tag == atom.Th || tag == atom.Caption || tag == atom.Object
}

// A block inside a paragraph would have closed it, so none need be looked past.
func boundsParagraph(tag atom.Atom) bool {
	return isBlock(tag) || boundsScope(tag) || tag == atom.Button
}

func boundsListItem(tag atom.Atom) bool {
	return boundsParagraph(tag) && tag != atom.Div && tag != atom.P && tag != atom.Address
}
