package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/nearword/nearword"
)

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

// explainInterrupt says what became of a write that was interrupted.
func explainInterrupt(err error) error {
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted; the last commit is whole, and running the command again will do the work")
	}
	return err
}
