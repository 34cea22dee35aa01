package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/internal/textfile"
	"github.com/nearword/nearword/internal/wordlist"
)

// wordFlags are the flags that match and suggest share.
type wordFlags struct {
	index          indexFlag
	file, encoding string
	threads        int
}

func (f *wordFlags) register(cmd *cobra.Command) {
	f.index.register(cmd)
	cmd.Flags().StringVar(&f.file, "words", "", "use the words in `FILE`: one a line, optionally followed by a count")
	cmd.Flags().StringVar(&f.encoding, "encoding", "", "the encoding of the words file and the input, by `NAME` (default: detect)")
	cmd.Flags().IntVar(&f.threads, "threads", 0, "answer `N` lines at once (default: one for each core)")
	cmd.MarkFlagsMutuallyExclusive("index", "words")
}

func (f *wordFlags) check(cmd *cobra.Command, args []string) error {
	if f.threads < 0 {
		return usagef("--threads cannot be %d", f.threads)
	}
	if cores := runtime.GOMAXPROCS(0); f.threads == 0 || f.threads > cores {
		f.threads = cores
	}
	if cmd.Flags().Changed("words") && f.file == "" {
		return usagef("--words needs the name of a file")
	}
	if f.file == "-" && (len(args) == 0 || slices.Contains(args, "-")) {
		return usagef("with the words on standard input, give what to look up as arguments")
	}
	if err := textfile.CheckEncoding(f.encoding); err != nil {
		return usageError{err}
	}
	if i := slices.IndexFunc(args, namesFile); i >= 0 {
		warn(cmd, fmt.Sprintf("%s is taken as text, not as a file; --words %[1]s uses its words, and < %[1]s looks up its lines", args[i]))
	}
	return nil
}

// namesFile asks for an extension, since a plain word may be a file's name by chance.
func namesFile(arg string) bool {
	if filepath.Ext(arg) == "" {
		return false
	}
	info, err := os.Stat(arg)
	return err == nil && info.Mode().IsRegular()
}

func (f *wordFlags) read(cmd *cobra.Command) (*wordlist.List, error) {
	lines, name, err := openLines(cmd, f.file, f.encoding)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	list, err := wordlist.Read(lines, name)
	if err != nil {
		return nil, err
	}
	if len(list.Words) == 0 {
		warn(cmd, name+" holds no words")
	} else if entry, found := list.Stray(); found {
		warn(cmd, fmt.Sprintf("%s: whole lines such as %.40q are taken as words; "+
			`give one word a line, or head a table's columns "word" and "count"`, name, entry))
	}
	return list, nil
}

// openLines opens a file, or standard input for "-", and returns its name for messages.
func openLines(cmd *cobra.Command, path, encoding string) (*textfile.Reader, string, error) {
	name := path
	if path == "-" {
		name = "standard input"
	}
	lines, err := textfile.Open(path, textfile.Options{
		Encoding: encoding,
		MaxLine:  64 << 20,
		Warn:     func(line int, message string) { warn(cmd, fmt.Sprintf("%s:%d: %s", name, line, message)) },
	})
	return lines, name, err
}
