package page

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func mustHTML(t *testing.T, source string, opts HTMLOptions) *Page {
	t.Helper()
	p, err := HTML([]byte(source), opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// outline writes each section as "#anchor [heading] text", with / for a line end.
func outline(p *Page) string {
	var parts []string
	for _, s := range p.Sections {
		if s.Anchor != "" {
			parts = append(parts, "#"+s.Anchor)
		}
		if s.Heading != "" {
			parts = append(parts, "["+s.Heading+"]")
		}
		if s.Text != "" {
			parts = append(parts, strings.ReplaceAll(s.Text, "\n", "/"))
		}
	}
	return strings.Join(parts, " ")
}

func TestHTMLText(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"blocks part words", "<dl><dt>Quince</dt><dd>Fragrant</dd></dl>a<br>b<hr>c", "Quince/Fragrant/a/b/c"},
		{"cells", "<table><tr><td>a<td>b<tr><th>c</table>d", "a b/c/d"},
		{"inline elements do not", "un<b>believ</b><!-- -->ab<wbr>le H<sub>2</sub>O", "unbelievable H2O"},
		{"footnote", `word<sup><a href="#n">1</a></sup> m<sup>2</sup>`, "word 1 m2"},
		{"attributes", `a<img alt="hidden" title="x">b <input value="y">`, "a b"},
		{"entities", "caf&eacute; &lt;b&gt; &amp;amp;", "café <b> &amp;"},
		{"code", "<pre>a  b\r\n\r\n c</pre>d\ne", "a b/c/d e"},
		{"not text", "<script>if(a<b)x()</script><style>p{}</style><noscript>on</noscript><template><p>t</template>" +
			"<svg><title>icon</title><path/></svg><button>Copy</button><select><option>x</select>kept", "kept"},
		{"navigation", `<nav>a</nav><div role="navigation">b</div><p>kept`, "kept"},
		{"hidden", `<p hidden>a<p hidden role="tabpanel">tab<p hidden="until-found">found`, "tab/found"},
		{"ruby", "<ruby>東<rt>とう<rb>京<rt>きょう</ruby>都", "東京都"},
		{"main", "<p>out<main><header>in</header><aside>note</aside></main><p>out", "in/note"},
		{"main by role", `<p>out<div role="main">in</div>`, "in"},
		{"empty main", "<main> </main><p>body", "body"},
		{"furniture", `<header><h1><a href="/">Logo</a></h1></header><div class="x sidebar">s</div>` +
			"<article><header>by Ann</header>text<footer>tags</footer></article><aside>ad</aside><footer>c</footer>",
			"by Ann/text/tags"},
		{"header with the title", "<header><h1>Post</h1>sub</header>text", "[Post] sub/text"},
		{"Pagefind", "<main>a<p data-pagefind-body>b<i data-pagefind-ignore>c</i></p><p data-pagefind-body>d</main>" +
			"<div data-pagefind-ignore><p data-pagefind-body>e", "b/d"},
		{"head left open", "<head><title>T</title><p>text", "text"},
		{"after the body", "<body>a</body></html> b", "a b"},
		{"XHTML", `<head><script src="x"/><title/></head><body><a id="x"/>text`, "text"},
		{"svg left open", "<svg><g><p>text", "text"},
		{"hidden item ends", "<ul><li hidden><b>a<li>b</ul><table><td><nav>c<td>d", "b/d"},
		{"deep", strings.Repeat("<font>", 2000) + "a<p>b</p>c<script>x</script>", "a/b/c"},

		{"sections", `<h1 id="t">Title</h1>lead<h2 id="a">A</h2>one<h3 id="b">B</h3>two`, "[Title] lead #a [A] one #b [B] two"},
		{"anchor on the parent", `<section id="a"><span id="id1"></span><h2>A<a href="#a">¶</a></h2>x</section>` +
			`<div id="b"> <h2>B</h2>y</div>`, "#a [A] x #b [B] y"},
		{"named anchors", `<a name="a"></a><h2>A</h2>x<h2><a name="b">B</a></h2>y`, "#a [A] x #b [B] y"},
		{"no anchor", `<div id="all">x<h2>A</h2>y</div>`, "x/A/y"},
		{"repeated anchor", `<h2 id="a">A</h2>x<h2 id="a">B</h2>y`, "#a [A] x/B/y"},
		{"accordion", `<h2 id="a"><button>Why?</button></h2>x`, "#a [Why?] x"},
	} {
		if got := outline(mustHTML(t, c.source, HTMLOptions{})); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestTitle(t *testing.T) {
	for source, want := range map[string]string{
		"<title>os — Files — Tool 3 documentation</title><h1><code>os</code> — Files</h1>":       "os — Files",
		"<title>Acme | Prices</title><h1>Prices</h1>":                                            "Prices",
		"<title>Setup - Acme</title><h2>Setup</h2>":                                              "Setup",
		"<title>Prices | Acme</title><h1>What it costs</h1>":                                     "Prices",
		"<title>Café - Acme</title><h1>Cafe\u0301</h1>":                                          "Café",
		"<title>Report - 2024</title>":                                                           "Report - 2024",
		"<title>Dune: a review</title><h1>Dune</h1>":                                             "Dune: a review",
		"<title>Heat-resistant gloves</title><h1>Heat</h1>":                                      "Heat-resistant gloves",
		"<h1>Only\n a heading</h1>":                                                              "Only a heading",
		"<svg><title>icon</title></svg>text":                                                     "",
		`<meta property="og:site_name" content="Acme"><title>Acme - Prices</title><h1>Acme</h1>`: "Prices",
	} {
		if got := mustHTML(t, source, HTMLOptions{}).Title; got != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestSectionsAsJSON(t *testing.T) {
	p := mustHTML(t, `<title>Tea | Acme</title><meta name="Description" content="On  tea">`+
		`a &lt;"b"<h2>Loose</h2><h2 id="x">Green</h2>c`, HTMLOptions{})
	for i, want := range []string{
		`{"id":"i","title":"Tea","headings":["Loose"],"description":"On tea","site":"Acme","text":"a <\"b\"\nLoose","url":"u"}`,
		`{"id":"i","title":"Tea","heading":"Green","text":"c","url":"u"}`,
	} {
		if got := string(p.JSON(i, "i", "u")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSelectors(t *testing.T) {
	selectors, err := ParseSelectors([]string{".doc, #more"}, []string{".doc > .ad", "p:last-child"})
	if err != nil {
		t.Fatal(err)
	}
	opts := HTMLOptions{Selectors: selectors}
	source := `<main>a</main><div class="doc"><p>b<p class="ad">c<p>d<p>e</div><nav id="more">f</nav>`
	if got := outline(mustHTML(t, source, opts)); got != "b/d/f" {
		t.Errorf("got %q", got)
	}
	if p := mustHTML(t, "<p>a", opts); p.Omit == "" {
		t.Error("a page without a match is not omitted")
	}
	if _, err := ParseSelectors(nil, []string{"p >"}); err == nil || !strings.Contains(err.Error(), `"p >"`) {
		t.Errorf("got %v", err)
	}
}

func TestOmittedPages(t *testing.T) {
	for source, want := range map[string]string{
		`<meta name="ROBOTS" content="follow,NoIndex">x`:        "marked noindex",
		`<meta name="robots" content="none">x`:                  "marked noindex",
		`<meta name="googlebot" content="noindex">x`:            "",
		`<meta http-equiv="refresh" content="0; URL='a.html'">`: "redirects to another page",
		`<meta http-equiv="refresh" content="300">x`:            "",
		"<script>render()</script>":                             "no text",
		"":                                                      "no text",
	} {
		if got := mustHTML(t, source, HTMLOptions{}).Omit; got != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestLinks(t *testing.T) {
	p := mustHTML(t, `<base href="/b/"><link rel="canonical" href="c"><nav><a href="n?a=1&amp;b">n</a></nav>`+
		`<a rel="external nofollow" href="x">x</a><frame src="f">`, HTMLOptions{Links: true})
	if p.Base != "/b/" || p.Canonical != "c" || !slices.Equal(p.Links, []string{"n?a=1&b", "f"}) {
		t.Errorf("got %+v", p)
	}
}

func TestHTMLLimits(t *testing.T) {
	var many strings.Builder
	for i := range maxSections + 5 {
		fmt.Fprintf(&many, `<h2 id="h%d">H</h2>`, i)
	}
	p := mustHTML(t, many.String(), HTMLOptions{})
	if last := p.Sections[len(p.Sections)-1]; len(p.Sections) != maxSections || len(last.Headings) != 6 {
		t.Errorf("%d sections, the last with %d more headings", len(p.Sections), len(last.Headings))
	}
	if testing.Short() {
		return
	}
	if _, err := HTML([]byte(strings.Repeat("<br a b c d e f g h i>", maxNodes/10+1)), HTMLOptions{}); err != errTooManyNodes {
		t.Errorf("got %v", err)
	}
}

// checkPage checks what holds for every page that is read without an error.
func checkPage(t *testing.T, p *Page) {
	anchors := map[string]bool{}
	for i, s := range p.Sections {
		if anchors[s.Anchor] || (s.Anchor == "") != (i == 0) {
			t.Fatalf("section %d has the anchor %q", i, s.Anchor)
		}
		anchors[s.Anchor] = true
		if object := p.JSON(i, "i", "u"); !json.Valid(object) {
			t.Fatalf("section %d is %s", i, object)
		}
	}
}

func FuzzHTML(f *testing.F) {
	f.Add([]byte(`<meta charset=koi8-r><title>a | b</title><main><h1>a</h1><h2 id=x>b<a href=#x>#</a></h2><table><td>c`))
	f.Add([]byte("\xff\xfe<\x00p\x00>\x00a\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := HTML(data, HTMLOptions{Links: true}); err == nil {
			checkPage(t, p)
		}
	})
}
