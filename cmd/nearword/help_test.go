package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// allCommands returns the root and every command under it.
func allCommands() []*cobra.Command {
	root := newRootCommand()
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	commands := []*cobra.Command{root}
	for i := 0; i < len(commands); i++ {
		commands[i].InitDefaultHelpFlag()
		commands = append(commands, commands[i].Commands()...)
	}
	return commands
}

func TestEveryHelpHasAnExample(t *testing.T) {
	for _, cmd := range allCommands() {
		var help strings.Builder
		root := newRootCommand()
		root.SetOut(&help)
		root.SetArgs(append(strings.Fields(cmd.CommandPath())[1:], "--help"))
		if err := root.Execute(); err != nil {
			t.Fatal(err)
		}
		_, rest, _ := strings.Cut(help.String(), "\nExamples:\n")
		if examples, _, _ := strings.Cut(rest, "\n\n"); !strings.Contains(examples, cmd.CommandPath()) {
			t.Errorf("'%s --help' has no example of that command", cmd.CommandPath())
		}
	}
}

func TestEveryCommandIsListedUnderAJob(t *testing.T) {
	for _, cmd := range newRootCommand().Commands() {
		if cmd.GroupID == "" && !cmd.Hidden && cmd.Name() != "completion" {
			t.Errorf("%s is in no group; add it with addGroup", cmd.Name())
		}
	}
}
