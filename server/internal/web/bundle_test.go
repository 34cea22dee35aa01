package web

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestBundle(t *testing.T) {
	files := fstest.MapFS{
		"box/main.js": {Data: []byte(`import { a } from "../lib/a.js";
import { b } from "../lib/b.js";
import sheet from "./look.css" with { type: "css" };
a(b, sheet);
`)},
		"box/look.css": {Data: []byte("p::after { content: \"\\a\" }\n")},
		"lib/a.js":     {Data: []byte("import { b } from \"./b.js\";\nexport function a() {}\n")},
		"lib/b.js":     {Data: []byte("export const b = 1;\n")},
	}
	want := `(() => {
"use strict";
const b = 1;
function a() {}
const sheet = new CSSStyleSheet();
sheet.replaceSync("p::after { content: \"\\a\" }\n");
a(b, sheet);
})();
`
	if got, err := bundle(files, "box/main.js"); err != nil || string(got) != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, got, want)
	}
}

func TestBundleNamesWhatItCannotJoin(t *testing.T) {
	for source, want := range map[string]string{
		"import {\n  a,\n} from \"./a.js\";\n": "main.js: cannot join the import",
		"import { a } from \"./a.js\";\n":      "main.js: open a.js",
	} {
		_, err := bundle(fstest.MapFS{"main.js": {Data: []byte(source)}}, "main.js")
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}
