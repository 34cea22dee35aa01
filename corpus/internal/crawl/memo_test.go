package crawl

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func TestAFingerprintHoldsItsMemo(t *testing.T) {
	var p packer
	m := &memo{digest{1, 2}, "start", "html;", validators{"\"\xff\"", "then"}, "/d/", "a\nb", []string{"", "a?b", "/c"}}
	fingerprint := p.fingerprint(m)
	if got := parseMemo(fingerprint); !reflect.DeepEqual(got, m) {
		t.Errorf("got %+v", got)
	}
	for n := range len(fingerprint) {
		if parseMemo(fingerprint[:n]) != nil {
			t.Errorf("the first %d bytes give a memo", n)
		}
	}
	if parseMemo("m2"+fingerprint[2:]) != nil {
		t.Error("an unknown tag gives a memo")
	}
}

func TestAMemoThatDoesNotFitLeavesItsDigest(t *testing.T) {
	var p packer
	var many []string
	for i := range 2000 {
		many = append(many, fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, i))))
	}
	for i, m := range []memo{{links: many}, {base: strings.Repeat("a", maxMemo)}, {canonical: "a\x00b"}} {
		if got := p.fingerprint(&m); got != digestTag+strings.Repeat("A", 22) {
			t.Errorf("memo %d gives %.40s", i, got)
		}
	}
}

func TestAPageWithTheSameBytesIsNotParsed(t *testing.T) {
	s := serve(t, map[string]string{"/": links("a", "//b"), "/a": links("ORIGIN//c"), "//c": "<p>c"}, nil)
	known := map[string]string{}
	for _, again := range []bool{false, true} {
		var pages int
		for r, err := range Site(t.Context(), s.URL, Options{Known: func(url string) string { return known[url] }}) {
			if err != nil || r.Same != again || (r.Page == nil) != again {
				t.Errorf("again is %v, and the result %+v, %v", again, r, err)
			}
			known[r.URL] = r.Fingerprint
			pages++
		}
		if pages != 3 {
			t.Errorf("again is %v, and there are %d pages", again, pages)
		}
	}
}
