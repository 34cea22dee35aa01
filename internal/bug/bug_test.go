package bug

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"testing"
)

func explode() error { panic(io.EOF) }

func logged(err error) string {
	var out strings.Builder
	slog.New(slog.NewTextHandler(&out, nil)).Error("failed", "error", err, Attr(err))
	return out.String()
}

func TestAPanicBecomesAnErrorWithItsStack(t *testing.T) {
	err := fmt.Errorf("searching: %w", Catch(explode))
	if !strings.Contains(err.Error(), "a bug in Nearword") || strings.Contains(err.Error(), "explode") || errors.Is(err, io.EOF) {
		t.Errorf("the error is %v", err)
	}
	if line := logged(err); !strings.Contains(line, "stack=") || !strings.Contains(line, "bug.explode") {
		t.Errorf("the log has %s", line)
	}
}

func TestAnOrdinaryErrorIsLeftAlone(t *testing.T) {
	err := Catch(func() error { return io.EOF })
	if line := logged(err); err != io.EOF || !strings.HasSuffix(line, "error=EOF\n") {
		t.Errorf("the error is %v, and the log has %s", err, line)
	}
}
