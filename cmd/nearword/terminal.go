package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// printable makes users' text safe for one line of a terminal: nothing in the
// result can move the cursor, change the colours or reverse what follows.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r):
			return unicode.ReplacementChar
		case unicode.Is(unicode.Bidi_Control, r):
			return -1
		}
		return r
	}, text)
}

// printableLines is printable for text whose line breaks are ours.
func printableLines(text string) string {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return strings.Join(lines, "\n")
}

// warn tells the user of something that does not stop the command.
func warn(cmd *cobra.Command, message string) {
	fmt.Fprintf(cmd.ErrOrStderr(), "nearword: warning: %s\n", printable(nameFlags(cmd, message)))
}

// terminalWidth returns the number of columns of w, if it is a terminal.
func terminalWidth(w io.Writer) (columns int, ok bool) {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return 0, false
	}
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
		return columns, true
	}
	return 80, true
}

// printJSON prints a value on one line. Documents in it keep their text, but for
// the control characters that JSON allows and a terminal would obey.
func printJSON(w io.Writer, value any) error {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := jsonOutput(w).Write([]byte(line.String()))
	return err
}

// jsonOutput returns w, or if it is a terminal a writer that escapes the C1
// control characters, which JSON leaves bare.
func jsonOutput(w io.Writer) io.Writer {
	if _, ok := terminalWidth(w); !ok {
		return w
	}
	return &controlEscaper{dst: w}
}

type controlEscaper struct {
	dst  io.Writer
	lead bool // the last byte, not yet written, was the first of U+0080 to U+00BF
}

func (e *controlEscaper) Write(p []byte) (int, error) {
	out := make([]byte, 0, len(p))
	for _, c := range p {
		switch {
		case e.lead && c < 0xa0:
			out = fmt.Appendf(out, `\u%04x`, c)
		case e.lead:
			out = append(out, 0xc2, c)
		case c != 0xc2:
			out = append(out, c)
		}
		e.lead = !e.lead && c == 0xc2
	}
	_, err := e.dst.Write(out)
	return len(p), err
}
