package crawl

import (
	"net/url"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestRobotsRules(t *testing.T) {
	for _, c := range []struct{ name, text, allowed, refused string }{
		{"a tie goes to Allow", "User-agent: *\nDisallow: /a\nAllow: /a", "/a", ""},
		{"the longest decides", "User-agent: *\nAllow: /a/b\nDisallow: /a\nDisallow: /a/b/c", "/ /a/b", "/ab /a/b/c"},
		{"wildcards", "User-agent: *\nDisallow: /*.pdf$\nDisallow: /*?sort=", "/a.pdf.html /sort=", "/a.pdf /d/?sort=1"},
		{"our own group", "User-agent: *\nDisallow: /\n\nUser-agent: x\nUser-agent: NearWord/1\nDisallow: /a", "/b", "/a"},
		{"another's group", "User-agent: near\nDisallow: /\nUser-agent: *\nDisallow:", "/a", ""},
		{"as saved on Windows", "\ufeffuser-agent : * # all\r\nnonsense\r\ndisallow:/é\r\n", "/e", "/%C3%A9"},
		{"no group", "Disallow: /", "/", ""},
	} {
		r := parseRobots(c.text)
		for want, paths := range map[bool]string{true: c.allowed, false: c.refused} {
			for path := range strings.FieldsSeq(paths) {
				if r.allows(path) != want {
					t.Errorf("%s: allows(%s) is %t", c.name, path, !want)
				}
			}
		}
	}
}

func FuzzRobots(f *testing.F) {
	f.Add("/a*b*c$", "/abcbc")
	f.Add("/a*a$", "/a")
	f.Fuzz(func(t *testing.T, pattern, path string) {
		parseRobots("User-agent: *\nDisallow: " + pattern).allows(path)
		if !utf8.ValidString(pattern) || !utf8.ValidString(path) {
			return
		}
		body, toEnd := strings.CutSuffix(pattern, "$")
		expression := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(body), `\*`, ".*")
		if toEnd {
			expression += "$"
		}
		if twin, err := regexp.Compile(expression); err == nil && matches(pattern, path) != twin.MatchString(path) {
			t.Errorf("%q and %s disagree on %q", pattern, expression, path)
		}
	})
}

// FuzzAddresses sends no request: it only resolves what a sitemap or link holds.
func FuzzAddresses(f *testing.F) {
	f.Add("<urlset><url><loc>HTTP://localhost:80/a/../%7eb c?d=é&utm_x=1#f</loc></url></urlset>")
	f.Add("http://localhost/100%\n//localhost:81/ ///x /%2e%2e/a")
	origin, _ := url.Parse("http://localhost/d/")
	c := newClient(origin, 0, 0)
	f.Fuzz(func(t *testing.T, sitemap string) {
		parseSitemap([]byte(sitemap), func(link string, _ bool) {
			u, ok := c.resolve(origin, link)
			if !ok {
				return
			}
			again, ok := c.resolve(origin, u.String())
			if !ok || again.String() != u.String() || !strings.HasPrefix(u.String(), "http://localhost/") {
				t.Errorf("%q gives %s, which gives %v", link, u, again)
			}
		})
	})
}
