package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
	"github.com/nearword/nearword/server/cluster"
)

type serveCommand struct {
	index   indexFlag
	imports importFlags
	in      []string
	data    string
	cluster clusterFlags

	addr      string
	options   server.Options
	maxBody   uint16 // in MiB
	maxAnswer uint16 // in MiB
	logLevel  slog.Level
	logFormat string
}

func newServeCommand() *cobra.Command {
	c := &serveCommand{}
	cmd := &cobra.Command{
		Use:   "serve [--data DIR | --index DIR | --in PATH]",
		Short: "Serve a search page and Meilisearch's HTTP API",
		Long: `Serve a search page, a search box for any site, and Meilisearch's HTTP API.

--in and --index serve one read-only index, named default. --data keeps any
number of indexes, which clients make and fill; with --nats it is one node of a
cluster. The first line on standard error gives the address.`,
		Example: `  nearword serve --in ./public
  nearword serve --index ./films
  NEARWORD_MASTER_KEY=$(openssl rand -hex 32) nearword serve --data ./data --addr :7700
  nearword serve --data ./node --nats nats://127.0.0.1:4222 --shards 4 --hold 0,1`,
		Args: cobra.NoArgs,
		RunE: c.run,
	}
	flags := cmd.Flags()
	c.index.register(cmd)
	c.imports.register(cmd)
	c.cluster.register(cmd)
	flags.StringArrayVar(&c.in, "in", nil, "index `path` for this run only; takes the flags of 'nearword index' (repeatable)")
	flags.StringVar(&c.data, "data", "", "keep indexes, tasks and keys in `folder`, and take writes")
	flags.StringVar(&c.addr, "addr", "127.0.0.1:7700", "listen on `host:port`; port 0 picks a free one")
	flags.StringVar(&c.options.MasterKey, "master-key", "", "ask every request for this `key` or one made from it (default $NEARWORD_MASTER_KEY)")
	flags.StringArrayVar(&c.options.Origins, "allow-origin", nil, "let only the pages of `origin`, such as https://example.com, read answers (repeatable)")
	flags.BoolVar(&c.options.EscapeHTML, "escape-html", false, "escape the text in _formatted, for widgets that take it as HTML")
	flags.Uint16Var(&c.maxBody, "max-body", 256, "refuse a body of more than this many `MiB`, once decompressed")
	flags.Uint16Var(&c.maxAnswer, "max-answer", 128, "refuse a search whose answer has more than this many `MiB`, before compression")
	flags.DurationVar(&c.options.Timeout, "timeout", 30*time.Second, "stop a search, or a client that stalls, after this `duration`")
	flags.IntVar(&c.options.Concurrency, "concurrency", 0, "run `n` searches at once (default two for each core)")
	flags.IntVar(&c.options.Queue, "queue", 1024, "let `n` more searches wait, and answer 503 to the rest")
	flags.TextVar(&c.logLevel, "log-level", slog.LevelInfo, "log from this `level`: debug, which has every request, info, warn or error")
	flags.StringVar(&c.logFormat, "log-format", "text", "log as `text` or json")
	cmd.MarkFlagsMutuallyExclusive("data", "index", "in")
	_ = cmd.MarkFlagDirname("data")
	return cmd
}

func (c *serveCommand) configure(cmd *cobra.Command) error {
	o := &c.options
	o.MasterKey = strings.TrimSpace(cmp.Or(o.MasterKey, os.Getenv("NEARWORD_MASTER_KEY")))
	o.MaxBody, o.MaxAnswer = int64(c.maxBody)<<20, int64(c.maxAnswer)<<20
	if o.MaxBody == 0 || o.MaxAnswer == 0 || o.Timeout <= 0 || o.Concurrency < 0 || o.Queue <= 0 {
		return usagef("--max-body, --max-answer, --timeout, --concurrency and --queue must be above 0")
	}
	for _, name := range []string{"data", "master-key"} {
		if flag := cmd.Flag(name); flag.Changed && flag.Value.String() == "" {
			return usagef("--%s is empty", name)
		}
	}
	if name := importFlagGiven(cmd); name != "" && c.in == nil {
		return usagef("--%s says how to index files, so it needs --in", name)
	}
	for _, origin := range o.Origins {
		u, err := url.Parse(origin)
		if err != nil || u.Scheme == "" || u.Host == "" || !strings.EqualFold(strings.TrimRight(origin, "/"), u.Scheme+"://"+u.Host) {
			return usagef("--allow-origin is %q, but must be like https://example.com", origin)
		}
	}
	switch handling := (&slog.HandlerOptions{Level: c.logLevel}); c.logFormat {
	case "text":
		o.Logger = slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), handling))
	case "json":
		o.Logger = slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), handling))
	default:
		return usagef("--log-format is %q, but must be text or json", c.logFormat)
	}
	c.cluster.options.Server = *o
	return c.cluster.configure(c.data)
}

func importFlagGiven(cmd *cobra.Command) (name string) {
	var only cobra.Command
	new(importFlags).register(&only)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if only.Flags().Lookup(flag.Name) != nil {
			name = flag.Name
		}
	})
	return name
}

// listen takes the address before anything slow is done, so that a fault in it
// shows at once.
func (c *serveCommand) listen() (net.Listener, error) {
	addr, err := net.ResolveTCPAddr("tcp", c.addr)
	if err != nil {
		return nil, usagef("--addr must be like 127.0.0.1:7700: %v", err)
	}
	if c.data != "" && c.options.MasterKey == "" && !addr.IP.IsLoopback() {
		return nil, usagef("to take writes on %s, which other machines can reach, set --master-key or $NEARWORD_MASTER_KEY", c.addr)
	}
	listener, err := net.ListenTCP("tcp", addr)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --addr", err)
	}
	return listener, nil
}

func (c *serveCommand) openData(ctx context.Context) (*server.Server, error) {
	if c.cluster.wanted() {
		return cluster.Join(ctx, c.data, c.cluster.options)
	}
	return server.Open(c.data, c.options)
}

func (c *serveCommand) run(cmd *cobra.Command, _ []string) error {
	notes := holdBack(cmd) // before the logger is made, which must write to it too
	defer notes.release("")
	if err := c.configure(cmd); err != nil {
		return err
	}
	listener, err := c.listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	serve := func(s *server.Server, err error) error {
		if err != nil {
			return err
		}
		if key := c.options.MasterKey; key != "" && len(key) < 16 {
			warn(cmd, "the master key is short enough to be guessed from any key made with it; use at least 16 random characters")
		}
		limitGarbage(cmd.Context())
		notes.release("Serving " + addressOf(listener) + "\n")
		return errors.Join(s.Serve(cmd.Context(), listener), s.Close())
	}
	switch {
	case c.data != "":
		s, err := c.openData(cmd.Context())
		if errors.Is(err, server.ErrNotData) {
			err = fmt.Errorf("%w; --data takes a new or empty folder, and --index one that 'nearword index' made", err)
		}
		return serve(s, err)
	case c.in != nil:
		return c.imports.useTemporary(cmd, c.in, func(ix *nearword.Index) error {
			source := server.Source{Index: ix, Alias: baseName(c.in[0])}
			if info, err := os.Stat(c.in[0]); err == nil && info.IsDir() && len(c.in) == 1 {
				source.Folder = c.in[0]
			}
			return serve(server.ReadOnly(source, c.options))
		})
	}
	return c.index.use(func(ix *nearword.Index) error {
		return serve(server.ReadOnly(server.Source{Index: ix, Alias: baseName(c.index.dir())}, c.options))
	})
}

func baseName(path string) string {
	abs, _ := filepath.Abs(path)
	return filepath.Base(abs)
}

// addressOf returns a URL at which this machine reaches a listener.
func addressOf(listener net.Listener) string {
	addr := *listener.Addr().(*net.TCPAddr)
	if addr.IP.IsUnspecified() {
		addr.IP = net.IPv4(127, 0, 0, 1)
	}
	return "http://" + addr.String()
}
