package main

import (
	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
)

// workFlags bound what indexing and merging take.
type workFlags struct {
	threads uint16
	memory  uint32 // in MiB
}

func (f *workFlags) register(cmd *cobra.Command) {
	cmd.Flags().Uint16Var(&f.threads, "threads", 0, "work on `n` cores (default all)")
	cmd.Flags().Uint32Var(&f.memory, "memory", 0, "the memory budget in `MiB`; more makes larger segments (default 512)")
}

func (f *workFlags) options() nearword.Options {
	return nearword.Options{Threads: int(f.threads), Memory: int64(f.memory) << 20}
}
