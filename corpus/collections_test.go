package corpus

import (
	"fmt"
	"strings"
	"testing"
)

const (
	newswire = `<DOC>
<DOCNO> NW-1 </DOCNO>
<FILEID>x9</FILEID>
<HEADER><TI>Tides
 turn</TI></HEADER><BYLINE>A. Writer</BYLINE>
<DATELINE>OSLO</DATELINE>
<TEXT><P>AT&T &amp; sea&hyph;salt</P><!-- note --><P>if a<b and c>d, H<sub>2</sub>O</P></TEXT>
</DOC>
`
	abstracts = ".I 001\n.T\nWing\nflutter\n.A\nwriter,a.\n.B \nj. 25\n.W\nfirst line\n.A\nsecond line\n.N\nCA5812 JB\n.X\n1\t5\t1\n.I 2\n.T\n.W\n"
)

func TestTREC(t *testing.T) {
	story := `{"id":"NW-1","title":"Tides turn","author":"A. Writer","dateline":"OSLO","text":"AT&T & sea-salt\nif a<b and c>d, H2O"}`
	doc := func(id string) string { return "<DOC>\n<DOCNO>" + id + "</DOCNO>\nbare\n</DOC>\n" }
	bare := list(`{"id":"1","text":"bare"}`, `{"id":"3","text":"bare"}`)
	runFileCases(t, []fileCase{
		{name: "wire.html", content: newswire, want: list(story)},
		{name: "wire.z", content: gzipped(inUTF16(newswire)), want: list(story)},
		{name: "bare", content: doc("1") + doc("3"), want: bare},
		{name: "root.xml", content: `<?xml version="1.0"?><all>` + strings.ToLower(strings.ReplaceAll(doc("1")+doc("3"), "\n", "")) + "</all>", want: bare},
		{name: "docno", content: doc("1"), opts: Options{IDField: "DOCNO"}, want: list(`{"DOCNO":"1","text":"bare"}`)},
		{name: "wiki", content: `<doc id="7" title='A &amp; B'><![CDATA[x <y>]]></doc>`, want: list(`{"id":"7","title":"A & B","text":"x <y>"}`)},
		{
			name:    "web",
			content: "<DOC><DOCNO>1</DOCNO><DOCHDR>\nhttp://a.example/ 1.2\nServer: x\n</DOCHDR><html><head><title>T</title><script>run()</script></head><body>one<br>two</DOC>",
			want:    list(`{"id":"1","title":"T","url":"http://a.example/","text":"one\ntwo"}`),
		},
		{name: "no-id", content: doc("1") + doc("") + doc("3"), want: bare, bad: list("no-id:5: this <DOC> has no <DOCNO>")},
		{name: "no-end", content: doc("1") + "<DOC><DOCNO>2</DOCNO>\n" + doc("3") + "<DOC>", want: bare, bad: list("no-end:5: this <DOC> has no </DOC>", "no-end:10: ")},
		{name: "no-start", content: doc("1") + doc("2")[6:] + doc("3"), want: bare, bad: list("no-start:5: there is text outside")},
		{name: "api.xml", content: "<doc><name>x</name></doc>", want: list(`{"id":"api.xml","title":"api","text":"<doc><name>x</name></doc>"}`)},
	})
	var many strings.Builder
	for i := range 20000 { // tags fall across the buffer's end
		many.WriteString(doc(fmt.Sprint(i)))
	}
	if got := readFile(t, Options{}, "many", many.String()); len(got.docs) != 20000 || got.docs[19999].Place.Line != 79997 || got.bad != nil {
		t.Errorf("got %d documents and %q", len(got.docs), got.bad)
	}
}

func TestSMART(t *testing.T) {
	want := list(`{"id":"001","title":"Wing flutter","author":"writer,a.","source":"j. 25","text":"first line\nsecond line"}`, `{"id":"2"}`)
	runFileCases(t, []fileCase{
		{name: "cran.txt", content: abstracts, want: want},
		{name: "cran.gz", content: gzipped(strings.ReplaceAll(abstracts, "\n", "\r\n")), want: want},
		{name: "ohsumed", content: ".I 1\n.U\n87049087\n.M\nAdult\n.W\n.NET text", want: list(`{"id":"87049087","keywords":"Adult","text":".NET text"}`)},
		{name: "no-id", content: abstracts + ".I\n.W\nx", want: want, bad: list("no-id:20: there is no id")},
		{name: "prose", content: "hello", opts: Options{Format: "smart"}, bad: list("prose:1: a SMART file must start")},
	})
}

func TestMSMARCO(t *testing.T) {
	const passages = "0\t\"Open quote, and more\n1\tA second passage\n"
	want := list(`{"id":"0","text":"\"Open quote, and more"}`, `{"id":"1","text":"A second passage"}`)
	runFileCases(t, []fileCase{
		{name: "collection.tsv", content: passages, want: want},
		{name: "collection", content: gzipped(passages), want: want},
		{name: "header.tsv", content: "id\ttext\n" + passages, want: want},
		{name: "bad.tsv", content: passages + "no tab\n", want: want, bad: list("bad.tsv:3: the line has no tab")},
		{name: "docs.tsv", content: "D1\thttp://a.example\tT\tbody", want: list(`{"id":"D1","url":"http://a.example","title":"T","text":"body"}`)},
		{name: "numbered.tsv", content: "col1\tcol2\nebb\tout", want: list(`{"col1":"ebb","col2":"out"}`)},
		{name: "table.tsv", content: "word\tmeaning\nebb\tthe tide going out", want: list(`{"word":"ebb","meaning":"the tide going out"}`)},
	})
}
