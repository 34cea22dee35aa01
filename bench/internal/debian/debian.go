// Package debian fetches the Debian packages that the benchmarks take their
// data and their peers from. It installs nothing.
package debian

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// DefaultCache returns the folder where packages are kept between runs.
func DefaultCache() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "nearword-bench", "debs")
}

// Unpack returns the folder in cache that holds a package's files. The first
// time, it downloads them with apt-get.
func Unpack(ctx context.Context, cache, name string) (string, error) {
	dir := filepath.Join(cache, name)
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	if err := os.MkdirAll(cache, 0o755); err != nil {
		return "", err
	}
	// A download that is cut short must not pass for the package next time.
	work, err := os.MkdirTemp(cache, ".download-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(work)
	if err := run(ctx, work, "apt-get", "download", name); err != nil {
		return "", fmt.Errorf("cannot download %s; has apt-get update been run? %w", name, err)
	}
	archives, err := os.ReadDir(work)
	if err != nil || len(archives) != 1 {
		return "", fmt.Errorf("downloading %s gave %d files: %v", name, len(archives), err)
	}
	if err := run(ctx, work, "dpkg", "--extract", archives[0].Name(), "files"); err != nil {
		return "", err
	}
	return dir, os.Rename(filepath.Join(work, "files"), dir)
}

func run(ctx context.Context, dir, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, output)
	}
	return nil
}
