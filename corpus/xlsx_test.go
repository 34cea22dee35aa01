package corpus

import (
	"fmt"
	"strings"
	"testing"
)

// workbookOf returns an xlsx file. Each sheet is its attributes, a bar, and its rows.
func workbookOf(properties string, sheets ...string) string {
	var members []string
	book := `<workbook xmlns:r="r"><workbookPr ` + properties + `/><sheets>`
	relations := `<Relationships><Relationship Id="s" Type="x/sharedStrings" Target="/xl/s.xml"/><Relationship Id="t" Type="x/styles" Target="t.xml"/>`
	for i, s := range sheets {
		attributes, rows, _ := strings.Cut(s, "|")
		book += fmt.Sprintf(`<sheet %s sheetId="9" r:id="r%d"/>`, attributes, i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="worksheets/%[1]d.xml"/>`, i)
		members = append(members, fmt.Sprintf("xl/worksheets/%d.xml", i), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	return zipped(append(members,
		"xl/workbook.xml", book+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", relations+"</Relationships>",
		"xl/s.xml", `<sst><si><r><t>hinge,</t></r><r><t xml:space="preserve"> brass</t></r><rPh><t>ruby</t></rPh></si><si><t>caf_x00E9_ pipe</t></si></sst>`,
		"xl/t.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>`+
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>`)...)
}

func textRow(cells ...string) string {
	return `<row><c t="inlineStr"><is><t>` + strings.Join(cells, `</t></is></c><c t="inlineStr"><is><t>`) + `</t></is></c></row>`
}

var partsSheet = textRow("id", "name", "price") +
	`<row r="2"><c r="A2" s="1"><v>7</v></c><c r="B2" t="s"><v>0</v></c><c r="C2"><f>25/2</f><v>12.500000000000002</v></c></row><row r="3"><c r="A3" s="1"/></row>` +
	`<row r="9"><c><v>8</v></c><c t="s"><v>1</v></c><c><v>3.0</v></c></row>`

func TestWorkbooks(t *testing.T) {
	plain := workbookOf("", `name="Parts"|`+partsSheet)
	several := workbookOf("", `name="Notes"|`+textRow("note")+textRow("hi"), `name="Parts"|`+partsSheet, `name="Old" state="hidden"|`+textRow("id")+textRow("x"))
	kinds := `name="A"|` + textRow("day", "gap", "ok") + `<row><c s="2"><v>45322</v></c><c r="C2" t="b"><v>1</v></c><c r="E2" t="e"><v>#N/A</v></c></row>`
	runFileCases(t, []fileCase{
		{name: "plain.xlsx", content: plain, want: parts},
		{name: "unnamed", content: gzipped(plain), want: parts},
		{name: "title.xlsx", content: workbookOf("", `name="A"|`+textRow("All our parts")+partsSheet), want: parts, warnings: list("the table starts here")},
		{name: "several.xlsx", content: several, want: append(list(`{"note":"hi"}`), parts...), warnings: list("several.xlsx[Old]: the sheet is hidden")},
		{name: "ids.xlsx", content: several, opts: Options{IDField: "id"}, want: parts, warnings: list(`[Notes]: the sheet was not read`, "hidden")},
		{name: "asked.xlsx", content: several, opts: Options{Sheets: list("old")}, want: list(`{"id":"x"}`)},
		{name: "lacking.xlsx", content: several, opts: Options{Sheets: list("New")}, bad: list("the sheets are Notes, Parts, Old")},
		{name: "kinds.xlsx", content: workbookOf("", kinds), want: list(`{"day":"2024-01-31","gap":"","ok":"TRUE","column5":"#N/A"}`)},
		{name: "mac.xlsx", content: workbookOf(`date1904="1"`, kinds), want: list(`{"day":"2028-02-01","gap":"","ok":"TRUE","column5":"#N/A"}`)},
		{name: "text.xlsx", content: workbookOf("", `name="A"|`+partsSheet+`<row><c t="s"><v>5</v></c></row>`), want: parts, bad: list("text.xlsx:10: a cell refers to")},
		{name: "row.xlsx", content: workbookOf("", `name="A"|`+partsSheet, `name="B"|`+textRow("x")), want: parts, warnings: list("row.xlsx[B]:1: the sheet has only a header")},
		{name: "cut.xlsx", content: plain[:len(plain)-30], bad: list("the workbook is damaged")},
		{name: "locked.xlsx", content: "\xd0\xcf\x11\xe0\x00\x00\x00\x00", bad: list("has a password")},
		{name: "old.xls", content: "\xd0\xcf\x11\xe0\x00\x00\x00\x00", bad: list("save it as .xlsx")},
	})
}

func TestNumberStyles(t *testing.T) {
	for _, c := range []struct{ code, stored, want string }{
		{"General", "0.30000000000000004", "0.3"},
		{"General", "9.780439023481E12", "9780439023481"},
		{"General", "9007199254740993", "9007199254740993"},
		{"0.00E+00", "1E-30", "1E-30"},
		{"00000", "2134", "02134"},
		{"0%", "0.25", "0.25"},
		{`#,##0 "days";[Red]-0`, "1234.5", "1234.5"},
		{`0.0\ \m`, "2", "2"},
		{"[$-409]mmm", "45322", "2024-01-31"},
		{"dd/mm/yyyy", "1", "1900-01-01"},
		{"dd/mm/yyyy", "61", "1900-03-01"},
		{"dd/mm/yyyy", "-5", "-5"},
		{"yyyy-mm-dd hh:mm", "45322.604166666664", "2024-01-31T14:30:00"},
		{"h:mm AM/PM", "0.75", "18:00:00"},
		{"[h]:mm", "1.5", "36:00:00"},
	} {
		if got := styleOfCode(c.code).show(c.stored, false); got != c.want {
			t.Errorf("%s as %s: got %s, want %s", c.stored, c.code, got, c.want)
		}
	}
}
