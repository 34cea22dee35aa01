package table

import (
	"strings"
	"testing"
)

func TestTextStaysText(t *testing.T) {
	for _, c := range []struct {
		render     func(Table) string
		text, want string
	}{
		{Table.Plain, "a\x1b[2J\nb\u202e", "a\uFFFD[2J b\uFFFD"},
		{Table.CSV, `=cmd|"x",1`, `"'=cmd|""x"",1",-0.5`},
		{Table.CSV, "\t@SUM(A1)", "' @SUM(A1),"},
		{Table.Markdown, "a|b_[c](d)<i>", `| a\|b\_\[c\](d)\<i\> |`},
		{Table.LaTeX, `[\input{x}_50%&#$^~`, `{[}\textbackslash{}input\{x\}\_50\%\&\#\$\textasciicircum{}\textasciitilde{} & $-$0.5 \\`},
		{Table.HTML, `<img src="x">&`, `<td>&lt;img src=&#34;x&#34;&gt;&amp;</td>`},
	} {
		got := c.render(Table{Header: []Cell{Text("Run"), Number("Gain")}, Groups: [][][]Cell{{{Text(c.text), Number("-0.5")}}}, Note: c.text})
		if !strings.Contains(got, c.want) || strings.Contains(got, "\x1b") || strings.Contains(got, `\input`) {
			t.Errorf("%q: got\n%s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestPlainColumnsLineUp(t *testing.T) {
	got := Table{
		Header: []Cell{Text("Run"), Number("MAP")},
		Groups: [][][]Cell{{{Text("検索器"), Number("0.25")}}, {{Text("b"), {Text: "0.50", Number: true, Marked: true}}}},
	}.Plain()
	if want := "Run      MAP\n検索器  0.25\n\nb       0.50*\n"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
