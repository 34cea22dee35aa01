package site

import (
	"cmp"
	"strings"
	"testing"
)

func TestLinksOfAPage(t *testing.T) {
	for _, c := range []struct{ page, want, targets string }{
		{`<IMG SRC=pot%20lid.png?v=1#top><a href='../up.html'>`, "", "guide/pot lid.png up.html"},
		{`<img src="https://example.com/a.png" crossorigin><img src=//example.com/b.png><img src="data:image/png,x">`, "", ""},
		{"<!-- <img src=a.png> --><script>'<img src=b.png>'</script>url(c.png) caf\xe9 &amp <a href=", "", ""},
		{`<link href="/main.css?a&amp;b" integrity=x crossorigin>`, `<link href="../main.css?a&amp;b">`, "main.css"},
		{`<a href=/>Home</a>`, `<a href="../">Home</a>`, ""},
		{`<img srcset="/a.png, b,c.png 2x,/d.png 3x">`, `<img srcset="../a.png, b,c.png 2x,../d.png 3x">`, "a.png guide/b,c.png d.png"},
		{`<p style="background: URL( /a.png )">`, `<p style="background: URL( ../a.png )">`, "a.png"},
		{`<style>@import'/a.css'; p { mask: url("b (1).svg") }</style>url(/c.png)`,
			`<style>@import'../a.css'; p { mask: url("b (1).svg") }</style>url(/c.png)`, "a.css guide/b (1).svg"},
		{`<base href="/"><img src=a.png><img src=/b.png>`, `<base href="../"><img src=a.png><img src="./b.png">`, "a.png b.png"},
		{`<base href="https://example.com/"><img src=/a.png>`, "", ""},
		{`<img src=../../../a.png>`, "", "a.png"},
	} {
		links := linker{from: "guide/tea.html"}
		if got, want := string(links.page([]byte(c.page))), cmp.Or(c.want, c.page); got != want {
			t.Errorf("%s\n got %s\nwant %s", c.page, got, want)
		}
		if got := strings.TrimSpace(strings.Join(links.targets, " ")); got != c.targets {
			t.Errorf("%s leads to %q, want %q", c.page, got, c.targets)
		}
	}
}
