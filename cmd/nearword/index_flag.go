package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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

// explainInterrupt says what became of a write that was interrupted.
func explainInterrupt(err error) error {
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted; the last commit is whole, and running the command again will do the work")
	}
	return err
}

// advise adds which command mends an error about an index.
func advise(err error) error {
	switch {
	case isDamage(err):
		return fmt.Errorf("%w\nRestore a backup, or rescue the documents with 'nearword export' and index them into a new folder", err)
	case errors.Is(err, nearword.ErrNoIndex):
		return fmt.Errorf("%w; make one with 'nearword index PATH', or name another with --index", err)
	case errors.Is(err, nearword.ErrNotIndex):
		return fmt.Errorf("%w; --index takes an index, or for 'nearword index' a new or empty folder", err)
	}
	return err
}

func isDamage(err error) bool {
	_, damaged := errors.AsType[*nearword.DamageError](err)
	return damaged
}

// workFlags bound what indexing and merging take.
type workFlags struct {
	threads uint16
	memory  uint32 // in MiB
}

func (f *workFlags) register(cmd *cobra.Command) {
	cmd.Flags().Uint16Var(&f.threads, "threads", 0, "work on `n` cores (default all)")
	cmd.Flags().Uint32Var(&f.memory, "memory", 0, "the memory budget in `MiB`; more makes larger segments (default 384)")
}

func (f *workFlags) options() nearword.Options {
	return nearword.Options{Threads: int(f.threads), Memory: int64(f.memory) << 20}
}
