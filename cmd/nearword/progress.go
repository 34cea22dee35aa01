package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// A progress is a one-line bar on standard error. It shows on a terminal only,
// and only once the work has proved to be long.
type progress struct {
	out     io.Writer // nil if it never shows
	columns int
	label   string
	amount  func(int64) string // of work, with its unit
	next    time.Time
	shown   bool
}

func newProgress(cmd *cobra.Command, label string) *progress {
	p := &progress{label: label, amount: byteSize, next: time.Now().Add(250 * time.Millisecond)}
	if columns, ok := terminalWidth(cmd.ErrOrStderr()); ok {
		p.out, p.columns = cmd.ErrOrStderr(), columns
	}
	return p
}

// newSearchProgress returns a bar that counts searches instead of bytes.
func newSearchProgress(cmd *cobra.Command) *progress {
	p := newProgress(cmd, "Searching")
	p.amount = func(n int64) string { return fmt.Sprintf("%d queries", n) }
	return p
}

// update shows the work done of total, which is 0 if unknown.
func (p *progress) update(done, total int64) {
	if p.out == nil || time.Now().Before(p.next) {
		return
	}
	p.next, p.shown = time.Now().Add(100*time.Millisecond), true
	fmt.Fprint(p.out, "\r\x1b[K", p.line(done, total))
}

// line never reaches the last column, as a line that wraps cannot be redrawn.
func (p *progress) line(done, total int64) string {
	line := p.label + " " + p.amount(done)
	if total > 0 {
		done = min(done, total)
		figures := fmt.Sprintf(" %3d%% of %s", done*100/total, p.amount(total))
		width := min(max(p.columns-len(p.label)-len(figures)-2, 0), 24)
		filled := int(done * int64(width) / total)
		line = p.label + " " + strings.Repeat("█", filled) + strings.Repeat("░", width-filled) + figures
	}
	return fmt.Sprintf("%.*s", p.columns-1, line)
}

// clear takes the bar off the screen, until the next update.
func (p *progress) clear() {
	if p.shown {
		fmt.Fprint(p.out, "\r\x1b[K")
		p.shown = false
	}
}
