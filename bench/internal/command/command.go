// Package command builds the nearword command, for the benchmarks that run it.
package command

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
)

// Build puts the binary into dir and returns its path. The working folder must be bench.
func Build(ctx context.Context, dir string) (string, error) {
	binary := filepath.Join(dir, "nearword")
	if out, err := exec.CommandContext(ctx, "go", "build", "-C", "..", "-o", binary, "./cmd/nearword").CombinedOutput(); err != nil {
		return "", fmt.Errorf("building nearword: %w\n%s", err, out)
	}
	return binary, nil
}
