package page

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// tables reads a table as a paragraph without its rule and bars, which is all
// that its text needs. Goldmark's package of extensions has real tables, but
// importing it adds milliseconds to the start of every process.
type tables map[ast.Node]bool

func (t tables) Transform(p *ast.Paragraph, reader text.Reader, _ parser.Context) {
	rows := text.NewSegments()
	for i := range p.Lines().Len() {
		line := p.Lines().At(i)
		if i > 0 && isTableRule(line.Value(reader.Source())) {
			t[p] = true
		} else {
			rows.Append(line)
		}
	}
	p.SetLines(rows)
}

func isTableRule(line []byte) bool {
	return len(bytes.Trim(line, "|-: \t\n")) == 0 && bytes.Contains(line, []byte("|")) && bytes.Contains(line, []byte("-"))
}

func (tables) Trigger() []byte { return []byte("|") }

func (t tables) Parse(block ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	if !t[block] {
		return nil
	}
	rest, _ := reader.PeekLine()
	reader.Advance(1)
	gap := ast.NewString([]byte(" "))
	if len(bytes.TrimSpace(rest)) == 1 { // the end of a row
		gap.Value = []byte("<br>")
		gap.SetCode(true) // so that it is not escaped
	}
	return gap
}
