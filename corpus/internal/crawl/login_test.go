package crawl

import (
	"net/url"
	"testing"
)

func TestIsLoginRedirect(t *testing.T) {
	for _, c := range []struct {
		from     string
		status   int
		location string
		want     bool
	}{
		{"/a", 302, "/users/sign_in", true},
		{"/a", 307, "/wp-login.php", true},
		{"/a", 302, "https://sso.example.test/start", true},
		{"/a", 303, "/anmelden?zurueck=https%3A%2F%2Fexample.test%2Fa", true},
		{"/a", 301, "/login", false},
		{"/a", 302, "/authors/a", false},
		{"/a", 302, "/blog-index", false},
		{"/guide/login", 302, "/v2/guide/login", false},
		{"/a", 302, "/a?from=/a", false},
		{"/", 302, "/en/?utm_source=home", false},
	} {
		from := &url.URL{Scheme: "https", Host: "example.test", Path: c.from}
		if got := isLoginRedirect(from, c.status, c.location); got != c.want {
			t.Errorf("%d from %s to %s: got %v", c.status, c.from, c.location, got)
		}
	}
}
