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
	out   io.Writer // nil if it never shows
	label string
	next  time.Time
	shown bool
}

func newProgress(cmd *cobra.Command, label string) *progress {
	p := &progress{label: label, next: time.Now().Add(250 * time.Millisecond)}
	if _, ok := terminalWidth(cmd.ErrOrStderr()); ok {
		p.out = cmd.ErrOrStderr()
	}
	return p
}

// update shows bytes done of total, which is 0 if unknown.
func (p *progress) update(done, total int64) {
	if p.out == nil || time.Now().Before(p.next) {
		return
	}
	p.next, p.shown = time.Now().Add(100*time.Millisecond), true
	if total <= 0 {
		fmt.Fprintf(p.out, "\r\x1b[K%s %s", p.label, byteSize(done))
		return
	}
	const width = 24
	done = min(done, total)
	filled := int(done * width / total)
	fmt.Fprintf(p.out, "\r\x1b[K%s %s%s %3d%% of %s",
		p.label, strings.Repeat("█", filled), strings.Repeat("░", width-filled), done*100/total, byteSize(total))
}

// clear takes the bar off the screen, until the next update.
func (p *progress) clear() {
	if p.shown {
		fmt.Fprint(p.out, "\r\x1b[K")
		p.shown = false
	}
}

func byteSize(n int64) string {
	switch {
	case n >= 1e9:
		return fmt.Sprintf("%.2f GB", float64(n)/1e9)
	case n >= 1e6:
		return fmt.Sprintf("%.1f MB", float64(n)/1e6)
	}
	return fmt.Sprintf("%.1f kB", float64(n)/1e3)
}
