package corpus

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword/corpus/internal/archive"
	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/prose"
	"github.com/nearword/nearword/internal/textfile"
)

// The reasons for skipping a file that no format gives.
const (
	errBinary   = format.Skip("binary")
	errDenied   = format.Skip("permission denied")
	errCutShort = format.Skip("the rest of the site")
)

var errUnchanged = errors.New("unchanged")

// readEntry reads one file and adds it to the summary. It fails only if the caller
// has stopped.
func (j *job) readEntry(e entry, depth int) error {
	e.ID = escapeInvalid(e.ID)
	f := &format.File{Info: e.Info, Job: &j.Job, Depth: depth}
	if e.warning != "" {
		f.Warn(0, "%s", e.warning)
	}
	err := e.err
	if err == nil {
		err = j.reader.readFile(f, e)
	}
	if stopped := j.Context.Err(); stopped != nil {
		return stopped
	}
	if err != nil && depth > 0 && j.Meter.Err() != nil {
		return nil // the whole archive has grown too much, and reports it
	}
	return j.summarise(f, classify(f, err))
}

func (r *Reader) readFile(f *format.File, e entry) (err error) {
	defer func() {
		f.Close()
		if cause := recover(); cause != nil { // in a library, on a damaged file
			err = fmt.Errorf("the file is damaged, or of a kind that cannot be read: %v", cause)
		}
	}()
	if e.parsed != nil {
		f.FormatName = "html"
		return prose.EmitPage(f, e.parsed)
	}
	opened, err := e.open()
	if err != nil {
		return err
	}
	if err := f.SetContent(opened); err != nil {
		return err
	}
	found, err := r.formats.recognise(f, r.opts.Format)
	if err != nil {
		return err
	}
	f.FormatName = found.Name
	if err := found.Read(f); err != nil {
		return err
	}
	if f.IsEmpty() && !found.Archive {
		return format.ErrEmpty
	}
	return nil
}

// ReadMember reads a file in an archive, as if the archive were a folder.
func (j *job) ReadMember(parent *format.File, member format.Member) error {
	if member.Mode.IsDir() || strings.HasSuffix(member.Name, "/") {
		return nil
	}
	name := path.Clean("/" + member.Name)[1:]
	e := entry{
		Info: format.Info{
			Name: parent.Name + "/" + name, ID: parent.ID + "/" + name, Size: member.Size,
			Source: parent.Source, Fingerprint: parent.Fingerprint,
		},
		open: func() (io.ReadCloser, error) { return parent.OpenPart(member.Open) },
	}
	if parent.Named && j.entry.alone && name != "" {
		e.ID = name
	}
	filter := fileFilter{exclude: j.reader.opts.Exclude}
	if parent.Named { // one that was found has matched a pattern itself
		filter.include = j.reader.opts.Include
	}
	if e.err = filter.skipReason(name, false); e.err == nil && !member.Mode.IsRegular() {
		e.err = format.Skip("not a regular file")
	}
	if err := j.readEntry(e, parent.Depth+1); err != nil {
		return err
	}
	return j.Meter.Err()
}

// classify decides whether trouble with a file is an error or a reason to skip it.
// Folders hold all kinds of files, so those that were only found are often skipped.
// A named file that gives nothing gets a warning or an error.
func classify(f *format.File, err error) error {
	_, unsupported := errors.AsType[*textfile.UnsupportedError](err)
	switch {
	case f.Named && err == format.ErrEmpty:
		f.Warn(0, "there are no documents in it")
	case f.Named && err == errBinary && archive.IsOldOffice(f.Head):
		return archive.ErrOldOffice
	case f.Named && err == errBinary && archive.IsOfficeZip(f.Head):
		return archive.ErrOtherOffice
	case f.Named && err == errBinary:
		return errors.New("the file is binary, and in none of the formats that can be read")
	case f.Named:
	case unsupported:
		return format.Skip("unsupported compression")
	case errors.Is(err, fs.ErrPermission):
		f.Warn(0, "passed over: permission denied")
		return errDenied
	case errors.Is(err, fs.ErrNotExist):
		return format.Skip("removed while its folder was read")
	}
	return err
}

// summarise counts a file in the summary, and sends its error to the caller.
func (j *job) summarise(f *format.File, err error) error {
	s := &j.summary
	if f.Documents() > 0 {
		s.Read = addTally(s.Read, Tally{f.FormatName, 1, f.Documents(), []string{f.Name}})
	}
	reason, skipped := errors.AsType[format.Skip](err)
	switch {
	case err == errUnchanged: // whoever set the hooks counts it
	case skipped:
		s.Incomplete = s.Incomplete || reason == format.ErrUnreadable || reason == errDenied || reason == errCutShort
		s.PassedOver = addTally(s.PassedOver, Tally{string(reason), 1, 0, []string{f.Name}})
	case err != nil:
		return f.Reject(0, format.WithoutPath(err))
	}
	return nil
}

// escapeInvalid writes the bytes of a name that are not UTF-8 as in a URL, so
// that names which differ only in them stay apart.
func escapeInvalid(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	var escaped []byte
	for i, r := range name {
		if r == utf8.RuneError && !strings.HasPrefix(name[i:], "\uFFFD") {
			escaped = fmt.Appendf(escaped, "%%%02X", name[i])
		} else {
			escaped = utf8.AppendRune(escaped, r)
		}
	}
	return string(escaped)
}
