package page

import (
	"bytes"
	"fmt"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// The Markdown parser takes quadratic time over deep nesting, over unmatched
// marks in one paragraph, and over a run of link definitions. These limits keep
// it linear. Past the last two, markup is read as text, so no word is lost.
const (
	maxMarkdownNesting = 128
	maxInlineWork      = 20_000_000 // marks in a paragraph, times its bytes
	maxDefinitionLines = 20_000
)

// checkNesting refuses a line that opens too many quotations or lists.
func checkNesting(source []byte) error {
	number := 0
	for line := range bytes.Lines(source) {
		number++
		rest := bytes.TrimLeft(line, " \t>*+-.)0123456789")
		marks := line[:len(line)-len(rest)]
		depth := bytes.Count(marks, []byte(">"))
		for _, item := range [...]string{"* ", "+ ", "- ", ". ", ") "} {
			depth += bytes.Count(marks, []byte(item))
		}
		if depth > maxMarkdownNesting {
			return fmt.Errorf("line %d is nested deeper than the limit of %d levels", number, maxMarkdownNesting)
		}
	}
	return nil
}

// An inlineBudget sees each mark first, and takes it as text once its paragraph
// has had its share.
type inlineBudget struct {
	block ast.Node
	left  int
}

func (*inlineBudget) Trigger() []byte { return []byte("[]!*_~<`") }

func (b *inlineBudget) Parse(block ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	if block != b.block {
		lines := block.Lines()
		b.block, b.left = block, maxInlineWork/max(1, lines.At(lines.Len()-1).Stop-lines.At(0).Start)
	}
	if b.left--; b.left >= 0 {
		return nil
	}
	_, at := reader.PeekLine()
	reader.Advance(1)
	return ast.NewTextSegment(at.WithStop(at.Start + 1))
}

type boundedDefinitions struct{}

func (boundedDefinitions) Transform(p *ast.Paragraph, reader text.Reader, c parser.Context) {
	if p.Lines().Len() <= maxDefinitionLines {
		parser.LinkReferenceParagraphTransformer.Transform(p, reader, c)
	}
}
