package corpus

import (
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
)

// A walk lists the files under one folder, in order of name.
type walk struct {
	ctx        context.Context
	visit      func(entry) error
	filter     fileFilter
	name, root string // the folder as the user named it, and its absolute path
	ignored    []fs.FileInfo

	// trees holds the real paths of the folder and of the links followed out
	// of it. No folder is entered twice, so loops end.
	trees []string
}

func (r *Reader) folder(name, abs string) input {
	return input{sized: true, list: func(ctx context.Context, visit func(entry) error) error {
		real, err := filepath.EvalSymlinks(abs)
		if err != nil {
			return err
		}
		w := walk{ctx: ctx, visit: visit, name: name, root: abs, trees: []string{real}}
		w.filter = fileFilter{include: r.opts.Include, exclude: r.opts.Exclude, site: isBuiltSite(abs)}
		for _, dir := range r.opts.Ignore {
			if info, err := os.Stat(dir); err == nil {
				w.ignored = append(w.ignored, info)
			}
		}
		return w.child("", false)
	}}
}

// isBuiltSite tells a site from its source code, which may have a front page too.
func isBuiltSite(dir string) bool { return holds(dir, "index.html") && !holds(dir, "package.json") }

// isIndex recognises an index, such as a backup, by the file that every one has.
func isIndex(dir string) bool { return holds(dir, "nearword.manifest") }

func holds(dir, name string) bool {
	info, err := os.Stat(filepath.Join(dir, name))
	return err == nil && info.Mode().IsRegular()
}

// child visits the file or folder at rel, a path with slashes.
func (w *walk) child(rel string, link bool) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	name, abs := filepath.Join(w.name, rel), filepath.Join(w.root, rel)
	info, err := os.Stat(abs)
	if unwanted := w.filter.skipReason(rel, err == nil && info.IsDir()); unwanted != nil {
		return w.visit(failedEntry(name, unwanted))
	}
	switch {
	case err != nil && link:
		err = format.Skip("broken link")
	case err != nil:
	case info.Mode().IsRegular():
		e := localEntry(name, abs, info)
		e.ID, e.root = rel, w.root
		return w.visit(e)
	case !info.IsDir():
		err = format.Skip("not a regular file")
	case slices.ContainsFunc(w.ignored, func(dir fs.FileInfo) bool { return os.SameFile(dir, info) }):
		err = format.Skip("the index")
	case isIndex(abs):
		err = format.Skip("an index")
	case link && !w.follow(abs):
		err = format.Skip("link to a folder that is read anyway")
	default:
		return w.children(rel)
	}
	return w.visit(failedEntry(name, err))
}

func (w *walk) children(rel string) error {
	children, err := os.ReadDir(filepath.Join(w.root, rel))
	if err != nil {
		return w.visit(entry{Info: format.Info{Name: filepath.Join(w.name, rel), Named: rel == ""}, err: err})
	}
	for _, c := range children {
		if err := w.child(path.Join(rel, c.Name()), c.Type()&fs.ModeSymlink != 0); err != nil {
			return err
		}
	}
	return nil
}

// follow reports whether a link leads to a folder that no other path reaches.
// A link to a folder above one being read is a loop.
func (w *walk) follow(link string) bool {
	target, err := filepath.EvalSymlinks(link)
	if err != nil {
		return false
	}
	for _, tree := range w.trees {
		if _, above := below(target, tree); above {
			return false
		}
		if rel, inside := below(tree, target); inside && w.filter.skipReason(rel, true) == nil {
			return false
		}
	}
	w.trees = append(w.trees, target)
	return true
}

// below returns the path from dir to file, if file is dir or inside it.
func below(dir, file string) (rel string, ok bool) {
	rel, err := filepath.Rel(dir, file)
	rel = filepath.ToSlash(rel)
	return rel, err == nil && rel != ".." && !strings.HasPrefix(rel, "../")
}
