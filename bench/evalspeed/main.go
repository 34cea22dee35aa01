//go:build linux

// Command evalspeed times "nearword eval" against sort(1) on a large made-up run.
//
//	go run ./evalspeed [-topics 7000] [-depth 1000] [-shuffle]
package main

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/nearword/nearword/bench/internal/command"
	"github.com/nearword/nearword/bench/internal/measure"
)

type workload struct {
	topics, depth int
	shuffle       bool
	prefix        string
}

func main() {
	var w workload
	flag.IntVar(&w.topics, "topics", 7000, "topics in the run")
	flag.IntVar(&w.depth, "depth", 1000, "hits for each topic")
	flag.BoolVar(&w.shuffle, "shuffle", false, "write the run's lines in random order")
	flag.StringVar(&w.prefix, "prefix", "", "what stands before the seven digits of each document's id")
	flag.Parse()
	if err := w.measure(); err != nil {
		fmt.Fprintln(os.Stderr, "evalspeed:", err)
		os.Exit(1)
	}
}

func (w workload) measure() error {
	dir, err := os.MkdirTemp("", "evalspeed")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	binary, err := command.Build(context.Background(), dir)
	if err != nil {
		return err
	}
	qrels, run := filepath.Join(dir, "qrels"), filepath.Join(dir, "run")
	if err := errors.Join(writeFile(qrels, w.writeJudgements), writeFile(run, w.writeRun)); err != nil {
		return err
	}
	fmt.Printf("%d lines\n%-28s %7s %7s %8s %12s\n", w.topics*w.depth, "", "wall s", "CPU s", "peak MB", "wall / sort")
	var sorting time.Duration
	for i, c := range []struct {
		name string
		args []string
	}{
		{"LC_ALL=C sort", []string{"sort", run}},
		{"nearword eval", []string{binary, "eval", qrels, run}},
		{"nearword eval -m all_trec", []string{binary, "eval", "-m", "all_trec", qrels, run}},
	} {
		cmd := exec.Command(c.args[0], c.args[1:]...)
		cmd.Env = append(os.Environ(), "LC_ALL=C") // where sort is at its fastest
		used, err := measure.Process(cmd)
		if err != nil {
			return err
		}
		if i == 0 {
			sorting = used.Wall
		}
		fmt.Printf("%-28s %7.2f %7.2f %8d %12.2f\n", c.name, used.Wall.Seconds(), used.CPU.Seconds(), used.Peak/1e6, used.Wall.Seconds()/sorting.Seconds())
	}
	return nil
}

func writeFile(path string, write func(*bufio.Writer)) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	write(out)
	return errors.Join(out.Flush(), file.Close())
}

// document returns a scattered id, another for each rank since the modulus is prime.
func (w workload) document(topic, rank int) string {
	return fmt.Sprintf("%s%07d", w.prefix, (topic*7919+rank*2750159)%9999991)
}

// writeJudgements judges 20 documents for each topic, of which half are retrieved.
func (w workload) writeJudgements(out *bufio.Writer) {
	for topic := range w.topics {
		for i := range 20 {
			fmt.Fprintf(out, "%d 0 %s %d\n", topic, w.document(topic, i*(w.depth/10+1)), (topic+i)%3)
		}
	}
}

func (w workload) writeRun(out *bufio.Writer) {
	random := rand.New(rand.NewPCG(1, 2))
	order := make([]int32, w.topics*w.depth)
	for i := range order {
		order[i] = int32(i)
	}
	if w.shuffle {
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	}
	for _, line := range order {
		topic, rank := int(line)/w.depth, int(line)%w.depth
		score := 30 * (1 - (float64(rank)+random.Float64())/float64(w.depth))
		fmt.Fprintf(out, "%d Q0 %s %d %.6f bench\n", topic, w.document(topic, rank), rank+1, score)
	}
}
