package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// startServer runs the command, which TestMain has put on the path.
func startServer(t *testing.T, args ...string) (process *exec.Cmd, url string) {
	process = exec.CommandContext(t.Context(), "nearword", append([]string{"serve", "--addr", "127.0.0.1:0"}, args...)...)
	process.Env = append(os.Environ(), "NEARWORD_MASTER_KEY=")
	log, _ := process.StderrPipe()
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = process.Wait() })
	line, _ := bufio.NewReader(log).ReadString('\n')
	if _, err := fmt.Sscanf(line, "Serving %s", &url); err != nil {
		t.Fatalf("the first line is %q", line)
	}
	return process, url
}

func answerOf(t *testing.T, method, url, body string) string {
	request, _ := http.NewRequest(method, url, strings.NewReader(body))
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	data, _ := io.ReadAll(response.Body)
	if response.StatusCode >= 300 {
		t.Fatalf("%s %s: %s", method, url, data)
	}
	return string(data)
}

func TestServerKilledAfterA202FinishesTheTask(t *testing.T) {
	const rounds, each = 4, 2000
	dir := t.TempDir()
	for round := range rounds {
		process, url := startServer(t, "--data", dir)
		var docs strings.Builder
		for i := range each {
			fmt.Fprintf(&docs, `{"id":"%d-%d","text":"word%d of round %d"}`, round, i, i, round)
		}
		answerOf(t, "POST", url+"/indexes/a/documents", docs.String())
		answerOf(t, "DELETE", fmt.Sprintf("%s/indexes/a/documents/%d-0", url, round), "")
		time.Sleep(time.Duration(round*round) * 10 * time.Millisecond)
		_ = process.Process.Kill()
		_ = process.Wait()
	}
	_, url := startServer(t, "--data", dir)
	for start := time.Now(); !strings.Contains(answerOf(t, "GET", url+"/tasks?statuses=enqueued,processing", ""), `"total":0`); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("the tasks did not finish")
		}
	}
	tasks, stats := answerOf(t, "GET", url+"/tasks?statuses=succeeded", ""), answerOf(t, "GET", url+"/indexes/a/stats", "")
	if strings.Count(tasks, `"deletedDocuments":1,`) != rounds || !strings.Contains(stats, fmt.Sprintf(`"numberOfDocuments":%d,`, rounds*(each-1))) {
		t.Errorf("%s\n%s", stats, tasks)
	}
}

func TestServeSaysItsAddressBeforeItsLog(t *testing.T) {
	var stderr strings.Builder
	cmd := newServeCommand()
	cmd.SetErr(&stderr)
	notes := holdBack(cmd)
	log := cmd.ErrOrStderr()
	fmt.Fprintln(log, "early")
	notes.release("Serving\n")
	fmt.Fprintln(log, "late")
	if got, want := stderr.String(), "Serving\nearly\nlate\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestServeFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "notes")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "rain.md"), []byte("# Rain\n\nTake an umbrella."), 0o666); err != nil {
		t.Fatal(err)
	}
	process, url := startServer(t, "--in", dir)
	found := answerOf(t, "GET", url+"/indexes/notes/search?q=umbrela", "")
	if !strings.Contains(found, `"url":"rain.md`) || !strings.Contains(answerOf(t, "GET", url+"/site/rain.md", ""), "umbrella") {
		t.Error(found)
	}
	if runtime.GOOS != "windows" {
		_ = process.Process.Signal(os.Interrupt)
		if err := process.Wait(); err != nil {
			t.Errorf("after an interrupt: %v", err)
		}
	}
}
