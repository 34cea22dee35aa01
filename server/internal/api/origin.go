package api

import (
	"cmp"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/nearword/nearword/server/internal/problem"
)

// crossOrigin sets the CORS headers, and reports whether it has answered a
// preflight. What a page may write is checkWriter's concern: with a yes here the
// page gets to read why it was refused.
func (a *API) crossOrigin(w http.ResponseWriter, r *http.Request) (answered bool) {
	header, origin := w.Header(), r.Header.Get("Origin")
	if len(a.options.Origins) == 0 {
		header.Set("Access-Control-Allow-Origin", "*")
	} else if header.Add("Vary", "Origin"); a.allowsOrigin(origin) {
		header.Set("Access-Control-Allow-Origin", origin)
	}
	header.Set("Access-Control-Expose-Headers", "Retry-After")
	if r.Method != http.MethodOptions {
		return false
	}
	methods := "GET, POST"
	if a.options.MasterKey != "" || a.options.TrustWrites {
		methods += ", PUT, PATCH, DELETE"
	}
	header.Set("Access-Control-Allow-Methods", methods)
	header.Set("Access-Control-Allow-Headers", "Authorization, Content-Type, Content-Encoding, X-Meilisearch-Client, *")
	header.Set("Access-Control-Max-Age", "86400")
	w.WriteHeader(http.StatusNoContent)
	return true
}

func (a *API) allowsOrigin(origin string) bool {
	return slices.ContainsFunc(a.options.Origins, func(allowed string) bool { return asBrowsersSend(allowed) == origin })
}

// asBrowsersSend writes an origin in lower case, without a slash or its scheme's
// usual port.
func asBrowsersSend(origin string) string {
	origin = strings.TrimRight(strings.ToLower(origin), "/")
	if strings.HasPrefix(origin, "https:") {
		return strings.TrimSuffix(origin, ":443")
	}
	return strings.TrimSuffix(origin, ":80")
}

// checkWriter refuses a write that no key vouches for, unless it comes straight
// from a program on this machine.
func (a *API) checkWriter(r *http.Request) error {
	if a.backend.Status().ReadOnly {
		return problem.New(http.StatusForbidden, "read_only", "This server is read-only. One that is started with --data takes writes.")
	}
	if a.options.MasterKey != "" || a.options.TrustWrites {
		return nil
	}
	var from string
	switch {
	case !isLoopback(r.RemoteAddr):
		from = "another machine"
	case cmp.Or(r.Header.Get("Forwarded"), r.Header.Get("X-Forwarded-For"), r.Header.Get("X-Real-Ip")) != "":
		from = "a proxy"
	case !isLoopback(r.Host): // a page whose name was rebound to this machine still sends that name
		from = "a client that knows this server by another name than localhost or a loopback address"
	case isForeignPage(r):
		from = "another site's page"
	default:
		return nil
	}
	return problem.New(http.StatusForbidden, "missing_master_key", "A write from %s needs a key: start the server with --master-key.", from)
}

func isForeignPage(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" && site != "same-origin" && site != "none" {
		return true
	}
	origin := r.Header.Get("Origin")
	parsed, err := url.Parse(origin)
	return origin != "" && (err != nil || parsed.Host != r.Host)
}

// isLoopback reports whether a host, with or without a port, is this machine.
func isLoopback(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	ip, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return err == nil && ip.IsLoopback() || strings.EqualFold(host, "localhost")
}
