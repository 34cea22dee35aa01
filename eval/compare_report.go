package eval

import (
	_ "embed"
	"fmt"
	"html"
	"io"
	"math"
	"strings"

	"github.com/nearword/nearword/eval/internal/chart"
	"github.com/nearword/nearword/eval/internal/measure"
	"github.com/nearword/nearword/eval/internal/table"
)

// The report is built without html/template, whose use of reflection stops the
// linker from dropping unused methods and so adds megabytes to every program.

//go:embed compare_report.css
var reportStyle string

const reportHead = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Comparison of runs</title>
<style>
%s</style>
<main>
<h1>Comparison of runs</h1>
`

// WriteHTML writes a report that needs no other file and runs no script. It has
// the tables, the precision-recall curves and each run's differences by topic.
func (c *Comparison) WriteHTML(w io.Writer) error {
	var page report
	fmt.Fprintf(&page, reportHead, reportStyle)
	page.element("p", c.note()+" The best mean is in bold.")
	page.table(c.briefTable(Text))
	if len(c.Runs) > 1 {
		page.element("h2", "Differences from the baseline")
		page.table(c.fullTable(Text))
		page.element("p", "W/T/L counts the topics won, tied and lost. The confidence intervals are not corrected.")
	}
	page.element("h2", "Precision and recall")
	page.figure(c.precisionChart().SVG(), "Interpolated precision at eleven levels of recall, averaged over the topics.")
	for _, m := range c.Measures {
		c.reportByTopic(&page, m)
	}
	page.WriteString("</main>\n</html>\n")
	_, err := io.WriteString(w, page.String())
	return err
}

func (c *Comparison) precisionChart() chart.Lines {
	lines := chart.Lines{Title: "Precision against recall", XLabel: "Recall", YLabel: "Interpolated precision"}
	for i := range c.precisions[0] {
		lines.X = append(lines.X, float64(i)/10)
	}
	for r, name := range c.Runs {
		lines.Series = append(lines.Series, chart.Series{Name: name, Y: c.precisions[r]})
	}
	return lines
}

func (c *Comparison) reportByTopic(page *report, m ComparedMeasure) {
	title, gains, reach := measure.Title(m.Name), m.gains(), 0.0
	for _, differences := range gains {
		for _, d := range differences {
			reach = max(reach, math.Abs(d))
		}
	}
	page.element("h2", title+" by topic")
	page.WriteString(`<div class="figures">` + "\n")
	for r, differences := range gains {
		bars := chart.Bars{
			Title:  fmt.Sprintf("%s minus %s", c.Runs[r+1], c.Runs[0]),
			XLabel: "Topics, from the greatest gain to the greatest loss", YLabel: "Difference in " + title, Reach: reach,
		}
		for t, d := range differences {
			bars.Bars = append(bars.Bars, chart.Bar{Name: "Topic " + c.Topics[t], Value: d})
		}
		d := m.Differences[r]
		page.figure(bars.SVG(), fmt.Sprintf("%s: %d won, %d tied, %d lost.", bars.Title, d.Wins, d.Ties, d.Losses))
	}
	page.WriteString("</div>\n<details>\n")
	page.element("summary", "Each topic's "+title)
	page.table(c.topicTable(m))
	page.WriteString("</details>\n")
}

func (c *Comparison) topicTable(m ComparedMeasure) table.Table {
	header := cells(table.Text, "Topic")
	for r, name := range c.Runs {
		if header = append(header, table.Number(name)); r > 0 {
			header = append(header, table.Number("Diff."))
		}
	}
	rows, gains := make([][]table.Cell, len(c.Topics)), m.gains()
	for t, topic := range c.Topics {
		rows[t] = []table.Cell{table.Text(topic), scoreCell(m.ByTopic[0][t])}
		for r, differences := range gains {
			rows[t] = append(rows[t], scoreCell(m.ByTopic[r+1][t]), table.Number(fmt.Sprintf("%+.4f", differences[t])))
		}
	}
	return table.Table{Header: header, Groups: [][][]table.Cell{rows}}
}

// A report is a page in the making. Its methods escape the text that they are given.
type report struct{ strings.Builder }

func (r *report) element(name, text string) {
	fmt.Fprintf(r, "<%s>%s</%[1]s>\n", name, html.EscapeString(table.Printable(text)))
}

func (r *report) table(t table.Table) {
	fmt.Fprintf(r, "<div class=\"scroll\">\n%s</div>\n", t.HTML())
}

func (r *report) figure(svg, caption string) {
	r.WriteString("<figure>\n" + svg)
	r.element("figcaption", caption)
	r.WriteString("</figure>\n")
}
