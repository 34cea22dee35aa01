package importer

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/internal/readhook"
)

// Listing returns a hash of the names, sizes and times of the files that an import
// of folders would read, and of any errors in listing them. It opens no file.
func Listing(ctx context.Context, options Options, folders []string) string {
	reader, err := corpus.NewReader(options.Options)
	if err != nil {
		return err.Error()
	}
	files, errs := sha256.New(), sha256.New() // apart, since two goroutines write them
	ctx = readhook.With(ctx, readhook.Hooks{Unchanged: func(source, fingerprint string) bool {
		fmt.Fprintf(files, "%q%q", source, fingerprint)
		return true
	}})
	for _, err := range reader.Documents(ctx, folders...) {
		fmt.Fprint(errs, err)
	}
	return string(errs.Sum(files.Sum(nil)))
}
