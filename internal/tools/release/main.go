// Command release builds the archives of a release, and their checksums:
//
//	go run ./internal/tools/release [-out FOLDER] [OS/ARCH...]
//
// One commit and one version of Go give the same bytes on any machine.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const allTargets = "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64"

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	out := flag.String("out", "dist", "write the archives and SHA256SUMS to this `folder`")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "Usage: go run ./internal/tools/release [-out FOLDER] [OS/ARCH...]\nThe targets are by default %s.\n", allTargets)
		flag.PrintDefaults()
	}
	flag.Parse()
	targets, err := parseTargets(flag.Args())
	if err != nil {
		log.Print(err)
		os.Exit(2)
	}
	if err := release(*out, targets); err != nil {
		log.Fatal(err)
	}
}

func parseTargets(names []string) ([]target, error) {
	known := strings.Fields(allTargets)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%q is not a target; the targets are %s", name, allTargets)
		}
	}
	var targets []target
	for _, name := range known {
		if len(names) == 0 || slices.Contains(names, name) {
			system, arch, _ := strings.Cut(name, "/")
			targets = append(targets, target{system, arch})
		}
	}
	return targets, nil
}

// release writes nothing until every target is built: a failure leaves no half
// of a release, and git cannot take one archive for a change to the next one's source.
func release(out string, targets []target) error {
	var files []file
	var sums []byte
	for _, t := range targets {
		log.Printf("building %s/%s", t.os, t.arch)
		archive, err := t.archive()
		if err != nil {
			return fmt.Errorf("%s/%s: %w", t.os, t.arch, err)
		}
		files = append(files, archive)
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.data), archive.name)
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	for _, f := range append(files, file{"SHA256SUMS", 0o644, sums}) {
		path := filepath.Join(out, f.name)
		if err := os.WriteFile(path, f.data, f.mode); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}
