package page

import (
	"bytes"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	markup "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Markdown reads CommonMark with tables, in UTF-8 with "\n" line ends.
// It goes through HTML, so that both are split into sections by the same rules.
func Markdown(text []byte) (*Page, error) {
	if err := checkNesting(text); err != nil {
		return nil, err
	}
	p := &Page{}
	body, err := p.takeFrontMatter(text)
	if err != nil {
		return nil, err
	}
	var rendered bytes.Buffer
	if err := newMarkdownConverter().Convert(body, &rendered); err != nil {
		return nil, err
	}
	root, err := buildTree(rendered.Bytes())
	if err != nil {
		return nil, err
	}
	e := extractor{slugs: true, title: p.Title}
	p.Sections = e.extract([]*html.Node{root})
	setOnce(&p.Title, p.Sections[0].Heading)
	p.omitIfEmpty()
	return p, nil
}

func newMarkdownConverter() goldmark.Markdown {
	table := util.Prioritized(tables{}, 200)
	return goldmark.New(
		goldmark.WithParser(parser.NewParser(
			parser.WithBlockParsers(parser.DefaultBlockParsers()...),
			parser.WithInlineParsers(append(parser.DefaultInlineParsers(), util.Prioritized(&inlineBudget{}, -1), table)...),
			parser.WithParagraphTransformers(util.Prioritized(boundedDefinitions{}, 100), table),
			parser.WithHeadingAttribute())),
		goldmark.WithRendererOptions(markup.WithUnsafe(),
			renderer.WithNodeRenderers(util.Prioritized(inlineTags{}, 0))))
}

// inlineTags renders a tag within a line as text unless it is one that people
// use there as markup. In prose, List<String> and "the <title> element" are words.
type inlineTags struct{}

func (inlineTags) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	r.Register(ast.KindRawHTML, func(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkSkipChildren, nil
		}
		tag := n.(*ast.RawHTML).Segments.Value(source)
		if !isInlineMarkup(tag) {
			tag = util.EscapeHTML(tag)
		}
		_, err := w.Write(tag)
		return ast.WalkSkipChildren, err
	})
}

func isInlineMarkup(tag []byte) bool {
	name := bytes.TrimLeft(tag, "</")
	if end := bytes.IndexAny(name, " \t\n/>"); end >= 0 {
		name = name[:end]
	}
	switch a := atom.Lookup(bytes.ToLower(name)); a {
	case atom.A, atom.Abbr, atom.B, atom.Big, atom.Br, atom.Cite, atom.Code, atom.Del, atom.Dfn, atom.Em, atom.Font,
		atom.I, atom.Img, atom.Ins, atom.Kbd, atom.Mark, atom.Picture, atom.Q, atom.Rp, atom.Rt, atom.Ruby, atom.S,
		atom.Samp, atom.Small, atom.Source, atom.Span, atom.Strike, atom.Strong, atom.Sub, atom.Sup, atom.Tt, atom.U,
		atom.Var, atom.Wbr, atom.Div, atom.P, atom.Ul, atom.Ol, atom.Li, atom.Details, atom.Summary, atom.Pre:
		return true
	default: // a comment, an end tag or a component with attributes is never meant as a word
		return tag[1] == '!' || tag[1] == '/' || a == 0 && bytes.Contains(tag, []byte("="))
	}
}
