package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nearword/nearword/approx"
)

// explainMistake rewords what cobra and pflag say of a wrong command line, so
// that it tells what to type instead.
func explainMistake(cmd *cobra.Command, err error) error {
	args := cmd.Flags().Args()
	if cmd.HasSubCommands() && len(args) > 0 { // Flags after a wrong command are not the fault.
		return unknownCommand(cmd, args[0])
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return unknownFlag(cmd, unknown)
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return invalidValue(invalid)
	}
	if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return fmt.Errorf("--%s needs a value: %s", missing.GetFlag().Name, usageOf(missing.GetFlag()))
	}

	// Cobra's errors have no types.
	find := func(pattern string) []string { return regexp.MustCompile(pattern).FindStringSubmatch(err.Error()) }
	if found := find(`^required flag\(s\) "(.*)" not set`); found != nil {
		return fmt.Errorf("%s needs %s", cmd.Name(), listFlags(strings.Split(found[1], `", "`)))
	}
	if found := find(`\[([^\]]*)\] were all set$`); found != nil {
		return fmt.Errorf("%s cannot be used together", listFlags(strings.Fields(found[1])))
	}
	if find(`^unknown command`) != nil && len(args) > 0 {
		return fmt.Errorf("%s takes only flags, but was given %q%s", cmd.Name(), args[0], forgottenFlag(cmd, args[0]))
	}
	if find(`^(accepts|requires) .* arg\(s\)`) != nil {
		_, wanted, _ := strings.Cut(strings.Replace(cmd.Use, " [flags]", "", 1), " ")
		if len(args) == 0 {
			return fmt.Errorf("%s needs %s", cmd.Name(), wanted)
		}
		return fmt.Errorf("%s takes %s, but was given %.200s", cmd.Name(), wanted, strings.Trim(fmt.Sprintf("%q", args), "[]"))
	}
	return err
}

// forgottenFlag advises the flag that a stray path was likely meant for, if any.
func forgottenFlag(cmd *cobra.Command, path string) string {
	free := func(name string) bool { return cmd.Flags().Lookup(name) != nil && !cmd.Flags().Changed(name) }
	_, missing := os.Stat(path)
	switch {
	case free("index") && isIndex(path):
		return fmt.Sprintf("; did you mean --index %s?", path)
	case free("in") && (missing == nil || strings.Contains(path, "://")):
		return fmt.Sprintf("; did you mean --in %s?", path)
	}
	return ""
}

func unknownCommand(parent *cobra.Command, name string) error {
	names := commandNames(parent)
	if !parent.HasParent() {
		names = append(names, "--version")
	}
	if meant := nearestNames(name, names); meant != nil {
		return fmt.Errorf("unknown command %q; did you mean %s?", name, strings.Join(meant, " or "))
	}
	if parent.HasParent() {
		return fmt.Errorf("unknown command %q", name)
	}
	return fmt.Errorf("unknown command %q; 'nearword search QUERY' searches, and 'nearword index PATH' indexes", name)
}

// flagsElsewhere has our flags under the names that other programs give them.
var flagsElsewhere = map[string]string{
	"port": "addr", "host": "addr", "listen": "addr", "bind": "addr", "http-addr": "addr", "db-path": "data",
}

func unknownFlag(cmd *cobra.Command, err *pflag.NotExistError) error {
	name, dashes := err.GetSpecifiedName(), "--"
	if letters := err.GetSpecifiedShortnames(); letters != "" {
		name, _, _ = strings.Cut(letters, "=")
		dashes = "-"
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			names = append(names, "--"+flag.Name)
		}
	})
	var advice string
	if ours := flagsElsewhere[name]; cmd.Flags().Lookup(ours) != nil {
		advice = fmt.Sprintf("; did you mean --%s?", ours)
	} else if meant := nearestNames(name, names); meant != nil {
		advice = fmt.Sprintf("; did you mean %s?", strings.Join(meant, " or "))
	}
	if dashes == "-" && len(name) > 1 && cmd.HasParent() && cmd.Flags().Lookup(name) == nil {
		advice += "\nIf it is no flag, put -- before it."
	}
	return fmt.Errorf("unknown flag: %s%s%s", dashes, name, advice)
}

// nearestNames returns the names that are likeliest meant by typed: those that
// it begins, or else the nearest within an edit for every three letters.
func nearestNames(typed string, names []string) (nearest []string) {
	typed = strings.ToLower(typed)
	least := min(len(typed)/3, 2)
	for _, name := range names {
		bare := strings.ToLower(strings.TrimLeft(name, "-"))
		distance, ok := approx.OSA.Within(typed, bare, least)
		if typed != "" && strings.HasPrefix(bare, typed) {
			distance, ok = 0, true
		}
		if !ok {
			continue
		}
		if distance < least {
			least, nearest = distance, nil
		}
		nearest = append(nearest, name)
	}
	return nearest
}

// invalidValue says which kind of number a flag takes, where pflag would quote strconv.
func invalidValue(err *pflag.InvalidValueError) error {
	number, ok := errors.AsType[*strconv.NumError](err)
	if !ok {
		return err
	}
	wanted := "a whole number"
	switch {
	case errors.Is(number, strconv.ErrRange):
		wanted = "a smaller number"
	case number.Func == "ParseUint":
		wanted = "a whole number, 0 or more"
	case number.Func == "ParseFloat":
		wanted = "a number, such as 0.5"
	case number.Func == "ParseBool":
		wanted = "true or false"
	}
	return fmt.Errorf("invalid argument %q for \"--%s\" flag: give %s", err.GetValue(), err.GetFlag().Name, wanted)
}

func usageOf(flag *pflag.Flag) string {
	_, usage := pflag.UnquoteUsage(flag)
	return usage
}

func listFlags(names []string) string { return "--" + strings.Join(names, " and --") }

// needs asks for at least n arguments, and says what they are.
func needs(n int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < n {
			return fmt.Errorf("%s needs %s", cmd.Name(), what)
		}
		return nil
	}
}
