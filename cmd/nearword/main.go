// Command nearword indexes documents and searches them, however the query is
// spelt. Run "nearword --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/internal/version"
)

// Exit statuses, which scripts rely on.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

func main() { os.Exit(execute()) }

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "nearword",
		Short: "Full-text search that finds what people meant, however they spelt it",
		Example: `  nearword search --in ./notes umbrela
  nearword index books.jsonl && nearword search "pride and prejudise"`,
		Version:       version.Current().String(),
		SilenceErrors: true,
		SilenceUsage:  true,
		Args:          cobra.NoArgs,
		RunE:          func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	addGroup(root, "Index and search", newIndexCommand(), newSearchCommand(), newSuggestCommand(), newMatchCommand())
	addGroup(root, "Serve a site or an application", newServeCommand())
	addGroup(root, "Read and delete documents", newGetCommand(), newExportCommand(), newDeleteCommand())
	addGroup(root, "Look after an index", newStatsCommand(), newSettingsCommand(), newCheckCommand(), newCompactCommand(), newBackupCommand())
	addGroup(root, "Evaluate relevance", newRunCommand(), newEvalCommand(), newCompareCommand(), newMisspellCommand(), newTypoStudyCommand())
	root.AddCommand(newCompletionCommand())
	root.SetHelpCommand(newHelpCommand())
	completeFlagValues(root, flagValues())
	return root
}

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends the process at once

	// Whatever fails before a command starts is a fault in the command line.
	root, started := newRootCommand(), false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if !started {
		err = explainMistake(cmd, err)
	}
	fmt.Fprintf(os.Stderr, "nearword: %s\n", printableLines(nameFlags(cmd, err.Error())))
	fmt.Fprint(os.Stderr, bug.Stack(err))
	if _, wrong := errors.AsType[usageError](err); wrong || !started {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailed
}

// A usageError is a fault in the command line that only a command can see.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}
