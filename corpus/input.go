package corpus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/page"
)

// An input is what one path stands for: a file, a folder, a stream or a site.
type input struct {
	// list calls visit for each entry in a fixed order, and returns the first
	// error of visit. Any error ends the stream.
	list func(ctx context.Context, visit func(entry) error) error

	// sized says that list is cheap and gives sizes, so it is run a second
	// time to learn the total.
	sized bool

	// blocks says that a read may wait for ever, whatever the context says.
	blocks bool
}

// inputAt decides what kind of input path is, without reading from it.
func (r *Reader) inputAt(path string) (input, error) {
	switch {
	case path == "-":
		return r.standardInput(), nil
	case format.IsURL(path):
		return r.site(path), nil
	default:
		return r.localInput(path)
	}
}

// An entry is a file that has been found and not yet opened.
type entry struct {
	format.Info
	open func() (io.ReadCloser, error)

	// parsed stands in for the content of a page that the crawler has read.
	parsed *page.Page

	// err stands in for the content: a format.Skip, or why the file is bad.
	err error

	// warning is reported whether or not the file is read.
	warning string

	// root is the folder that the ID is relative to.
	root string

	// alone says that no other path is being read.
	alone bool
}

func (r *Reader) inputs(paths []string) ([]input, error) {
	inputs := make([]input, len(paths))
	for i, path := range paths {
		if path == "-" && slices.Contains(paths[:i], path) {
			return nil, errors.New("standard input can be read only once")
		}
		var err error
		if inputs[i], err = r.inputAt(path); err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

func (r *Reader) standardInput() input {
	return inputOf(entry{
		Info: format.Info{Name: "standard input", ID: "-", Named: true},
		open: func() (io.ReadCloser, error) { return io.NopCloser(r.opts.Stdin), nil },
	})
}

func (r *Reader) localInput(path string) (input, error) {
	info, err := os.Stat(path)
	if err != nil {
		return input{}, fmt.Errorf("%s: %w", path, format.WithoutPath(err))
	}
	abs, err := filepath.Abs(path)
	if err != nil {
		return input{}, err
	}
	if info.IsDir() {
		if isIndex(abs) {
			return input{}, fmt.Errorf("%s is an index, not a folder of documents", path)
		}
		return r.folder(path, abs), nil
	}
	e := localEntry(path, abs, info)
	e.ID, e.root, e.Named = filepath.Base(abs), filepath.Dir(abs), true
	if !info.Mode().IsRegular() { // a pipe is not the same file next time
		e.Source, e.Fingerprint, e.Size = "", "", 0
	}
	return inputOf(e), nil
}

// inputOf returns the input that is one file or, if nothing owns it, a stream.
func inputOf(e entry) input {
	return input{
		list:   func(_ context.Context, visit func(entry) error) error { return visit(e) },
		sized:  e.Source != "",
		blocks: e.Source == "",
	}
}

func localEntry(name, abs string, info fs.FileInfo) entry {
	fingerprint := fmt.Sprintf("%d-%d", info.Size(), info.ModTime().UnixNano())
	return entry{
		Info: format.Info{Name: name, Size: info.Size(), Source: abs, Fingerprint: fingerprint},
		open: func() (io.ReadCloser, error) { return os.Open(abs) },
	}
}

// failedEntry returns the entry of a file that is skipped or cannot be opened.
func failedEntry(name string, err error) entry { return entry{Info: format.Info{Name: name}, err: err} }
