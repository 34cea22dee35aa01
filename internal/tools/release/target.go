package main

import (
	"bytes"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/nearword/nearword/internal/version"
)

const command = "github.com/nearword/nearword/cmd/nearword"

// A target is a system and a processor, as GOOS and GOARCH name them.
type target struct{ os, arch string }

// archive builds the command and packs it with its notices.
func (t target) archive() (file, error) {
	notices, err := t.notices()
	if err != nil {
		return file{}, err
	}
	binary, err := t.build()
	if err != nil {
		return file{}, err
	}
	build, err := buildinfo.Read(bytes.NewReader(binary))
	if err != nil {
		return file{}, err
	}
	info := version.Of(build)
	program, extension, pack := "nearword", ".tar.gz", packTar
	if t.os == "windows" {
		program, extension, pack = "nearword.exe", ".zip", packZip
	}
	folder := fmt.Sprintf("nearword-%s-%s-%s", info.Number, t.os, t.arch)
	data, err := pack(info.Time, []file{
		{folder + "/" + program, 0o755, binary},
		{folder + "/THIRD-PARTY-NOTICES.txt", 0o644, notices},
	})
	return file{folder + extension, 0o644, data}, err
}

// build leaves out the builder's paths, and the symbols that only a debugger
// reads. Stack traces and profiles keep their names and lines.
func (t target) build() ([]byte, error) {
	dir, err := os.MkdirTemp("", "nearword-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "nearword")
	if _, err := t.runGo("build", "-trimpath", "-buildvcs=auto", "-ldflags=-s -w", "-o", path, command); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// runGo runs the go command for the target, overriding those of the builder's
// settings that would change the binary.
func (t target) runGo(args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "GOOS="+t.os, "GOARCH="+t.arch, "CGO_ENABLED=0",
		"GOAMD64=v1", "GOARM64=v8.0", "GOFLAGS=-mod=readonly", "GOWORK=off", "GOEXPERIMENT=", "GOFIPS140=off")
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return out, nil
}
