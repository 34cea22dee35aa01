package main

import (
	"cmp"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
)

// indexFlag is --index, which names the folder of an index.
type indexFlag struct{ value string }

func (f *indexFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.value, "index", "", "the index's `folder` (default $NEARWORD_INDEX, then .nearword)")
	_ = cmd.MarkFlagDirname("index")
}

func (f *indexFlag) dir() string { return cmp.Or(f.value, os.Getenv("NEARWORD_INDEX"), ".nearword") }

// use calls use with the index, which must exist, and closes it.
func (f *indexFlag) use(use func(*nearword.Index) error) error {
	return f.useWith(nearword.Options{MustExist: true}, use)
}

func (f *indexFlag) useWith(options nearword.Options, use func(*nearword.Index) error) error {
	ix, err := nearword.Open(f.dir(), options)
	if err != nil {
		return advise(err)
	}
	err = use(ix)
	return advise(errors.Join(err, ix.Close()))
}

// isIndex reports whether there is an index at path.
func isIndex(path string) bool {
	ix, err := nearword.Open(path, nearword.Options{MustExist: true})
	return err == nil && ix.Close() == nil
}
