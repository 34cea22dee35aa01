package pdf_test

import (
	"context"
	"log"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/corpus/pdf"
)

// A program that indexes PDF files passes a Reader in.
func ExampleReader() {
	ix, err := nearword.Open("papers-index", nearword.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	var reader pdf.Reader
	defer reader.Close()

	var options nearword.ImportOptions
	options.PDF = &reader
	if _, err := ix.Import(context.Background(), options, "papers"); err != nil {
		log.Fatal(err)
	}
}
