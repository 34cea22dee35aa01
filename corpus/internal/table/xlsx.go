package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/nearword/nearword/corpus/internal/archive"
	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// A workbook is an xlsx file. It is read here, and not by a library, so that
// every part streams through the limits on ratio and size.
type workbook struct {
	file    *format.File
	parts   *zip.Reader
	sheets  []sheet
	strings sharedStrings
	styles  []numberStyle
	is1904  bool // days count from 1904, as on old Macs
}

type sheet struct {
	Name     string `xml:"name,attr"`
	State    string `xml:"state,attr"`
	Relation string `xml:"id,attr"`
	part     string
}

// IsWorkbook recognises a zip file as a workbook by its name, or else by its first members.
func IsWorkbook(f *format.File, start []byte) bool {
	if !archive.HasZipMagic(start) {
		return false
	}
	ext := format.Extension(f.ID)
	inside := bytes.Contains(start, []byte("xl/workbook.xml")) || bytes.Contains(start, []byte("xl/worksheets/"))
	return ext == ".xlsx" || ext == ".xlsm" || f.Named && ext != ".zip" && inside
}

// ReadWorkbook reads the sheets that were asked for, or else the visible ones.
func ReadWorkbook(f *format.File) error {
	if start, _ := f.Raw.Peek(8); archive.IsOldOffice(start) {
		return archive.ErrOldOffice
	}
	parts, err := archive.OpenZip(f, "workbook")
	if err != nil {
		return err
	}
	b := &workbook{file: f, parts: parts}
	if err := b.load(); err != nil {
		return err
	}
	for _, name := range f.Options.Sheets {
		if f.Named && !slices.ContainsFunc(b.sheets, func(s sheet) bool { return strings.EqualFold(s.Name, name) }) {
			return fmt.Errorf("there is no sheet %q for the Sheets option; the sheets are %s", name, b.sheetNames())
		}
	}
	return b.readSheets()
}

func (b *workbook) sheetNames() string {
	var names []string
	for _, s := range b.sheets {
		names = append(names, s.Name)
	}
	return strings.Join(names, ", ")
}

// readSheets reads each sheet as a table of its own. One that lacks the id's
// column is no error if another has it, since workbooks have notes.
func (b *workbook) readSheets() error {
	f, name := b.file, b.file.Name
	defer func() { f.Name = name }()
	var lackingID error
	for _, s := range b.sheets {
		if len(b.sheets) > 1 {
			f.Name = name + "[" + s.Name + "]"
		}
		asked := slices.ContainsFunc(f.Options.Sheets, func(name string) bool { return strings.EqualFold(s.Name, name) })
		if !asked && len(f.Options.Sheets) > 0 {
			continue
		}
		if !asked && s.State != "" && s.State != "visible" {
			f.Warn(0, "the sheet is hidden, and was not read; ask for it with the Sheets option")
			continue
		}
		err := b.readSheet(s)
		if missing, ok := errors.AsType[*missingIDError](err); ok && !asked {
			if lackingID = err; len(b.sheets) > 1 {
				f.Warn(0, "the sheet was not read, as it has no column %q", missing.name)
			}
		} else if err != nil {
			return err
		}
	}
	if f.Documents() == 0 {
		return lackingID
	}
	return nil
}

// load reads what the sheets refer to.
func (b *workbook) load() error {
	var book struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []sheet `xml:"sheets>sheet"`
	}
	var relations struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	err := cmp.Or(
		b.readPart("xl/workbook.xml", document.MaxBytes, func(d *xml.Decoder) error { return d.Decode(&book) }),
		b.readPart("xl/_rels/workbook.xml.rels", document.MaxBytes, func(d *xml.Decoder) error { return d.Decode(&relations) }),
	)
	b.is1904 = book.Properties.Date1904 == "1" || book.Properties.Date1904 == "true"
	sheetParts, otherParts := map[string]string{}, map[string]string{}
	for _, r := range relations.All {
		part, absolute := strings.CutPrefix(r.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if kind := path.Base(r.Type); kind == "worksheet" {
			sheetParts[r.ID] = part
		} else {
			otherParts[kind] = part
		}
	}
	for _, s := range book.Sheets {
		if s.part = sheetParts[s.Relation]; s.part != "" { // else it is a chart
			b.sheets = append(b.sheets, s)
		}
	}
	if part := otherParts["sharedStrings"]; part != "" && err == nil {
		err = b.readPart(part, maxSharedStringsXML, b.strings.read)
	}
	if part := otherParts["styles"]; part != "" && err == nil {
		err = b.readPart(part, document.MaxBytes, b.readStyles)
	}
	return err
}

// readPart gives read the XML of a part, which may be at most limit bytes.
func (b *workbook) readPart(name string, limit uint64, read func(*xml.Decoder) error) error {
	i := slices.IndexFunc(b.parts.File, func(m *zip.File) bool {
		return strings.EqualFold(strings.ReplaceAll(m.Name, `\`, "/"), name)
	})
	if i < 0 {
		return fmt.Errorf("the workbook is damaged: it has no %s", name)
	}
	member := b.parts.File[i]
	if member.UncompressedSize64 > limit { // archive/zip holds a member to its stated size
		return fmt.Errorf("%s is larger than the limit of %d MiB; save the sheets as CSV", name, limit>>20)
	}
	part, err := b.file.OpenPart(func() (io.ReadCloser, error) { return archive.OpenMember(member) })
	if err != nil {
		return err
	}
	defer part.Close()
	if err := read(newBoundedDecoder(part)); err != nil {
		return fmt.Errorf("cannot read %s: %w", name, err)
	}
	return nil
}

// newBoundedDecoder returns a decoder that holds no token larger than a document.
func newBoundedDecoder(part io.Reader) *xml.Decoder {
	sinceTag := 0
	return xml.NewDecoder(readerFunc(func(p []byte) (int, error) {
		n, err := part.Read(p)
		if sinceTag += n; bytes.IndexByte(p[:n], '<') >= 0 {
			sinceTag = 0
		}
		if sinceTag > document.MaxBytes {
			return 0, document.ErrTooLarge
		}
		return n, err
	}))
}

type readerFunc func([]byte) (int, error)

func (r readerFunc) Read(p []byte) (int, error) { return r(p) }
