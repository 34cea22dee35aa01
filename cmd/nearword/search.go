package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
)

type searchCommand struct {
	index   indexFlag
	imports importFlags
	search  searchFlags

	in, facets       []string
	sorts, tieBreaks []string
	limit, offset    uint32
	facetLimit       uint32
	json             bool
	timeout          time.Duration
	importNames      []string
}

func newSearchCommand() *cobra.Command {
	var c searchCommand
	cmd := &cobra.Command{
		Use:   "search QUERY",
		Short: "Search an index, or a file or folder",
		Long: `Search prints the best hits, however the query is spelt. A query may hold
"a phrase", +must, -not, AND, OR, NOT, (brackets), field:word, word~2, prefix*
and =exactly. An empty query ('') lists everything. Put -- before a query that
starts with a minus.`,
		Example: `  nearword search "pride and prejudise"
  nearword search --in ./notes umbrela
  nearword search --filter 'year >= 2000' --sort year:desc --facet genres heist
  nearword search --facet price:10,20,50 --limit 0 ''`,
		Args: needs(1, "a query; '' lists everything"),
		RunE: c.run,
	}
	c.imports.register(cmd)
	flags := cmd.Flags()
	flags.VisitAll(func(flag *pflag.Flag) { // they would drown the rest of the help
		flag.Hidden, c.importNames = true, append(c.importNames, flag.Name)
	})
	c.index.register(cmd)
	c.search.register(cmd)
	flags.StringArrayVar(&c.in, "in", nil, "index `path` for this run only; takes the flags of 'nearword index' (repeatable)")
	flags.BoolVar(&c.json, "json", false, "print one JSON object")
	flags.Uint32Var(&c.limit, "limit", 10, "print `n` hits")
	flags.Uint32Var(&c.offset, "offset", 0, "skip the first `n` hits")
	flags.StringVar(&c.search.q.Filter, "filter", "", "keep the hits that pass `expr`, such as 'year >= 2000 AND genre = Drama'")
	flags.StringSliceVar(&c.sorts, "sort", nil, "order by `field:asc`, field:desc or field:natural before the score; _words:desc puts hits with more of the words first (repeatable)")
	flags.StringSliceVar(&c.tieBreaks, "tie-break", nil, "order equal scores by `field:asc`, field:desc or field:natural (repeatable)")
	flags.StringArrayVar(&c.facets, "facet", nil, "count hits by the values of `field`, or by ranges as in price:10,20 (repeatable)")
	flags.Uint32Var(&c.facetLimit, "facet-limit", 100, "print the `n` commonest values of a facet; 0 for all")
	flags.StringVar(&c.search.q.Distinct, "distinct", "", "give one hit for each value of `field`")
	flags.BoolVar(&c.search.q.Explain, "explain", false, "show each word's expansions and the parts of each score")
	flags.TextVar(&c.search.q.Syntax, "syntax", query.SyntaxLenient, "`lenient`; strict to report faults in the query; plain for no operators")
	flags.DurationVar(&c.timeout, "timeout", 0, "give up on the search after this `duration`, such as 200ms")
	cmd.MarkFlagsMutuallyExclusive("index", "in")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if strings.HasPrefix(err.Error(), "unknown shorthand") {
			return fmt.Errorf("%w; to exclude a word, quote the whole query or put -- before it", err)
		}
		return cmd.Root().FlagErrorFunc()(cmd, err)
	})
	return cmd
}

func (c *searchCommand) query(cmd *cobra.Command, words []string) (nearword.Query, error) {
	if c.timeout < 0 {
		return nearword.Query{}, usagef("--timeout cannot be negative")
	}
	var sortErr, tieErr error
	c.search.q.Sort, sortErr = parseSorts(c.sorts)
	c.search.q.TieBreak, tieErr = parseSorts(c.tieBreaks)
	if err := cmp.Or(sortErr, tieErr); err != nil {
		return nearword.Query{}, usageError{err}
	}
	for _, text := range c.facets {
		c.search.q.Facets = append(c.search.q.Facets, parseFacets(text, noneIfZero(c.facetLimit))...)
	}
	q, err := c.search.query(cmd)
	q.Text, q.Offset, q.Limit = strings.Join(words, " "), int(c.offset), noneIfZero(c.limit)
	return q, err
}

func parseSorts(texts []string) (sorts []query.Sort, err error) {
	sorts = make([]query.Sort, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		sorts[i], err = query.ParseSort(texts[i])
	}
	return sorts, err
}

// noneIfZero turns a flag's 0 into the library's negative, where 0 is the default.
func noneIfZero(n uint32) int { return cmp.Or(int(n), -1) }

// parseFacets reads "genre", "genre,year" or "price:10,20".
func parseFacets(text string, limit int) (facets []query.Facet) {
	if field, bounds, _ := strings.Cut(text, ":"); bounds != "" && strings.ContainsAny(bounds[:1], "-0123456789") {
		return []query.Facet{{Field: field, Bounds: strings.Split(strings.ReplaceAll(bounds, ", ", ","), ",")}}
	}
	for field := range strings.SplitSeq(text, ",") {
		facets = append(facets, query.Facet{Field: strings.TrimSpace(field), Limit: limit})
	}
	return facets
}

func (c *searchCommand) run(cmd *cobra.Command, words []string) error {
	q, err := c.query(cmd, words)
	if err != nil {
		return err
	}
	answer := func(ix *nearword.Index) error { return c.answer(cmd, ix, q) }
	if len(c.in) > 0 {
		return c.imports.useTemporary(cmd, c.in, answer)
	}
	for _, name := range c.importNames {
		if cmd.Flags().Changed(name) {
			return usagef("--%s says how to index, so it needs --in; see also --search-fields and --json", name)
		}
	}
	err = c.index.use(answer)
	if errors.Is(err, nearword.ErrNoIndex) {
		return fmt.Errorf("%w\nTo search files without an index, name them with --in PATH", err)
	}
	return err
}

func (c *searchCommand) answer(cmd *cobra.Command, ix *nearword.Index, q nearword.Query) error {
	ctx := cmd.Context()
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	result, err := ix.Search(ctx, q)
	if _, faulty := errors.AsType[*nearword.QueryError](err); faulty {
		return usageError{err}
	} else if c.timeout > 0 && errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("the search was stopped before it finished: it took longer than --timeout %s", c.timeout)
	} else if err != nil {
		return err
	}
	for _, note := range result.Notes {
		warn(cmd, note)
	}
	if c.json {
		return printJSON(cmd.OutOrStdout(), result)
	}
	return printResult(cmd.OutOrStdout(), result, q)
}
