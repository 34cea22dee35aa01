package main

import (
	"bufio"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"

	"github.com/nearword/nearword/bench/internal/lucene"
	"github.com/nearword/nearword/eval"
)

//go:embed lucene/LuceneRanker.java
var rankerSource []byte

// compileRanker compiles LuceneRanker into dir, and returns its class path.
func compileRanker(ctx context.Context, cache, dir string) (string, error) {
	source := filepath.Join(dir, "LuceneRanker.java")
	if err := os.WriteFile(source, rankerSource, 0o666); err != nil {
		return "", err
	}
	return lucene.Compile(ctx, cache, source, dir)
}

// A ranker is a Java process that holds Lucene's index of one collection.
type ranker struct {
	cmd *exec.Cmd

	mu      sync.Mutex // held from a request until its answer
	stdin   io.WriteCloser
	answers *json.Decoder
}

func startRanker(ctx context.Context, classPath string, items []item) (*ranker, error) {
	// The run is too short for the optimising compiler to pay.
	cmd := exec.CommandContext(ctx, "java", "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", classPath, "LuceneRanker")
	cmd.Stderr = os.Stderr
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		return nil, err
	}
	r := &ranker{cmd: cmd, stdin: stdin, answers: json.NewDecoder(stdout)}
	if err := writeItems(stdin, items); err != nil {
		return nil, errors.Join(err, r.close())
	}
	return r, nil
}

func (r *ranker) close() error { return errors.Join(r.stdin.Close(), r.cmd.Wait()) }

func writeItems(w io.Writer, items []item) error {
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	for _, it := range items {
		text, err := allText(it)
		if err != nil {
			return err
		}
		if err := encoder.Encode(map[string]string{"id": it.id, "title": typed(it.title), "text": text}); err != nil {
			return err
		}
	}
	fmt.Fprintln(out)
	return out.Flush()
}

// allText returns the strings of all of an item's fields but its id.
func allText(it item) (string, error) {
	record, err := it.fields()
	return record.text(slices.Sorted(maps.Keys(record))...), err
}

// searchFunc searches with one of LuceneRanker's set-ups.
func (r *ranker) searchFunc(setup string, prefix bool) eval.SearchFunc {
	return func(_ context.Context, text string, depth int) (hits []eval.Hit, err error) {
		r.mu.Lock()
		defer r.mu.Unlock()
		err = json.NewEncoder(r.stdin).Encode(map[string]any{"setup": setup, "text": text, "prefix": prefix, "depth": depth})
		if err == nil {
			err = r.answers.Decode(&hits)
		}
		if err != nil {
			return nil, fmt.Errorf("asking Lucene: %w", err)
		}
		return hits, nil
	}
}
