package api

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// scripted is a backend whose searches are a function.
type scripted struct {
	Backend
	view.Reader
	search func(ctx context.Context, q nearword.Query) error
}

func (s scripted) Index(string) *view.Index {
	return &view.Index{Reader: s, Settings: settings.Default()}
}

func (s scripted) Search(ctx context.Context, q nearword.Query) (*nearword.Result, error) {
	return &nearword.Result{}, s.search(ctx, q)
}

func post(a *API, body string) *httptest.ResponseRecorder {
	answer, request := httptest.NewRecorder(), httptest.NewRequest("POST", "/indexes/a/search", strings.NewReader(body))
	request.Header.Set("Content-Type", jsonType)
	a.ServeHTTP(answer, request)
	return answer
}

func checkNothingIsHeld(t *testing.T, a *API) {
	t.Helper()
	bodies, answers, turns := a.budgets.searchBodies.Used(), a.budgets.answers.Used(), len(a.work.running)+len(a.largeWork.running)
	if bodies != 0 || answers != 0 || turns != 0 {
		t.Errorf("%d bytes of bodies, %d of answers and %d turns are still held", bodies, answers, turns)
	}
}

func explode() error { panic("no such luck") }

func TestBugIsReportedAsABug(t *testing.T) {
	for name, fail := range map[string]func() error{
		"a panic":                explode,
		"an error with a bug":    func() error { return fmt.Errorf("searching: %w", bug.Catch(explode)) },
		"a refusal beside a bug": func() error { return errors.Join(problem.NoIndex("a"), bug.Catch(explode)) },
	} {
		var log bytes.Buffer
		backend := scripted{search: func(context.Context, nearword.Query) error { return fail() }}
		a := New(backend, Options{Logger: slog.New(slog.NewTextHandler(&log, nil))}, nil)
		answer := post(a, "{}"+strings.Repeat(" ", largeBytes))
		if body := answer.Body.String(); answer.Code != 500 || !strings.Contains(body, "is a bug") || strings.Contains(body, "explode") {
			t.Errorf("%s: got %d %s", name, answer.Code, body)
		}
		if !strings.Contains(log.String(), "api.explode") {
			t.Errorf("%s: the log has no stack: %s", name, &log)
		}
		checkNothingIsHeld(t, a)
	}
}

// endless is a search that runs until it is stopped, if its text starts with "endless".
func endless(ctx context.Context, q nearword.Query) error {
	if strings.HasPrefix(q.Text, "endless") {
		<-ctx.Done()
	}
	return ctx.Err()
}

func TestLargeSearchesLeaveTurnsAndMemoryForOthers(t *testing.T) {
	for name, large := range map[string]string{
		"many prefixes":               `{"q":"endless a* b* c*"}`,
		"many hits":                   `{"q":"endless","limit":1000}`,
		"a long body":                 `{"q":"endless"}` + strings.Repeat(" ", largeBytes),
		"bodies that fill the budget": `{"q":"endless"}` + strings.Repeat(" ", maxSmallBody-100_000),
	} {
		synctest.Test(t, func(t *testing.T) {
			a := New(scripted{search: endless}, Options{Concurrency: 2, Queue: 18}, nil)
			statuses := make(chan int, 24)
			for range cap(statuses) {
				go func() { statuses <- post(a, large).Code }()
				synctest.Wait()
			}
			start := time.Now()
			if answer := post(a, "{}"+strings.Repeat(" ", largeBytes-2)); answer.Code != 200 || time.Since(start) > 0 {
				t.Errorf("%s: an ordinary search got %d after %v: %s", name, answer.Code, time.Since(start), answer.Body)
			}
			for range cap(statuses) {
				if status := <-statuses; status != 503 {
					t.Errorf("%s: a large search got %d", name, status)
				}
			}
			checkNothingIsHeld(t, a)
		})
	}
}

func TestSlowSearchesStepAside(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slow := func(ctx context.Context, q nearword.Query) error {
			select {
			case <-time.After(time.Duration(len(q.Text)) * time.Second):
			case <-ctx.Done():
			}
			return ctx.Err()
		}
		a := New(scripted{search: slow}, Options{Concurrency: 2}, nil)
		answers := make(chan *httptest.ResponseRecorder, 2)
		for range cap(answers) {
			go func() { answers <- post(a, `{"q":"nine secs"}`) }()
		}
		time.Sleep(largeTime * 5 / 2)
		start := time.Now()
		if answer := post(a, "{}"); answer.Code != 200 || time.Since(start) > largeTime {
			t.Errorf("a quick search got %d after %v", answer.Code, time.Since(start))
		}
		for range cap(answers) {
			if answer := <-answers; answer.Code != 200 || !json.Valid(answer.Body.Bytes()) {
				t.Errorf("a slow search got %d %s", answer.Code, answer.Body)
			}
		}
		checkNothingIsHeld(t, a)
	})
}

func TestTimeOutIsAnsweredOverHTTP2(t *testing.T) {
	const timeout = 500 * time.Millisecond
	late := func(ctx context.Context, _ nearword.Query) error {
		<-ctx.Done()
		time.Sleep(timeout / 5)
		return ctx.Err()
	}
	server := httptest.NewUnstartedServer(New(scripted{search: late}, Options{Timeout: timeout}, nil))
	server.EnableHTTP2 = true
	server.StartTLS()
	defer server.Close()
	response, err := server.Client().Get(server.URL + "/indexes/a/search")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.ProtoMajor != 2 || response.StatusCode != 503 {
		t.Errorf("got %s %s", response.Proto, response.Status)
	}
}

// listenWithRoomFor serves an API that takes n connections, and returns a way to dial it.
func listenWithRoomFor(t *testing.T, n int, a *API) (dial func(send string) net.Conn) {
	server := httptest.NewUnstartedServer(a)
	server.Listener = limitConnections(server.Listener, n)
	server.Config.ConnContext, server.Config.ConnState = withConnection, followConnection
	server.Start()
	t.Cleanup(server.Close)
	return func(send string) net.Conn {
		conn, err := net.Dial("tcp", server.Listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { conn.Close() })
		conn.SetDeadline(time.Now().Add(time.Minute))
		io.WriteString(conn, send)
		return conn
	}
}

// statusOn returns the status of the next answer, or 0 if the connection is closed.
func statusOn(conn net.Conn) int {
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		return 0
	}
	io.Copy(io.Discard, response.Body)
	return response.StatusCode
}

const searchHeader = "GET /indexes/a/search HTTP/1.1\r\nHost: a\r\n"

func TestIdleConnectionMakesWayAndBusyOneDoesNot(t *testing.T) {
	backend := newSlow()
	dial := listenWithRoomFor(t, 2, New(backend, Options{}, nil))
	busy := dial(searchHeader + "\r\n")
	<-backend.entered
	idle := dial("")
	for statusOn(dial("GET /health HTTP/1.1\r\nHost: a\r\n\r\n")) != 200 { // refused until the other has idled a while
		time.Sleep(50 * time.Millisecond)
	}
	close(backend.release)
	if busy, idle := statusOn(busy), statusOn(idle); busy != 200 || idle != 0 {
		t.Errorf("the busy connection got %d, and the idle one %d", busy, idle)
	}
}

func TestHeadersAreChargedUntilTheirRequestEnds(t *testing.T) {
	dial := listenWithRoomFor(t, 8, New(scripted{search: endless}, Options{}, nil))
	conn := dial("")
	for range 5 {
		fmt.Fprintf(conn, "%sCookie: %s\r\n\r\n", searchHeader, strings.Repeat("a", 40_000))
		if status := statusOn(conn); status != 200 {
			t.Fatalf("a header that fits got %d", status)
		}
	}
	if status := statusOn(dial(searchHeader + strings.Repeat("A:\r\n", 2000))); status != 503 {
		t.Errorf("an unfinished header of many lines got %d", status)
	}
}
