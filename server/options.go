package server

import (
	"log/slog"
	"time"
)

// Options configure a server. The zero value works.
type Options struct {
	// MasterKey, if set, must come with every request to the API, or else a key
	// made from it. Without one, anybody can read, and only programs on this
	// machine can write.
	MasterKey string

	// TrustWrites accepts writes from anybody when there is no master key. It is
	// for a program that mounts the server behind checks of its own.
	TrustWrites bool

	// Origins are the sites whose pages may read answers, such as
	// "https://example.com". By default all may.
	Origins []string

	// EscapeHTML escapes the text in a hit's _formatted, unless the search says
	// otherwise. It is for widgets that take that text as HTML.
	EscapeHTML bool

	// MaxBody limits the bytes in a body of documents, once decompressed; 256 MiB
	// by default.
	MaxBody int64

	// MaxAnswer limits the bytes in the answer to a search or a multi-search, before
	// it is compressed; 128 MiB by default. All answers that are being made or sent
	// may take one and a half times that, and at least 96 MiB.
	MaxAnswer int64

	// Timeout limits a search, and how long a client may stall; 30 s by default.
	Timeout time.Duration

	// Concurrency is how many reads run at once; two for each core by default.
	Concurrency int

	// Queue is how many more may wait for their turn; 1,024 by default.
	Queue int

	// Logger is told of faults, and at its debug level of every request and
	// task. By default nothing is logged.
	Logger *slog.Logger
}
