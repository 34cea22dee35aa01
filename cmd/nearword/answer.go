package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/spf13/cobra"
)

// An answerFunc appends the output for one text. It is called from many goroutines.
type answerFunc func(out []byte, text string) ([]byte, error)

const (
	textsPerBatch = 64
	heldOutput    = 1 << 20 // the bytes a batch may gather before it waits its turn
)

// answerEach answers each argument, or each line of standard input if there is
// none or for "-". Answers come in order, and as soon as the input pauses, so
// that a person or a program can hold a conversation.
func answerEach(cmd *cobra.Command, args []string, encoding string, threads int, answer answerFunc) error {
	ctx, fail := context.WithCancelCause(cmd.Context())
	defer fail(nil)
	texts, readErr := make(chan string, 16*textsPerBatch), make(chan error, 1)
	go func() {
		defer close(texts)
		readErr <- sendTexts(ctx, cmd, args, encoding, texts)
	}()

	queue := batchQueue{texts: texts, last: make(chan struct{})}
	close(queue.last)
	var workers sync.WaitGroup
	for range threads {
		workers.Go(func() {
			var out []byte
			for b := queue.take(ctx); len(b.texts) > 0; b = queue.take(ctx) {
				var err error
				if out, err = b.answer(ctx, cmd.OutOrStdout(), out[:0], answer); err != nil {
					fail(err)
				}
				close(b.done)
			}
		})
	}
	workers.Wait()
	if ctx.Err() != nil {
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		return context.Cause(ctx)
	}
	return <-readErr
}

func sendTexts(ctx context.Context, cmd *cobra.Command, args []string, encoding string, texts chan<- string) error {
	send := func(text string) bool {
		select {
		case texts <- text:
			return true
		case <-ctx.Done():
			return false
		}
	}
	if len(args) == 0 {
		args = []string{"-"}
	}
	for _, arg := range args {
		if arg != "-" {
			send(arg)
		} else if err := sendInputLines(cmd, encoding, send); err != nil {
			return err
		}
	}
	return nil
}

func sendInputLines(cmd *cobra.Command, encoding string, send func(string) bool) error {
	lines, name, err := openLines(cmd, "-", encoding)
	if err != nil {
		return err
	}
	defer lines.Close()
	for {
		line, err := lines.ReadLine()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", name, lines.Line(), err)
		}
		if text := strings.TrimSpace(string(line)); text != "" && !send(text) {
			return nil
		}
	}
}

// A batch is some consecutive texts. It may write once turn is closed.
type batch struct {
	texts      []string
	turn, done chan struct{}
}

type batchQueue struct {
	mu    sync.Mutex
	texts <-chan string
	last  chan struct{} // the latest batch's done
}

// take waits for one text, and adds those that are ready.
func (q *batchQueue) take(ctx context.Context) batch {
	q.mu.Lock()
	defer q.mu.Unlock()
	b := batch{turn: q.last, done: make(chan struct{})}
	select {
	case text, ok := <-q.texts:
		if !ok {
			return b
		}
		b.texts = append(b.texts, text)
	case <-ctx.Done():
		return b
	}
	for len(b.texts) < textsPerBatch && len(q.texts) > 0 {
		b.texts = append(b.texts, <-q.texts)
	}
	q.last = b.done
	return b
}

func (b batch) answer(ctx context.Context, w io.Writer, out []byte, answer answerFunc) ([]byte, error) {
	for i, text := range b.texts {
		var failure error
		out, failure = answer(out, text)
		if failure != nil || ctx.Err() != nil || len(out) > heldOutput || i == len(b.texts)-1 {
			<-b.turn
			if ctx.Err() != nil {
				return out, ctx.Err()
			}
			if _, err := w.Write(out); err != nil {
				return out, err
			}
			out = out[:0]
		}
		if failure != nil {
			return out, failure
		}
	}
	return out, nil
}
