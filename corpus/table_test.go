package corpus

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(text string) string {
	var saved []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		saved = append(saved, byte(unit), byte(unit>>8))
	}
	return string(saved)
}

var parts = list(`{"id":"007","name":"hinge, brass","price":"12.5"}`, `{"id":"8","name":"café pipe","price":"3"}`)

func TestATableSavedInManyWays(t *testing.T) {
	const (
		commas     = "id,name,price\n007,\"hinge, brass\",12.5\n8,café pipe,3\n"
		semicolons = "id;name;price\r\n007;hinge, brass;12.5\r\n8;café pipe;3"
		tabs       = "id\tname\tprice\n007\thinge, brass\t12.5\n8\tcafé pipe\t3\n"
	)
	cases := []fileCase{
		{name: "commas.csv", content: commas},
		{name: "unnamed", content: commas},
		{name: "semicolons.csv", content: "\uFEFF" + semicolons},
		{name: "tabs.csv", content: tabs},
		{name: "commas.tsv", content: commas},
		{name: "unicode.txt", content: inUTF16(tabs)},
		{name: "bars.csv", content: strings.ReplaceAll(tabs, "\t", "|")},
		{name: "tildes.csv", content: strings.ReplaceAll(tabs, "\t", "~"), opts: Options{Delimiter: '~'}},
		{name: "sep.csv", content: "sep=~\n" + strings.ReplaceAll(tabs, "\t", "~")},
		{name: "packed.CSV.gz", content: gzipped(commas)},
		{name: "spaced.csv", content: "id , name , price \n007, \"hinge, brass\" , 12.5\n  \n8, café pipe, 3\n"},
		{name: "padded.csv", content: "\n,id,name,price,\n,007,\"hinge, brass\",12.5,\n,,,,\n,8,café pipe,3,,\n"},
		{name: "ansi.csv", content: strings.ReplaceAll(commas, "é", "\xe9"), warnings: list("ansi.csv:3: not UTF-8")},
		{name: "mac.csv", content: strings.NewReplacer("é", "\x8e", "\n", "\r").Replace(commas), opts: Options{Encoding: "macroman"}},
		{name: "title.csv", content: "Parts, by price\n\n" + semicolons, warnings: list("title.csv:3: the table starts here")},
		{name: "notes.csv", content: "# Made: 1 May, 2020\n# By: us\n" + commas, warnings: list(":3: the table starts here")},
		{name: "groups.csv", content: "Part,,Money\n" + commas, warnings: list(":2: the table starts here")},
		{name: "asked.csv", content: "a,b,c\n" + commas, opts: Options{Header: 2}},
		{name: "decimal.csv", content: strings.Replace(semicolons, ".", ",", 1), opts: Options{Decimal: ','}},
	}
	for i := range cases {
		cases[i].want = parts
	}
	runFileCases(t, cases)
}

func TestOddTables(t *testing.T) {
	runFileCases(t, []fileCase{
		{name: "repeated.csv", content: "id,text,text,text_2\n1,a,b,c", want: list(`{"id":"1","text":"a","text_3":"b","text_2":"c"}`), warnings: list(`"text" is repeated`)},
		{name: "pandas.csv", content: ",city\n0,Oslo\n1,Rome", want: list(`{"column1":"0","city":"Oslo"}`, `{"column1":"1","city":"Rome"}`)},
		{name: "sparse.csv", content: "city,,\nOslo,1,2", want: list(`{"city":"Oslo","column2":"1","column3":"2"}`)},
		{name: "years.csv", content: "city,2020\nOslo,7", want: list(`{"city":"Oslo","2020":"7"}`)},
		{name: "one.csv", content: "city\nOslo\nRome", want: list(`{"city":"Oslo"}`, `{"city":"Rome"}`)},
		{name: "bare.csv", content: "Up,2009\nHer,2013", want: list(`{"column1":"Up","column2":"2009"}`, `{"column1":"Her","column2":"2013"}`), warnings: list("set the Header option to 1")},
		{name: "none.csv", content: "a,b", opts: Options{Header: NoHeader}, want: list(`{"column1":"a","column2":"b"}`)},
		{name: "header.csv", content: "a,b\n", warnings: list("no documents")},
		{name: "comma.csv", content: "a;b\nx;1.234,5", want: list(`{"a":"x","b":"1.234,5"}`), warnings: list(`comma.csv:2: "1.234,5" in column "b" is kept as text`)},
		{name: "point.csv", content: "a;b\n1,2;-1,234.5", opts: Options{Decimal: '.'}, want: list(`{"a":"1,2","b":"-1234.5"}`)},
		{name: "short.csv", content: "a,b\nx\nz,w", want: list(`{"a":"x","b":""}`, `{"a":"z","b":"w"}`), warnings: list("short.csv:2: the row ends after 1 of 2")},
		{name: "long.csv", content: "a,b\n\"x\ny\",z\nx,y,z\nz,w", want: list(`{"a":"x\ny","b":"z"}`, `{"a":"z","b":"w"}`), bad: list("long.csv:4: 3 cells, but the table has 2")},
		{name: "open.csv", content: "a,b\nx,\"y\nz,w\n\"v\",u", want: list(`{"a":"z","b":"w"}`, `{"a":"v","b":"u"}`), bad: list("open.csv:2: a quote opens")},
		{name: "stray.csv", content: "a,b\n\"Hi\" she said,5\" nail", want: list(`{"a":"\"Hi\" she said","b":"5\" nail"}`), warnings: list("stray.csv:2: a cell goes on")},
		{name: "raw.tsv", content: "a\tb\nx\t\"open\nz\t\"Hi\" she said", want: list(`{"a":"x","b":"\"open"}`, `{"a":"z","b":"\"Hi\" she said"}`)},
		{name: "id.csv", content: "a,b\nx,y\nz,w", opts: Options{IDField: "A"}, bad: list(`id.csv:1: there is no column "A" for the IDField option; the columns are a, b`)},
		{name: "total.csv", content: "a,b\nx,1\nTotal,1", want: list(`{"a":"x","b":"1"}`, `{"a":"Total","b":"1"}`), warnings: list("total.csv:3: the row of totals")},
		{name: "units.csv", content: "id,b\n,kg", want: list(`{"id":"","b":"kg"}`), warnings: list(`units.csv:2: the row has nothing in column "id"`)},
		{name: "quoted.tsv", content: "\"0\"\t\"a b\"\n", want: list(`{"column1":"0","column2":"a b"}`), warnings: list("looks like data")},
		{name: "titled.csv", content: "My list,\n0,a\n1,b", want: list(`{"column1":"0","column2":"a"}`, `{"column1":"1","column2":"b"}`), warnings: list("left out", "looks like data")},
		{name: "letter", content: "Dear Ann, hello\nYours, Bo", want: list(`{"id":"letter","title":"letter","text":"Dear Ann, hello\nYours, Bo"}`)},
	})
}

func TestCellsSurviveEncodingCSV(t *testing.T) {
	if testing.Short() {
		t.Skip("reads megabytes")
	}
	rng := rand.New(rand.NewPCG(5, 6))
	pieces := list("word", "é", ",", ";", "\t", `"`, "\n", `\`, "a b", "\x01")
	for _, delimiter := range ",;\t" {
		var saved bytes.Buffer
		w := csv.NewWriter(&saved)
		w.Comma = delimiter
		rows := [][]string{{"id", "a", "b"}}
		for i := range 6000 { // enough to cross the buffer
			cells := list(fmt.Sprint(i), "", "")
			for range rng.IntN(30) {
				cells[1+rng.IntN(2)] += pieces[rng.IntN(len(pieces))]
			}
			rows = append(rows, list(cells[0], strings.TrimSpace(cells[1]), strings.TrimSpace(cells[2])))
		}
		if err := w.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		got := readFile(t, Options{Format: "csv"}, "random", saved.String())
		if len(got.docs) != len(rows)-1 {
			t.Fatalf("%q: %d documents, and %.200q", delimiter, len(got.docs), got.bad)
		}
		for i, doc := range got.docs {
			var fields struct{ ID, A, B string }
			if err := json.Unmarshal(doc.JSON, &fields); err != nil || !slices.Equal(list(fields.ID, fields.A, fields.B), rows[i+1]) {
				t.Fatalf("%q: got %s, want %q", delimiter, doc.JSON, rows[i+1])
			}
		}
	}
}
