package site

import (
	"bytes"
	"io"
	"net/http"
	"path"
	"strings"
	"unicode/utf8"
)

// assetTypes are the kinds of file that make a page look right. Scripts are not
// among them: those of a generated site expect its real address, and many replace
// the page with an error anywhere else.
var assetTypes = map[string]string{
	".css": "text/css",

	".avif": "image/avif", ".gif": "image/gif", ".ico": "image/x-icon", ".jpeg": "image/jpeg",
	".jpg": "image/jpeg", ".png": "image/png", ".svg": "image/svg+xml", ".webp": "image/webp",

	".otf": "font/otf", ".ttf": "font/ttf", ".woff": "font/woff", ".woff2": "font/woff2",
}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }
func isAsset(name string) bool     { return assetTypes[extension(name)] != "" }

// contentType makes all text but pages and assets plain, so that a browser shows it.
func contentType(name string, file io.ReaderAt) string {
	ext := extension(name)
	if known := assetTypes[ext]; known != "" {
		return known
	}
	head := make([]byte, 4096)
	n, _ := file.ReadAt(head, 0)
	head = head[:n]
	switch sniffed := http.DetectContentType(head); {
	case ext == ".html" || ext == ".htm" || ext == ".xhtml" || ext == "" && strings.HasPrefix(sniffed, "text/html"):
		if bytes.Contains(bytes.ToLower(head), []byte("charset")) || !utf8.Valid(head[:bytes.LastIndexByte(head, ' ')+1]) {
			return "text/html"
		}
		return "text/html; charset=utf-8"
	case strings.HasPrefix(sniffed, "text/") && !strings.HasPrefix(sniffed, "text/plain"):
		return "text/plain; charset=utf-8"
	default:
		return sniffed
	}
}
