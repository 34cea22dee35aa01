package crawl

import (
	"mime"
	"path"
	"strings"

	"github.com/nearword/nearword/corpus/internal/page"
	"github.com/nearword/nearword/internal/textfile"
)

// maxFile is the limit in bytes on a fetched file that is not HTML.
const maxFile = 64 << 20

// A contentType is what a response's header and name say that it holds.
type contentType struct {
	format, encoding string
	prose            bool // it is for people to read, as a script or a feed is not
	vague            bool // the header says nothing of use
}

func parseContentType(header, name string) contentType {
	media, parameters, _ := mime.ParseMediaType(header)
	c := contentType{prose: true, vague: media == "" || media == "application/octet-stream"}
	if label := parameters["charset"]; textfile.CheckEncoding(label) == nil {
		c.encoding = label
	}
	switch ext := strings.ToLower(path.Ext(name)); {
	case media == "text/html", media == "application/xhtml+xml", c.vague && (ext == ".html" || ext == ".htm"):
		c.format = "html"
	case media == "application/pdf", c.vague && ext == ".pdf":
		c.format = "pdf"
	case strings.HasSuffix(media, ".wordprocessingml.document"), ext == ".docx":
		c.format = "docx"
	case media == "text/markdown", (c.vague || media == "text/plain") && ext == ".md":
		c.format = "markdown"
	default:
		c.prose = media == "text/plain" || c.vague && (ext == "" || ext == ".txt")
	}
	return c
}

// kind spells out how the body is read, which the same bytes do not settle.
func (c contentType) kind() string { return c.format + ";" + c.encoding }

func isHTMLKind(kind string) bool { return strings.HasPrefix(kind, "html;") }

// limit returns how many bytes of the body to read. The address that the user
// gave is read whatever it holds.
func (c contentType) limit(given bool) int64 {
	switch {
	case c.format == "html":
		return page.MaxSize
	case c.prose || given:
		return maxFile
	}
	return 0
}
