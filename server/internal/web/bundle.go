package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"strings"
)

// bundle joins a module and all that it imports into one classic script, which any site can load with one request
// and without CORS.
//
// It knows only the forms that our modules use, each on one line:
//
//	import { a, b } from "./module.js";
//	import name from "./sheet.css" with { type: "css" };
//	export function f() {
//
// The modules come to share one scope, so their top-level names must differ.
func bundle(files fs.FS, entry string) ([]byte, error) {
	b := bundler{files: files, added: map[string]bool{}}
	b.out.WriteString("(() => {\n\"use strict\";\n")
	if err := b.addModule(entry); err != nil {
		return nil, err
	}
	b.out.WriteString("})();\n")
	return b.out.Bytes(), nil
}

type bundler struct {
	files fs.FS
	added map[string]bool
	out   bytes.Buffer
}

func (b *bundler) addModule(name string) error {
	if b.added[name] {
		return nil
	}
	b.added[name] = true
	source, err := fs.ReadFile(b.files, name)
	if err != nil {
		return err
	}
	for line := range strings.Lines(string(source)) {
		if clause, ok := strings.CutPrefix(line, "import "); !ok {
			b.out.WriteString(strings.TrimPrefix(line, "export "))
		} else if err := b.addImport(path.Dir(name), clause); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (b *bundler) addImport(dir, clause string) error {
	binding, rest, ok := strings.Cut(clause, ` from "`)
	if !ok {
		return fmt.Errorf("cannot join the import %q: write it on one line", clause)
	}
	target, _, _ := strings.Cut(rest, `"`)
	name := path.Join(dir, target)
	if path.Ext(name) == ".css" {
		return b.addStyleSheet(binding, name)
	}
	return b.addModule(name)
}

// addStyleSheet builds the sheet in script, which a host's Content-Security-Policy allows where it forbids <style>.
func (b *bundler) addStyleSheet(binding, name string) error {
	source, err := fs.ReadFile(b.files, name)
	if err != nil {
		return err
	}
	literal, err := json.Marshal(string(source))
	if err != nil {
		return err
	}
	fmt.Fprintf(&b.out, "const %[1]s = new CSSStyleSheet();\n%[1]s.replaceSync(%s);\n", binding, literal)
	return nil
}
