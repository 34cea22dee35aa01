package main

import (
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func TestFlagValuesBelongToFlagsThatTakeThem(t *testing.T) {
	unused := flagValues()
	for _, cmd := range allCommands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			complete, ok := cmd.GetFlagCompletionFunc(flag.Name)
			if !ok {
				return
			}
			delete(unused, "--"+flag.Name)
			delete(unused, cmd.Name()+" --"+flag.Name)
			values, directive := complete(cmd, nil, "")
			if len(values) < 2 || directive != cobra.ShellCompDirectiveNoFileComp {
				t.Errorf("%s --%s offers %q with directive %d", cmd.Name(), flag.Name, values, directive)
			}
			for _, value := range values {
				if err := flag.Value.Set(value); err != nil {
					t.Errorf("%s --%s offers %s: %v", cmd.Name(), flag.Name, value, err)
				}
			}
		})
	}
	for key := range unused {
		t.Errorf("no command has %s", key)
	}
}
