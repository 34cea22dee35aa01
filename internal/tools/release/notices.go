package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A dependency is the Go distribution or a module, with the part of it that is linked.
type dependency struct {
	name, version string
	files         fs.FS
	packages      []string // folders in files
}

// notices returns the notices of everything that the command links on the target.
func (t target) notices() ([]byte, error) {
	dependencies, err := t.dependencies()
	if err != nil {
		return nil, err
	}
	return joinNotices(dependencies)
}

// dependencies returns Go, then the modules in order of name.
func (t target) dependencies() ([]*dependency, error) {
	env, err := t.runGo("env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	goVersion, goRoot, _ := strings.Cut(strings.TrimSpace(string(env)), "\n")
	list, err := t.runGo("list", "-deps", "-json=Dir,Module", command)
	if err != nil {
		return nil, err
	}
	type module struct {
		Path, Version, Dir string
		Main               bool
	}
	byName := map[string]*dependency{}
	for decoder := json.NewDecoder(bytes.NewReader(list)); decoder.More(); {
		var pkg struct {
			Dir    string
			Module module
		}
		if err := decoder.Decode(&pkg); err != nil {
			return nil, err
		}
		from := pkg.Module
		if from.Main { // its own packages need a notice only for data that they embed
			if licences, _ := fs.Glob(os.DirFS(pkg.Dir), "*-LICENSE"); len(licences) > 0 {
				name := "The data in package " + filepath.Base(pkg.Dir)
				byName[name] = &dependency{name: name, files: os.DirFS(pkg.Dir), packages: []string{"."}}
			}
			continue
		} else if from.Path == "" {
			from = module{Path: "Go", Version: strings.TrimPrefix(goVersion, "go"), Dir: goRoot}
		}
		folder, err := filepath.Rel(from.Dir, pkg.Dir)
		if err != nil {
			return nil, err
		}
		if byName[from.Path] == nil {
			byName[from.Path] = &dependency{name: from.Path, version: from.Version, files: os.DirFS(from.Dir)}
		}
		byName[from.Path].packages = append(byName[from.Path].packages, filepath.ToSlash(folder))
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b *dependency) int { return strings.Compare(a.name, b.name) }), nil
}

func joinNotices(dependencies []*dependency) ([]byte, error) {
	text := []byte("Nearword's binary holds the following software. These are its authors' notices.\n")
	for _, d := range dependencies {
		names, err := d.noticeFiles()
		if err != nil {
			return nil, fmt.Errorf("%s %s: %w", d.name, d.version, err)
		}
		text = fmt.Appendf(text, "\n%[1]s\n%s %s\n%[1]s\n", strings.Repeat("=", 79), d.name, d.version)
		if d.name == "github.com/klippa-app/go-pdfium" {
			text = append(text, pdfiumRemark...)
		}
		for _, name := range names {
			notice, err := fs.ReadFile(d.files, name)
			if err != nil {
				return nil, fmt.Errorf("%s %s: %w", d.name, d.version, err)
			}
			text = fmt.Appendf(text, "\n--- %s ---\n\n%s\n", name, bytes.TrimRight(notice, "\r\n"))
		}
	}
	return text, nil
}

const pdfiumRemark = `
This module embeds a WebAssembly build of PDFium, which its README says comes
under the Apache License 2.0. It ships only the notices below. PDFium's own, and
those of the libraries compiled into it, are with its source:
https://pdfium.googlesource.com/pdfium/
`

// noticeFiles returns the notices that stand in the folder of a linked package
// or in one above it. It fails if none of them is a licence.
func (d *dependency) noticeFiles() ([]string, error) {
	licence := regexp.MustCompile(`(?i)licen[cs]e|copying`)
	notice := regexp.MustCompile(`(?i)(^|[-_.])((un)?licen[cs]es?|copying|copyright|notices?|patents|authors)($|[-_.])`)
	var names []string
	for _, folder := range d.linkedFolders() {
		err := fs.WalkDir(d.files, folder, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || name == folder:
				return err
			case path.Dir(name) == folder && !notice.MatchString(entry.Name()): // all in a folder of notices is one
				if entry.IsDir() {
					return fs.SkipDir
				}
			case !entry.IsDir() && !slices.Contains([]string{".go", ".sh"}, path.Ext(name)):
				names = append(names, name)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(names, licence.MatchString) {
		return nil, errors.New("it is linked, but has no licence file to ship")
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

func (d *dependency) linkedFolders() []string {
	folders := map[string]bool{".": true}
	for _, folder := range d.packages {
		for ; !folders[folder]; folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	return slices.Sorted(maps.Keys(folders))
}
