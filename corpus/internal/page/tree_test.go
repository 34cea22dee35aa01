package page

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

// writeSloppyHTML writes random blocks, and leaves out end tags where HTML allows
// that, or where authors forget them on formatting.
func writeSloppyHTML(out *strings.Builder, rng *rand.Rand, depth int) {
	element := func(tag string, endIsOptional bool, content func()) {
		hidden := [...]string{"", "", "", " hidden"}[rng.IntN(4)]
		fmt.Fprintf(out, "<%s id=i%d%s>", tag, out.Len(), hidden)
		content()
		if !endIsOptional || rng.IntN(2) == 0 {
			fmt.Fprintf(out, "</%s>", tag)
		}
	}
	inline := func() {
		for range rng.IntN(4) {
			pieces := []string{"w%d", " w%d ", "<b>w%d", "<i>w%d</i>", "<br>w%d", "<script>w%d</script>", "<a href=x>w%d</a>", "</span>w%d"}
			fmt.Fprintf(out, pieces[rng.IntN(len(pieces))], out.Len())
		}
	}
	flow := func() {
		inline()
		writeSloppyHTML(out, rng, depth-1)
	}
	items := func(content func(), tags ...string) func() {
		return func() {
			for range 1 + rng.IntN(3) {
				element(tags[rng.IntN(len(tags))], true, content)
			}
		}
	}
	for range rng.IntN(depth + 1) {
		switch rng.IntN(6) {
		case 0:
			element("p", true, inline)
		case 1:
			element("h2", false, inline)
		case 2:
			element("ul", false, items(flow, "li"))
		case 3:
			element("dl", false, items(flow, "dt", "dd"))
		case 4:
			element("table", false, items(items(flow, "td", "th"), "tr"))
		default:
			element([]string{"div", "nav", "main", "section", "footer"}[rng.IntN(5)], false, flow)
		}
	}
}

func TestTreeGivesTheSameTextAsTheFullParser(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 1500 {
		var source strings.Builder
		source.WriteString("<!doctype html>")
		writeSloppyHTML(&source, rng, 4)
		full, err := html.Parse(strings.NewReader(source.String()))
		if err != nil {
			t.Fatal(err)
		}
		got, want := outline(mustHTML(t, source.String(), HTMLOptions{})), outline(fromTree(full, HTMLOptions{}))
		if got != want {
			t.Fatalf("%s\ngives %s,\nwant  %s", source.String(), got, want)
		}
	}
}
