package driver

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/nearword/nearword/bench/internal/gcide"
)

const batchSize = 1000

// ReadBatches decodes a JSON Lines file on one goroutine, while the given number
// of others pass its documents to add.
func ReadBatches(path string, workers int, add func([]gcide.Document) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	batches, errs := make(chan []gcide.Document, workers), make([]error, workers)
	var group sync.WaitGroup
	for i := range workers {
		group.Go(func() {
			for batch := range batches {
				if errs[i] == nil {
					errs[i] = add(batch)
				}
			}
		})
	}
	if err = decode(json.NewDecoder(bufio.NewReaderSize(file, 1<<16)), batches); err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	group.Wait()
	return errors.Join(append(errs, err)...)
}

func decode(decoder *json.Decoder, batches chan<- []gcide.Document) error {
	defer close(batches)
	for decoder.More() {
		batch := make([]gcide.Document, 0, batchSize)
		for len(batch) < batchSize && decoder.More() {
			var d gcide.Document
			if err := decoder.Decode(&d); err != nil {
				return err
			}
			batch = append(batch, d)
		}
		batches <- batch
	}
	return nil
}
