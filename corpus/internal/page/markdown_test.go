package page

import (
	"fmt"
	"strings"
	"testing"
)

func mustMarkdown(t *testing.T, source string) *Page {
	t.Helper()
	p, err := Markdown([]byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestMarkdownText(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"sections", "# Top\nlead\n\n## Set `up`, *now*!\na\n\nNext\n----\nb", "[Top] lead #set-up-now [Set up, now!] a #next [Next] b"},
		{"repeated headings", "## A\n## A\n## A 1\n## A", "#a [A] #a-1 [A] #a-1-1 [A 1] #a-2 [A]"},
		{"own anchor", "## Été {#summer}\n## Été 2", "#summer [Été] #été-2 [Été 2]"},
		{"code", "```sh\n# no heading\nls <x>\n```", "# no heading/ls <x>"},
		{"links", "[text](http://a.example/b \"t\") ![alt](i.png) **b**old", "text bold"},
		{"table", "| a | b |\n|---|---|\n| c | d |", "a b/c d"},
		{"footnote", "a[^1] | b\n\n[^1]: the note", "a[^1] | b/[^1]: the note"},
		{"HTML", "<div align=center><b>x</b></div>\n\na<br>b <!-- c --> <kbd>d</kbd>", "x/a/b d"},
		{"tags as words", "List<String> and the <title> tag\n\nrest", "List<String> and the <title> tag/rest"},
		{"rules are not front matter", "---\nOnce upon a time.\n\n---\nend", "Once upon a time./end"},
		{"unclosed front matter", "---\na: b", "a: b"},
	} {
		if got := outline(mustMarkdown(t, c.source)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestFrontMatter(t *testing.T) {
	const shared = `"date":"2024-03-01","code":"007","n":1.5,"draft":false,"tags":["a","b"],"by":{"name":"Ann"}`
	for _, matter := range []string{
		"---\nTitle: Tea\ndate: 2024-03-01\ncode: 007\nn: 1.5\ndraft: False\ntags: [a, b]\nby:\n  name: Ann\nsummary: S\nurl: /t\n---\n",
		"+++\ntitle = 'Tea'\ndate = 2024-03-01\ncode = '007'\nn = 1.5\ndraft = false\ntags = ['a', 'b']\nby.name = 'Ann'\nsummary = 'S'\nurl = '/t'\n+++\n",
	} {
		p := mustMarkdown(t, matter+"lead\n## Green\nx")
		for i, want := range []string{
			`{"id":"i","title":"Tea",` + shared + `,"summary":"S","front_url":"/t","text":"lead","url":"u"}`,
			`{"id":"i","title":"Tea","heading":"Green",` + shared + `,"text":"x","url":"u"}`,
		} {
			if got := string(p.JSON(i, "i", "u")); got != want {
				t.Errorf("got\n%s, want\n%s", got, want)
			}
		}
	}
}

func TestBadFrontMatter(t *testing.T) {
	p := mustMarkdown(t, "---\na: 1\ntitle: Tea: a history\n---\nx")
	if !strings.Contains(p.Warning, "line 3") || !strings.Contains(string(p.JSON(0, "i", "u")), "Tea: a history") {
		t.Errorf("got %s with the warning %q", p.JSON(0, "i", "u"), p.Warning)
	}
	bomb := "---\na0: &a0 [x, x]\n"
	for i := range 40 {
		bomb += fmt.Sprintf("a%d: &a%d [*a%d, *a%d]\n", i+1, i+1, i, i)
	}
	for _, source := range []string{bomb + "---\n", "---\na: &a [*a]\n---\n", strings.Repeat("> - ", 100)} {
		if _, err := Markdown([]byte(source)); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.30q: got %v", source, err)
		}
	}
}

func TestMarkupPastTheBudgetIsText(t *testing.T) {
	text := mustMarkdown(t, strings.Repeat("*a* ", 10_000)+"\n\n*b*").Sections[0].Text
	if !strings.HasPrefix(text, "a a ") || !strings.HasSuffix(text, "*a* *a*\nb") {
		t.Errorf("got %.10q...%q", text, text[len(text)-10:])
	}
}

func FuzzMarkdown(f *testing.F) {
	f.Add("---\ntitle: a\nb: &b [1, {c: d}]\ne: *b\n---\n# a\n## b {#c}\na|b\n-|-\n<i>d[^1]\n\n[^1]: e")
	f.Add("+++\ntitle = 1\n[t]\nd = 2024-03-01\n+++\n> - a")
	f.Fuzz(func(t *testing.T, source string) {
		if p, err := Markdown([]byte(strings.ToValidUTF8(source, "?"))); err == nil {
			checkPage(t, p)
		}
	})
}
