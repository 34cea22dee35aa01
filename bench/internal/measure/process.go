//go:build linux

package measure

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

// A Cost is what a process took.
type Cost struct {
	Wall, CPU time.Duration
	Peak      int64 // bytes of memory
}

// Process runs cmd to its end. What it says on standard error is shown only if it fails.
func Process(cmd *exec.Cmd) (Cost, error) {
	var messages bytes.Buffer
	cmd.Stderr = &messages
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return Cost{}, fmt.Errorf("%s: %w\n%s", filepath.Base(cmd.Path), err, &messages)
	}
	state := cmd.ProcessState
	return Cost{time.Since(start), state.UserTime() + state.SystemTime(), state.SysUsage().(*syscall.Rusage).Maxrss << 10}, nil
}
