package corpus

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// fakePDF reads what follows a file's first line as a title and pages, between bars.
type fakePDF struct{}

func (fakePDF) ReadPDF(_ context.Context, data []byte) (string, []string, error) {
	_, content, ok := strings.Cut(string(data), "\n")
	if !ok {
		return "", nil, errors.New("the PDF is damaged")
	}
	parts := strings.Split(content, "|")
	return parts[0], parts[1:], nil
}

func wordFile(text string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	w, _ := archive.Create("word/document.xml")
	io.WriteString(w, "<w:p><w:r><w:t>"+text+"</w:t></w:r></w:p>")
	archive.Close()
	return file.String()
}

func TestPageFormats(t *testing.T) {
	pdf := Options{PDF: fakePDF{}}
	runFileCases(t, []fileCase{
		{name: "a b%.html", content: `<h1>Tea</h1>x<h2 id="é 1">Green</h2>y`, want: list(
			`{"id":"a b%.html","title":"Tea","heading":"Tea","text":"x","url":"a%20b%25.html"}`,
			`{"id":"a b%.html#é 1","title":"Tea","heading":"Green","text":"y","url":"a%20b%25.html#%C3%A9%201"}`)},
		{name: "unnamed", content: "<!DOCTYPE html><p>caf\xe9", warnings: list("windows-1252"),
			want: list(`{"id":"unnamed","text":"café","url":"unnamed"}`)},
		{name: "CACM-1.html", content: "<pre>x</pre><p>y", opts: Options{NameAsID: true, ExcludeSelectors: list("p")},
			want: list(`{"id":"CACM-1","text":"x","url":"CACM-1.html"}`)},
		{name: "notes.md", content: "\ufeff---\r\nid: 7\r\n---\r\nx\r\n",
			want: list(`{"id":"notes.md","title":"notes","front_id":7,"text":"x","url":"notes.md"}`)},
		{name: "letter.docx", content: wordFile("Dear Ann"),
			want: list(`{"id":"letter.docx","title":"letter","text":"Dear Ann","url":"letter.docx"}`)},
		{name: "tides.pdf", content: "%PDF-\nMicrosoft Word - t.doc||high", opts: pdf, warnings: list("1 of its 2 pages"),
			want: list(`{"id":"tides.pdf#page=2","title":"tides","page":2,"text":"high","url":"tides.pdf#page=2"}`)},
		{name: "scan.pdf", content: "%PDF-\nScan||", opts: pdf, bad: list("scan.pdf: the PDF has only images")},
		{name: "no-reader.pdf", content: "%PDF-\nA|b", bad: list("Options.PDF")},
	})
}

func TestSectionsNameTheirPage(t *testing.T) {
	inFolder(t, map[string]string{"d/one.md": "# A\nx", "d/two.md": "# A\n## B\nx"})
	var pages []string
	for _, doc := range readPaths(t, Options{}, ".").docs {
		pages = append(pages, doc.Page+" "+doc.ID)
	}
	wantEqual(t, "pages", pages, " d/one.md", "d/two.md d/two.md", "d/two.md d/two.md#b")
}

func TestUnreadablePagesSpareTheirFolder(t *testing.T) {
	inFolder(t, map[string]string{
		"a.pdf": "%PDF-", "b.docx": wordFile("x")[:60], "c.html": `<meta name="robots" content="noindex">x`,
		"d.html": "kept", "_sources/d.rst.txt": "kept",
	})
	got := readPaths(t, Options{PDF: fakePDF{}}, ".")
	wantEqual(t, "ids", got.ids(), "d.html")
	wantEqual(t, "errors", got.bad)
	wantEqual(t, "passed over", got.passedOver(), "generated: 1", "marked noindex: 1", "unreadable: 2")
	wantMessages(t, "warnings", got.summary.Warnings, "a.pdf: passed over: the PDF is damaged", "b.docx: passed over: the docx file is damaged")
}

func TestSite(t *testing.T) {
	pages := map[string][2]string{
		"/":           {"text/html; charset=koi8-r", "\xc4\xc1<nav><a href=a%20b.pdf></a><a href=drafts/x></a><a href=app.js></a><a href=gone></a>"},
		"/a b.pdf":    {"application/pdf", "%PDF-\n|tides"},
		"/app.js":     {"text/javascript", "run()"},
		"/books.json": {"application/json", `{"id":1}`},
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		p, ok := pages[r.URL.Path]
		if _, password, _ := r.BasicAuth(); !ok || password != "secret" {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Content-Type", p[0])
		io.WriteString(w, p[1])
	}))
	defer server.Close()
	start := strings.Replace(server.URL, "//", "//ann:secret@", 1)
	short := func(texts []string) []string {
		return strings.Split(strings.ReplaceAll(strings.Join(texts, "\n"), server.URL, ""), "\n")
	}

	got := readPaths(t, Options{PDF: fakePDF{}, Exclude: list("drafts")}, start)
	wantEqual(t, "documents", short(got.objects()), `{"id":"/","text":"да","url":"/"}`,
		`{"id":"/a%20b.pdf#page=1","title":"a b","page":1,"text":"tides","url":"/a%20b.pdf#page=1"}`)
	wantEqual(t, "passed over", got.passedOver(), "HTTP 404 Not Found: 1", "excluded: 1", "not a page: 1")

	got = readPaths(t, Options{Crawl: CrawlOptions{MaxPages: 1}}, start)
	wantEqual(t, "ids", short(got.ids()), "/")
	wantMessages(t, "warnings", got.summary.Warnings, "ann:xxxxx@"+server.Listener.Addr().String()+": the crawl is not complete")

	wantEqual(t, "a data file", readPaths(t, Options{}, start+"/books.json").objects(), `{"id":1}`)
}
