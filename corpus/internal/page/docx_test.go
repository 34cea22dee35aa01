package page

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
)

// zipOf takes names and contents in turn.
func zipOf(parts ...string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i := 0; i < len(parts); i += 2 {
		w, _ := archive.Create(parts[i])
		w.Write([]byte(parts[i+1]))
	}
	archive.Close()
	return file.Bytes()
}

func readDocx(file []byte) (*Page, error) { return Docx(bytes.NewReader(file), int64(len(file))) }

const wordBody = `<w:document><w:body>
	<w:p><w:pPr><w:pStyle w:val="Titel"/></w:pPr><w:r><w:t>Bee keeping</w:t></w:r></w:p>
	<w:p><w:pPr><w:pStyle w:val="berschrift1"/></w:pPr><w:r><w:t>Hives</w:t></w:r></w:p>
	<w:p><w:r><w:t>Ho</w:t></w:r><w:r><w:t>ney &amp;</w:t><w:tab/><w:t>wax</w:t></w:r>
		<w:del><w:r><w:delText>gone</w:delText></w:r></w:del><w:r><w:instrText>PAGEREF</w:instrText></w:r></w:p>
	<w:tbl><w:tr><w:tc><w:p><w:r><w:t>a</w:t></w:r></w:p></w:tc><w:tc><w:p><w:r><w:t>b</w:t></w:r></w:p></w:tc></w:tr></w:tbl>
	<w:p><mc:Choice><w:p><w:r><w:t>box</w:t></w:r></w:p></mc:Choice><mc:Fallback><w:p><w:r><w:t>box</w:t></w:r></w:p></mc:Fallback></w:p>
	</w:body></w:document>`

func TestDocx(t *testing.T) {
	p, err := readDocx(zipOf(
		"_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="/word/document2.xml"/></Relationships>`,
		"docProps/core.xml", `<cp:coreProperties><dc:title>Template</dc:title><cp:keywords>bees</cp:keywords></cp:coreProperties>`,
		"word/styles.xml", `<w:styles><w:style w:styleId="Titel"><w:name w:val="Title"/></w:style>
			<w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style></w:styles>`,
		"word/document2.xml", wordBody,
		"word/footnotes.xml", `<w:footnotes><w:p><w:r><w:t>note</w:t></w:r></w:p></w:footnotes>`))
	if err != nil {
		t.Fatal(err)
	}
	want := `{"id":"i","title":"Bee keeping","headings":["Hives"],"keywords":"bees","text":"Bee keeping\nHives\nHoney & wax\na\nb\nbox\nnote","url":"u"}`
	if got := string(p.JSON(0, "i", "u")); got != want {
		t.Errorf("got\n%s, want\n%s", got, want)
	}
}

func TestBadDocx(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	archive.CreateRaw(&zip.FileHeader{Name: "word/document.xml", UncompressedSize64: maxDocxPart + 1})
	archive.Close()
	for want, file := range map[string][]byte{
		"password":        []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
		"damaged: zip":    zipOf("word/document.xml", wordBody)[:100],
		"damaged: word/":  zipOf("word/document.xml", "<w:p><w:t>cut"),
		"not a Word file": zipOf("a.txt", "a"),
		"limit":           bomb.Bytes(),
	} {
		if _, err := readDocx(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzDocx(f *testing.F) {
	f.Add(wordBody)
	f.Fuzz(func(t *testing.T, body string) {
		if p, err := readDocx(zipOf("word/document.xml", body)); err == nil {
			checkPage(t, p)
		}
	})
}
