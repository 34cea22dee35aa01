package store

import (
	"archive/tar"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// packFolder writes a folder as a tar file.
func packFolder(dst io.Writer, dir string) error {
	archive := tar.NewWriter(dst)
	if err := archive.AddFS(os.DirFS(dir)); err != nil {
		return err
	}
	return archive.Close()
}

// unpackFolder extracts a tar file into an empty folder, and reads src to its end.
func unpackFolder(src io.Reader, dir string) error {
	root, err := os.OpenRoot(dir) // which no name in the archive can leave
	if err != nil {
		return err
	}
	defer root.Close()
	for archive := tar.NewReader(src); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			_, err = io.Copy(io.Discard, src)
			return err
		}
		if err == nil && header.Typeflag == tar.TypeReg {
			err = extract(root, filepath.FromSlash(header.Name), archive)
		}
		if err != nil {
			return err
		}
	}
}

func extract(root *os.Root, name string, src io.Reader) error {
	if err := root.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := root.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, src)
	return errors.Join(err, file.Close())
}
