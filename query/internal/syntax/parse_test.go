package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"
)

var fields = Fields{Searched: []string{"author.name", "title", "zip code"}, All: []string{"author.name", "cast", "title", "zip code"}}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		`a b`:                          `(a b)`,
		`+a -bb NOT c`:                 `(+a -bb -c)`,
		`a b OR c AND d e`:             `(a (b OR (c AND d)) e)`,
		`a AND NOT (b c)`:              `((a AND -(b c)))`,
		`a and b or not c`:             `(a and b or not c)`,
		`title:a -author:"b c"~2`:      `(title:a -author:"b c"~2)`,
		`a~ b~1 c* =d ="e f" "g"*`:     `(a~2 b~1 c* =d ="e f" "g"*)`,
		`„a b“ c-d --e std::f`:         `("a b" c-d --e std::f)`,
		`a~1* b*~1 -2003 "zip code":7`: `(a*~1 b*~1 -2003 zip code:7)`,
		`ANDES ORE NOTE`:               `(ANDES ORE NOTE)`,
	} {
		for _, mode := range []Mode{Lenient, Strict} {
			if root, _, err := Parse(text, Options{Mode: mode}, fields); err != nil || root.String() != want {
				t.Errorf("Parse(%q, %v) = %v, %v; want %s", text, mode, root, err, want)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string][2]string{
		`é "b c`:    {`(é b c)`, "at character 3: this quotation mark is never closed"},
		`a (b`:      {`(a (b))`, "at character 3: this bracket is never closed"},
		`a) b`:      {`(a b)`, "at character 2: this bracket closes nothing"},
		`f()`:       {`(f)`, "at character 2: expected a word or a phrase in the brackets"},
		`a AND`:     {`(a AND)`, "at character 6: expected a word, a phrase or a bracket after AND"},
		`OR a`:      {`(OR a)`, "at character 1: expected a word, a phrase or a bracket before OR"},
		`title: a`:  {`(title: a)`, "at character 7: expected a word, a phrase or a bracket after the field name"},
		`titl:a`:    {`(titl:a)`, `at character 1: there is no field "titl"; did you mean "title"?`},
		`cast:a`:    {`(cast:a)`, `at character 1: the field "cast" is not among those that are searched; a filter can test it`},
		`a~4`:       {`(a~3)`, "at character 3: the edit distance is past the limit of 3"},
		`"a b"~100`: {`("a b"~99)`, "at character 7: the slop is past the limit of 99"},
		`title:>5`:  {`(title:>5)`, "at character 7: a query cannot compare values; that takes a filter"},
		`a~x`:       {`(a~x)`, "at character 3: expected a number of edits after ~"},
		`"a b"~`:    {`("a b")`, "at character 7: expected a number of words after ~"},
	} {
		if root, _, err := Parse(text, Options{}, fields); err != nil || root.String() != want[0] {
			t.Errorf("leniently, %q is %v, %v; want %s", text, root, err, want[0])
		}
		if _, _, err := Parse(text, Options{Mode: Strict}, fields); err == nil || !strings.HasSuffix(err.Error(), want[1]) {
			t.Errorf("strictly, %q gives %v; want %s", text, err, want[1])
		}
	}
}

func TestLimits(t *testing.T) {
	for text, refused := range map[string]bool{
		strings.Repeat("(", 64) + "a": false, strings.Repeat("(", 65) + "a": true,
		strings.Repeat("NOT ", 16_000) + "a": false,
	} {
		if _, _, err := Parse(text, Options{}, fields); (err != nil) != refused {
			t.Errorf("%.70q gives %v", text, err)
		}
	}
}

// checkParse holds for any text: a search box never sees a syntax error, and each
// leaf knows its place in the text.
func checkParse(t *testing.T, text string) {
	_, _, _ = Parse(text, Options{Mode: Strict}, fields)
	root, _, err := Parse(text, Options{}, fields)
	if err != nil {
		if !strings.Contains(err.Error(), "limit of 64") {
			t.Fatalf("%q: %v", text, err)
		}
		return
	}
	var visit func(*Node)
	visit = func(n *Node) {
		if !strings.HasPrefix(text[n.Offset:], n.Text) {
			t.Fatalf("%q: %q is not at %d", text, n.Text, n.Offset)
		}
		for _, child := range n.Children {
			visit(child)
		}
	}
	visit(root)
}

func TestRandomQueries(t *testing.T) {
	pieces := strings.Split(`a|é|AND|OR|NOT| | | |(|)|"|“|+|-|=|*|~|2|:|title:|`+"\xff", "|")
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		var text strings.Builder
		for range rng.IntN(12) {
			text.WriteString(pieces[rng.IntN(len(pieces))])
		}
		checkParse(t, text.String())
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`+title:"a b"~2 OR (c* AND NOT =d~1)`)
	f.Fuzz(checkParse)
}
