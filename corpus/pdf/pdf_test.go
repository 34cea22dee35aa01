package pdf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func stream(dictionary, content string) string {
	return fmt.Sprintf("<< %s /Length %d >>\nstream\n%s\nendstream", dictionary, len(content), content)
}

// build returns a PDF with a page for each content stream. Pages can draw /F,
// the first of a chain of forms that each draw the next eight times.
func build(trailer string, contents ...string) []byte {
	const forms = 12
	objects := []string{"<< /Type /Catalog /Pages 2 0 R >>", "", "<< /Title (Tide tables) >>"}
	for i := range forms {
		content := strings.Repeat("/F Do ", 8)
		if i == forms-1 {
			content = ""
		}
		objects = append(objects, stream(fmt.Sprintf(
			"/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /F %d 0 R >> >>", len(objects)+2), content))
	}
	var kids string
	for _, content := range contents {
		kids += fmt.Sprintf("%d 0 R ", len(objects)+1)
		objects = append(objects, fmt.Sprintf(`<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents %d 0 R
			/Resources << /XObject << /F 4 0 R >> /Font << /T << /Type /Font /Subtype /Type1 /BaseFont /Helvetica
			/Encoding /WinAnsiEncoding >> >> >> >>`, len(objects)+2), stream("", content))
	}
	objects[1] = fmt.Sprintf("<< /Type /Pages /Kids [%s] /Count %d >>", kids, len(contents))
	file := []byte("%PDF-1.4\n")
	table := fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(file, "%strailer\n<< /Size %d /Root 1 0 R /Info 3 0 R %s >>\nstartxref\n%d\n%%%%EOF\n",
		table, len(objects)+1, trailer, len(file))
}

func lines(texts ...string) string {
	return "BT /T 12 Tf 14 TL 72 720 Td (" + strings.Join(texts, ") Tj T* (") + ") Tj ET"
}

func TestReader(t *testing.T) {
	if testing.Short() {
		t.Skip("compiling the engine takes seconds, and far longer under the race detector")
	}
	var r Reader
	defer r.Close()
	sample := build("", lines("High water at the caf\\351", "near the light-", "house"), "0 0 9 9 re f", lines("Low water"))
	checkSample := func(t *testing.T) {
		title, pages, err := r.ReadPDF(t.Context(), sample)
		want := []string{"High water at the café\nnear the lighthouse", "", "Low water"}
		if err != nil || title != "Tide tables" || !slices.Equal(pages, want) {
			t.Errorf("got %q, %q, %v", title, pages, err)
		}
	}

	t.Run("text", func(t *testing.T) {
		var wg sync.WaitGroup
		for range 6 {
			wg.Go(func() { checkSample(t) })
		}
		wg.Wait()
	})

	t.Run("encrypted", func(t *testing.T) {
		key := "<" + strings.Repeat("ab", 32) + ">"
		file := build("/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O "+key+" /U "+key+" >>", lines("x"))
		if _, _, err := r.ReadPDF(t.Context(), file); !errors.Is(err, errPassword) {
			t.Errorf("got %v", err)
		}
	})

	t.Run("damaged", func(t *testing.T) {
		for _, file := range [][]byte{nil, []byte("%PDF-1.4\n"), sample[:200]} {
			if _, _, err := r.ReadPDF(t.Context(), file); !errors.Is(err, errDamaged) {
				t.Errorf("%q: got %v", file, err)
			}
		}
		rng := rand.New(rand.NewPCG(5, 6))
		for range 60 {
			file := bytes.Clone(sample)
			for range 1 + rng.IntN(30) {
				file[rng.IntN(len(file))] = byte(rng.Uint32())
			}
			if _, _, err := r.ReadPDF(t.Context(), file); err != nil && !errors.Is(err, errDamaged) {
				t.Errorf("%q: got %v", file, err)
			}
		}
		checkSample(t)
	})

	t.Run("endless", func(t *testing.T) {
		endless := build("", "/F Do")
		r.Timeout = 100 * time.Millisecond
		if _, _, err := r.ReadPDF(t.Context(), endless); err == nil || !strings.Contains(err.Error(), "limit of 100ms") {
			t.Errorf("got %v", err)
		}
		r.Timeout = 0
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		if _, _, err := r.ReadPDF(ctx, endless); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
		checkSample(t)
	})
}
