package corpus

import (
	"slices"

	"github.com/nearword/nearword/corpus/internal/archive"
	"github.com/nearword/nearword/corpus/internal/collection"
	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/jsonfile"
	"github.com/nearword/nearword/corpus/internal/prose"
	"github.com/nearword/nearword/corpus/internal/table"
)

// A formatTable lists formats. Of two that recognise a file in the same way, the
// earlier wins. The last reads whatever text is left.
type formatTable []format.Format

func allFormats() formatTable {
	return formatTable{
		{Name: "trec", Aliases: []string{"trecweb", "sgml"}, Read: collection.ReadTREC, Signature: collection.IsTREC, Extensions: []string{".trec"}},
		{Name: "smart", Read: collection.ReadSMART, Signature: collection.IsSMART},
		{Name: "jsonl", Aliases: []string{"ndjson", "beir", "anserini"}, Read: jsonfile.ReadLines, Signature: jsonfile.IsLines, Extensions: []string{".jsonl", ".ndjson", ".jsonlines"}},
		{Name: "json", Read: jsonfile.Read, Extensions: []string{".json", ".geojson"}, Resembles: jsonfile.Resembles},
		{Name: "html", Aliases: []string{"htm"}, Read: prose.ReadHTML, Extensions: []string{".html", ".htm", ".xhtml", ".shtml"}, Resembles: prose.ResemblesHTML},
		{Name: "markdown", Aliases: []string{"md"}, Read: prose.ReadMarkdown, Extensions: []string{".md", ".markdown", ".mdx", ".mdown"}},
		{Name: "pdf", Read: prose.ReadPDF, Magic: prose.IsPDF, Extensions: []string{".pdf"}},
		{Name: "docx", Read: prose.ReadDocx, Magic: prose.IsDocx, Extensions: []string{".docx", ".docm"}},
		{Name: "xlsx", Read: table.ReadWorkbook, Magic: table.IsWorkbook, Extensions: []string{".xlsx", ".xlsm"}},
		{Name: "zip", Read: archive.ReadZip, Magic: archive.IsZip, Extensions: []string{".zip"}, Archive: true},
		{Name: "tar", Read: archive.ReadTar, Magic: archive.IsTar, Extensions: []string{".tar", ".tgz", ".tzst"}, Archive: true},
		{Name: "msmarco", Read: collection.ReadMSMARCO, Signature: collection.IsMSMARCO},
		{Name: "tsv", Read: table.ReadTSV, Extensions: []string{".tsv", ".tab"}},
		{Name: "csv", Read: table.ReadCSV, Extensions: []string{".csv"}, Resembles: table.ResemblesCSV},
		{Name: "text", Aliases: []string{"txt"}, Read: prose.ReadText},
	}
}

// Formats returns the names that [Options.Format] takes.
func Formats() []string {
	var names []string
	for _, f := range allFormats() {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return names
}

// called returns the format with a name or an alias, or nil.
func (t formatTable) called(name string) *format.Format {
	return t.first(func(f *format.Format) bool { return f.Name == name || slices.Contains(f.Aliases, name) })
}

// first returns the first format that fits, or nil.
func (t formatTable) first(fits func(*format.Format) bool) *format.Format {
	for i := range t {
		if fits(&t[i]) {
			return &t[i]
		}
	}
	return nil
}
