package docstore

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/index/packed"
)

func sample(t *testing.T, n int) (docs []string, data []byte, store Store) {
	var (
		out    bytes.Buffer
		packer Packer
	)
	w, r := NewWriter(&out), rand.New(rand.NewPCG(1, 0))
	for i := range n {
		doc := fmt.Sprintf(`{"n":%d,"text":"%s"}`, i, strings.Repeat(fmt.Sprint(r.Uint32()), r.IntN(1<<r.IntN(11))))
		packer.Add([]byte(doc))
		if err := w.Write(packer.Take(i == n-1 || r.IntN(40) == 0)...); err != nil {
			t.Fatal(err)
		}
		docs = append(docs, doc)
	}
	closeErr := w.Close()
	store, err := Open(packed.NewRegion(out.Bytes(), nil))
	if closeErr != nil || err != nil {
		t.Fatal(closeErr, err)
	}
	return docs, out.Bytes(), store
}

func TestDocumentsComeBackInAnyOrder(t *testing.T) {
	var reader Reader
	defer reader.Release()
	for _, n := range []int{0, 1, 2, 700} {
		docs, _, store := sample(t, n)
		for _, i := range rand.New(rand.NewPCG(2, 0)).Perm(n) {
			if got, err := reader.Document(&store, uint32(i)); string(got) != docs[i] {
				t.Fatalf("document %d of %d is %.40q, %v", i, n, got, err)
			}
		}
		if _, err := reader.Document(&store, uint32(n)); err == nil {
			t.Errorf("a store of %d has one more", n)
		}
	}
}

func TestRescueLosesOnlyTheDamagedBlock(t *testing.T) {
	docs, data, store := sample(t, 40)
	start := 0
	for i := range store.Blocks() {
		block, first, _ := store.Block(i)
		end := start + headerSize + len(block.Data)
		for at := start; at < end; at += 1 + (at-start)/20 {
			data[at] ^= 0x10
			if got := rescued(t, data, docs); got != len(docs)-block.Docs {
				t.Fatalf("a flip at %d leaves %d of %d documents, but its block has %d", at, got, len(docs), block.Docs)
			}
			data[at] ^= 0x10
			if got := rescued(t, data[:at], docs); got != int(first) {
				t.Fatalf("a cut at %d leaves %d documents, want %d", at, got, first)
			}
		}
		start = end
	}
}

func rescued(t *testing.T, data []byte, docs []string) (count int) {
	for n, doc := range Rescue(data) {
		if string(doc) != docs[n] {
			t.Fatalf("document %d is rescued as %.40q", n, doc)
		}
		count++
	}
	return count
}
