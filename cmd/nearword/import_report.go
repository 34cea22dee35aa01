package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/corpus"
)

// printReport tells what was read, what was passed over or lost, and why.
func printReport(cmd *cobra.Command, report nearword.Report) {
	for _, warning := range report.Warnings {
		warn(cmd, warning)
	}
	if report.MoreWarnings > 0 {
		warn(cmd, fmt.Sprintf("and %d more", report.MoreWarnings))
	}
	out := cmd.ErrOrStderr()
	for _, t := range report.Read {
		fmt.Fprintf(out, "Read %s as %s: %s\n", filesOrName(t), t.Name, quantity(t.Documents, "document"))
	}
	if report.Unchanged > 0 {
		fmt.Fprintf(out, "Unchanged: %s\n", quantity(report.Unchanged, "file"))
	}
	for _, t := range report.PassedOver {
		examples := strings.Join(t.Examples, ", ")
		if more := t.Files - len(t.Examples); more > 0 {
			examples += fmt.Sprintf(" and %d more", more)
		}
		fmt.Fprintf(out, "Passed over (%s): %s\n", printable(nameFlags(cmd, t.Name)), printable(examples))
	}
	if report.Gone > 0 {
		fmt.Fprintf(out, "Gone: %s, whose documents were deleted\n", quantity(report.Gone, "file"))
	}
	warnOfLosses(cmd, report)
}

func filesOrName(t corpus.Tally) string {
	if t.Files == 1 {
		return printable(t.Examples[0])
	}
	return quantity(t.Files, "file")
}

// warnOfLosses tells of the input that did not become a document of its own.
func warnOfLosses(cmd *cobra.Command, report nearword.Report) {
	if report.Skipped > 0 {
		warn(cmd, fmt.Sprintf("skipped %d in all", report.Skipped))
	}
	if report.Displaced > 0 {
		warn(cmd, fmt.Sprintf("replaced %s from other files, with the same ids", quantity(report.Displaced, "document")))
	}
	if report.Repeated > 0 {
		ids := make([]string, len(report.RepeatedIDs))
		for i, id := range report.RepeatedIDs {
			ids[i] = fmt.Sprintf("%.80q", id)
		}
		warn(cmd, fmt.Sprintf("%s had a repeated id, such as %s; the last with each id was kept. --id names another field",
			quantity(report.Repeated, "document"), strings.Join(ids, ", ")))
	}
}
