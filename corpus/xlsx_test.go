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
