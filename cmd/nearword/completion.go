package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/eval"
)

func newCompletionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print a script that completes commands and flags in a shell",
		Long: `Print a script with which bash, zsh, fish or powershell completes commands, flags
and their values. Put the shell's line below in its start-up file. Bash needs the
package bash-completion, and zsh must have run compinit.`,
		Example: `  eval "$(nearword completion bash)"
  eval "$(nearword completion zsh)"
  nearword completion fish | source
  nearword completion powershell | Out-String | Invoke-Expression`,
		ValidArgs: []string{"bash", "zsh", "fish", "powershell"},
		Args:      cobra.MatchAll(needs(1, "a shell: bash, zsh, fish or powershell"), cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			root, out := cmd.Root(), cmd.OutOrStdout()
			switch args[0] {
			case "bash":
				return root.GenBashCompletionV2(out, true)
			case "zsh":
				return root.GenZshCompletion(out)
			case "fish":
				return root.GenFishCompletion(out, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(out)
			}
			return usagef("there is no script for %q; the shells are bash, zsh, fish and powershell", args[0])
		},
	}
}

// flagValues returns the values of the flags that take one of a few, by "--flag",
// or by "command --flag" where a command gives the name another meaning.
func flagValues() map[string]func() []string {
	of := func(values string) func() []string { return func() []string { return strings.Fields(values) } }
	tables := of("text csv markdown latex")
	return map[string]func() []string{
		"--correction":        of("holm bonferroni none"),
		"--decimal":           of("comma point"),
		"--format":            corpus.Formats,
		"--kinds":             func() []string { return append(eval.DefaultTypoKinds(), "double", "split", "join") },
		"--language":          analysis.Languages,
		"--log-format":        of("text json"),
		"--log-level":         of("debug info warn error"),
		"--match":             of("any all"),
		"--matcher":           approx.MatcherNames,
		"--metric":            of("osa levenshtein"),
		"--ranking":           of("default bm25"),
		"--syntax":            of("lenient strict plain"),
		"--typos":             of("auto 0 1 2 3"),
		"compare --format":    tables,
		"typo-study --format": tables,
	}
}

// completeFlagValues has shells offer flagValues in every command under parent.
func completeFlagValues(parent *cobra.Command, table map[string]func() []string) {
	for _, cmd := range parent.Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			values, ok := table[cmd.Name()+" --"+flag.Name]
			if !ok {
				values, ok = table["--"+flag.Name]
			}
			if ok { // This fails only if the command completes the flag itself.
				_ = cmd.RegisterFlagCompletionFunc(flag.Name, offer(values))
			}
		})
		completeFlagValues(cmd, table)
	}
}

func offer(values func() []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		fitting := slices.DeleteFunc(values(), func(value string) bool { return !strings.HasPrefix(value, typed) })
		return fitting, cobra.ShellCompDirectiveNoFileComp
	}
}
