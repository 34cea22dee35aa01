package table

import (
	"fmt"
	"html"
	"strings"
)

// Markdown returns the table in GitHub's Markdown.
func (t Table) Markdown() string {
	header, groups := t.render(style{
		escape: func(c Cell) string { return escapeMarkdown(c.Text) },
		bold:   [2]string{"**", "**"}, mark: `\` + Mark,
	})
	var out strings.Builder
	for _, group := range append([][][]string{{header, t.alignments(":--", "--:")}}, groups...) {
		for _, row := range group {
			fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | "))
		}
	}
	if t.Note != "" {
		fmt.Fprintf(&out, "\n%s\n", escapeMarkdown(Printable(t.Note)))
	}
	return out.String()
}

func escapeMarkdown(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>|~&$", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// LaTeX returns a table environment, which needs the booktabs package.
func (t Table) LaTeX() string {
	header, groups := t.render(style{
		escape: escapeLaTeX,
		bold:   [2]string{`\textbf{`, `}`}, mark: `$^{` + Mark + `}$`, spacer: `\phantom{$^{` + Mark + `}$}`,
	})
	var out strings.Builder
	out.WriteString("% Needs \\usepackage{booktabs}.\n\\begin{table}\n\\centering\\small\\setlength{\\tabcolsep}{4pt}\n")
	fmt.Fprintf(&out, "\\caption{%s}\n\\smallskip\n", escapeLaTeX(Text(Printable(t.Note))))
	fmt.Fprintf(&out, "\\begin{tabular}{%s}\n\\toprule\n", strings.Join(t.alignments("l", "r"), ""))
	for g, group := range append([][][]string{{header}}, groups...) {
		if g > 0 {
			out.WriteString("\\midrule\n")
		}
		for _, row := range group {
			fmt.Fprintf(&out, "%s \\\\\n", strings.Join(row, " & "))
		}
	}
	out.WriteString("\\bottomrule\n\\end{tabular}\n\\end{table}\n")
	return out.String()
}

// escapeLaTeX also puts "[" and "*" in braces, lest they be read as arguments
// of the "\\" before them, and keeps "--" from becoming a dash.
func escapeLaTeX(c Cell) string {
	pairs := []string{
		`\`, `\textbackslash{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
		"<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		"#", `\#`, "$", `\$`, "%", `\%`, "&", `\&`, "_", `\_`, "{", `\{`, "}", `\}`,
	}
	if c.Number {
		pairs = append(pairs, "-0", "$-$0", "+", "$+$")
	} else {
		pairs = append(pairs, "[", "{[}", "*", "{*}", "`", "{`}", "--", "-{}-{}")
	}
	return strings.NewReplacer(pairs...).Replace(c.Text)
}

// HTML returns a table element, without the note. Numbers have the class "number".
func (t Table) HTML() string {
	header, groups := t.render(style{
		escape: escapeHTML,
		bold:   [2]string{"<b>", "</b>"}, mark: `<span class="mark">` + Mark + `</span>`, spacer: `<span class="mark"></span>`,
	})
	var out strings.Builder
	classes := t.alignments("", ` class="number"`)
	writeGroup := func(element, cell string, rows ...[]string) {
		fmt.Fprintf(&out, "<%s>\n", element)
		for _, row := range rows {
			out.WriteString("<tr>")
			for i, text := range row {
				fmt.Fprintf(&out, "<%s%s>%s</%[1]s>", cell, classes[i], text)
			}
			out.WriteString("</tr>\n")
		}
		fmt.Fprintf(&out, "</%s>\n", element)
	}
	out.WriteString("<table>\n")
	writeGroup("thead", "th", header)
	for _, group := range groups {
		writeGroup("tbody", "td", group...)
	}
	out.WriteString("</table>\n")
	return out.String()
}

func escapeHTML(c Cell) string {
	if c.Number {
		c.Text = strings.ReplaceAll(c.Text, "-0", "−0")
	}
	return html.EscapeString(c.Text)
}
