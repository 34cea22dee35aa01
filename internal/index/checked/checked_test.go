package checked

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/bug"
)

func encode(t *testing.T, size, piece int) (body, data []byte) {
	body = make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(body)
	var out bytes.Buffer
	_, err := Write(&out, func(w io.Writer) (err error) {
		for p := range slices.Chunk(body, piece) {
			_, err = w.Write(p)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return body, out.Bytes()
}

func TestSumIsCRC32C(t *testing.T) {
	if got := Sum([]byte("123456789")); got != 0xe3069283 {
		t.Errorf("the check value is %#x", got)
	}
}

func TestRoundTrip(t *testing.T) {
	for _, size := range []int{0, 1, blockSize - 1, blockSize, blockSize + 1, 70 * blockSize} {
		body, data := encode(t, size, 1<<20)
		if _, again := encode(t, size, 777); !bytes.Equal(again, data) {
			t.Errorf("%d bytes: the file depends on how it was written", size)
		}
		f, err := Open("f", data)
		if err != nil || !bytes.Equal(f.Body(), body) || f.Check(0, size) != nil || f.CheckAll() != nil {
			t.Fatalf("%d bytes do not come back: %v", size, err)
		}
		if f.Check(0, size+1) == nil || f.Check(-1, 1) == nil || f.Check(1, -1) == nil {
			t.Errorf("%d bytes: a range out of bounds passes", size)
		}
	}
}

func TestEveryFlipAndCutIsNoticed(t *testing.T) {
	body, data := encode(t, 2*blockSize+10, 1000)
	for at := range data {
		if _, err := Open("f", data[:at]); err == nil {
			t.Fatalf("a file cut to %d bytes opens", at)
		}
		data[at] ^= 1
		f, err := Open("f", data)
		if err == nil {
			err = f.CheckAll()
		}
		if damage, ok := errors.AsType[*DamageError](err); !ok || damage.File != "f" {
			t.Fatalf("a flip at %d gives %v", at, err)
		}
		if elsewhere := (at + blockSize) % (2 * blockSize); at < len(body) && (f.Check(at, 1) == nil || f.Check(elsewhere, 1) != nil) {
			t.Fatalf("a flip at %d is not confined to its block", at)
		}
		data[at] ^= 1
	}
}

func TestAPanicIsABugAndNotDamage(t *testing.T) {
	var (
		none []byte
		file *File
	)
	for name, read := range map[string]func() error{
		"an index out of range": func() error { return errors.New(string(none[1:])) },
		"a nil pointer":         func() error { return errors.New(file.name) },
		"a call of panic":       func() error { panic(Damagef("books", "not so")) },
	} {
		err := Protect("books", read)
		if _, damage := errors.AsType[*DamageError](err); damage || !strings.Contains(bug.Stack(err), "checked_test.go") {
			t.Errorf("%s gives %v, with the stack %q", name, err, bug.Stack(err))
		}
	}
}
