package mirror

// Hooks let a reader pass over what the index has already. The zero value reads
// everything. The two are never called at once.
type Hooks struct {
	// Unchanged is asked before a file is opened. If it returns true, the file is not read.
	Unchanged func(source, fingerprint string) bool

	// Known returns the fingerprint that the index's documents of a URL came with,
	// or "". A page that still matches it, or that the server now refuses, is put
	// to Unchanged without being parsed, and is not read whatever the answer.
	Known func(source string) (fingerprint string)
}

// A Clash is two sources that give documents the same ids: one whose documents
// an earlier commit took, and one whose documents replace them.
type Clash struct{ Old, New string }

// Clashes counts the documents that a batch has replaced in each Clash.
type Clashes map[Clash]int

// A Handle, embedded in a public type, lets an import reach a part of that type
// without adding anything to what its users see.
type Handle[T Hooks | Clashes] struct{ value T }

func (h *Handle[T]) part() *T { return &h.value }

// HooksOf returns the hooks of a corpus.Reader, to be set before it reads.
func HooksOf(reader interface{ part() *Hooks }) *Hooks { return reader.part() }

// ClashesOf returns the clashes of an invertedindex.Batch. It knows of those in
// the documents that were added before the batch's last Snapshot.
func ClashesOf(batch interface{ part() *Clashes }) *Clashes { return batch.part() }
