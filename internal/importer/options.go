package importer

import (
	"fmt"

	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/internal/document"
)

// Options are nearword.ImportOptions, which documents the fields.
type Options struct {
	corpus.Options

	Update     bool
	AllowEmpty bool
	Skip       func(*document.Error)
	Progress   func(done, total int64)
}

// recipe spells out the options that shape documents, so that a change in them
// has every source read again. Its hash is stored with the documents, so the same
// options must give the same text in every release. A new option adds to it only
// when it is set.
func (o Options) recipe() string {
	//lint:ignore SA1019 the old name must keep working
	nameAsID := o.NameAsID || o.StemIDs
	return fmt.Sprintf("%q %t %q %q %q %d %d %d %q %q %q", o.IDField, nameAsID, o.Format, o.Encoding, o.Records,
		o.Header, o.Delimiter, o.Decimal, o.Sheets, o.IncludeSelectors, o.ExcludeSelectors)
}
