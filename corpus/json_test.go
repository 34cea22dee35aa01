package corpus

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/jsonfile"
	"github.com/nearword/nearword/internal/document"
)

const (
	one   = `{"id":1,"text":"a \"}\" b\\"}`
	two   = `{"id":2,"tags":[{"x":null}]}`
	three = `{"id":3}`
)

func indented(text string) string {
	out, err := json.MarshalIndent(json.RawMessage(text), "", "  ")
	if err != nil {
		panic(err)
	}
	return string(out)
}

func TestJSONLayouts(t *testing.T) {
	both, array := list(one, two), "["+one+","+two+"]"
	recipe := `{"title":"Soup","steps":[{"do":"chop the onions"},{"do":"boil them well"}]}`
	tables := `{"users":[` + one + `],"posts":[` + two + `]}`
	keyed, parts := `{"a":`+one+`,"b.c":`+two+`,"d":`+three+`}`, `{"a":{"x":1},"b":{"y":2},"c":{"z":3}}`
	squad := `{"data":[{"title":"T","paragraphs":[` + one + `]},{"paragraphs":null},{"paragraphs":[` + two + `]}],"version":1}`
	runFileCases(t, []fileCase{
		{name: "lines.jsonl", content: one + "\n\n" + two, want: both},
		{name: "lines.json", content: one + "\r\n" + two + "\r\n", want: both},
		{name: "lines.csv", content: "\uFEFF" + one + "\n" + two, want: both},
		{name: "one-line.jsonl", content: one + two, want: both},
		{name: "jq.json", content: indented(one) + "\n" + indented(two), want: both},
		{name: "array.json", content: indented(array), want: both},
		{name: "array.jsonl", content: array, want: both},
		{name: "array", content: array, want: both},
		{name: "pages.json", content: "[" + one + "]\n[" + two + "]", want: both},
		{name: "lone.json", content: indented(two), want: list(two)},
		{name: "spaced.jsonl", content: `{"b": 1.50, "a": 9007199254740993}`, want: list(`{"b": 1.50, "a": 9007199254740993}`)},
		{name: "wrapped.json", content: indented(`{"total":2,"books":` + array + `,"next":null}`), want: both},
		{name: "solr.json", content: `{"header":{"n":[1]},"response":{"docs":` + array + `}}`, want: both},
		{name: "none.json", content: `{"data":[]}`, warnings: list("no documents")},
		{name: "empty.json", content: `[ ]`, warnings: list("no documents")},
		{name: "recipe.json", content: recipe, want: list(recipe), warnings: list("set the Records option to steps")},
		{name: "tables.json", content: tables, want: list(tables), warnings: list("the Records option to users")},
		{name: "chosen.json", content: tables, opts: Options{Records: "posts"}, want: list(two)},
		{name: "top.json", content: `{"data":[` + one + `]}`, opts: Options{Records: "."}, want: list(`{"data":[` + one + `]}`)},
		{name: "keyed.json", content: keyed, want: list(keyed), warnings: list("the Records option to '*'")},
		{name: "values.json", content: `{"books":` + keyed + `}`, opts: Options{Records: "books.*"}, want: list(one, two, three)},
		{name: "parts.json", content: parts, want: list(parts)},
		{name: "squad.json", content: squad, opts: Options{Records: "data.paragraphs"}, want: both},
		{name: "missing.json", content: squad, opts: Options{Records: "data.nope"}, bad: list(`"data.nope", which leads to nothing`)},
		{name: "preface.json", content: `{"preface":"` + strings.Repeat("word ", 60) + `","parts":` + array + `}`, want: both, warnings: list("nothing beside them")},
		{name: "beside.json", content: `{"data":` + array + `,"included":[` + three + `]}`, want: both, warnings: list(`under "included" were not read`)},
	})
}

func TestBadJSONIsNamedAndReadingGoesOn(t *testing.T) {
	rest := list(one, three)
	deep := strings.Repeat(`{"a":`, 200) + "1" + strings.Repeat("}", 200)
	var cases []fileCase
	for i, bad := range list(`{"id":2,`, `{"id":2,"text":`, `{"id":2,"text":"open`, `{"id":2,"a":[`, `{"id":2 "a":1}`, `{"id":NaN}`, `{"id":[1,2]}`, `7`, `[1,2]`, deep) {
		cases = append(cases,
			fileCase{name: fmt.Sprint(i, ".jsonl"), content: one + "\n" + bad + "\n" + three, want: rest, bad: list(".jsonl:2: ")},
			fileCase{name: fmt.Sprint(i, "-first.json"), content: strings.TrimPrefix(bad, "[") + "\n" + one + "\n" + three, want: rest, bad: list(".json:1: ")},
			fileCase{name: fmt.Sprint(i, ".json"), content: "[\n " + one + ",\n " + bad + ",\n " + three + "\n]", want: rest, bad: list(".json:")},
		)
	}
	runFileCases(t, append(cases, []fileCase{
		{name: "pretty.json", content: strings.Replace(indented("["+one+","+two+","+three+"]"), "null", "nil", 1), want: rest, bad: list("pretty.json:10: invalid JSON")},
		{name: "jq.json", content: indented(one) + "\n{\n  \"a\": ,\n  \"b\": 1\n}\n" + indented(three), want: rest, bad: list("jq.json:6: invalid JSON")},
		{name: "compact.json", content: "[" + one + `,{"a":tru},` + three + "]", want: rest, bad: list("compact.json:1: invalid JSON")},
		{name: "comma.json", content: "[" + one + "\n" + three + "]", want: rest, bad: list("comma.json:2: invalid JSON: a comma is missing")},
		{name: "cut.json", content: "[" + one + ",\n{\"id\":", want: list(one), bad: list("cut.json:2: the JSON ends too soon")},
		{name: "unclosed.json", content: "[" + one, want: list(one), bad: list("ends too soon")},
		{name: "after.json", content: "[" + one + "] oops", want: list(one), bad: list(`found "oops"`)},
		{name: "sjis.jsonl", content: "{\"a\":\"\x95\x5c\"}", bad: list("setting the Encoding option may help"), warnings: list("not UTF-8")},
		{name: "id.jsonl", content: one, opts: Options{IDField: "sku"}, bad: list(`id.jsonl:1: the id field "sku" is missing`)},
	}...))
}

func TestIDsAreKeptAsTyped(t *testing.T) {
	got := readFile(t, Options{}, "a.json", `[{"id":9007199254740992},{"id":9007199254740993},{"id":"lot [7]"}]`)
	wantEqual(t, "ids", got.ids(), "9007199254740992", "9007199254740993", "lot [7]")
}

func TestARecordPastTheLimitIsSkipped(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 64 MiB")
	}
	large := `{"text":"` + strings.Repeat("x", document.MaxBytes+format.ChunkBytes) + `"}`
	got := readPaths(t, Options{Format: "jsonl", Stdin: strings.NewReader(one + "\n" + large + "\n" + three)}, "-")
	wantEqual(t, "documents", got.objects(), one, three)
	wantMessages(t, "errors", got.bad, "standard input:2: the document is larger than the limit of 64 MiB")
}

// Records of all sizes cross the scanner's buffer and the window of the layout.
func TestLargeFilesEqualTheirRecords(t *testing.T) {
	if testing.Short() {
		t.Skip("reads megabytes")
	}
	rng := rand.New(rand.NewPCG(3, 4))
	var records []string
	for i := range 300 {
		text, _ := json.Marshal(strings.Repeat("é\\\"}],\n", rng.IntN(1<<rng.IntN(15))))
		records = append(records, fmt.Sprintf(`{"id":%d,"a":[{"text":%s}]}`, i, text))
	}
	array := "[" + strings.Join(records, ",") + "]"
	for name, content := range map[string]string{
		"lines.json": strings.Join(records, "\n"), "array.json": array, "wrapped.json": indented(`{"n":1,"things":` + array + `}`),
	} {
		got := readFile(t, Options{}, name, content)
		if len(content) < jsonfile.LayoutWindow || strings.Join(got.objects(), "\n") != strings.Join(records, "\n") || got.bad != nil {
			t.Errorf("%s: %d bytes gave %d documents and %q", name, len(content), len(got.docs), got.bad)
		}
	}
}

func TestSoundRecordsAmongUnclosedOnesAreKept(t *testing.T) {
	var records, want, bad []string
	for id := range 60 {
		sound := fmt.Sprintf(`{"id":%d,"a":[{"b":[]}]}`, id)
		records = append(records, `{"cut":[`, indented(sound)+",")
		want, bad = append(want, sound), append(bad, "")
	}
	content := "[\n" + strings.Join(records, "\n") + "\n]"
	runFileCases(t, []fileCase{{name: "cut.json", content: content, want: want, bad: bad}})
}
