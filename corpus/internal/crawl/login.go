package crawl

import (
	"net/http"
	"net/url"
	"regexp"
)

// loginName matches a host or a path with one of the usual names of a login page.
var loginName = regexp.MustCompile(`(?i)(^|[/._-])(log[_-]?[io]n|sign[_-]?[io]n|sso|saml2?|o?auth2?|authori[sz]e|authenticate)($|[/._-])`)

// isLoginRedirect tells a page that asks its visitors to log in from one that has
// moved. Such a redirect is temporary. Its target either has the name of a login
// page, or is handed the address to come back to, as in "/account?next=/guide".
func isLoginRedirect(from *url.URL, status int, location string) bool {
	to, err := from.Parse(location)
	if err != nil || status == http.StatusMovedPermanently || status == http.StatusPermanentRedirect {
		return false
	}
	if to.Host == from.Host && to.Path == from.Path {
		return false
	}
	if loginName.MatchString(to.Host+to.Path) && !loginName.MatchString(from.Host+from.Path) {
		return true
	}
	for _, values := range to.Query() {
		for _, value := range values {
			if back, err := url.Parse(value); err == nil && back.Path == from.Path {
				return true
			}
		}
	}
	return false
}
