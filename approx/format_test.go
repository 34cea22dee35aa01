package approx

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestLayout(t *testing.T) {
	data := mustBuild(t, "ox", "oxen", "yak").Bytes()
	header := "nwd\x01" + "\x09\x00\x00\x00\x08" + "\x04\x00\x00\x00\x04"
	if !bytes.HasPrefix(data, []byte(header)) || !bytes.HasPrefix(data[headerSize:], []byte("oxoxenyak\x20\x96")) {
		t.Errorf("the example in format.go is stored as %q", data)
	}
}

// Stored dictionaries are searched with today's hash, cuts and letter classes.
// If these bytes change, so must the version.
func TestFormatIsStable(t *testing.T) {
	var words []string
	for i := range 3000 {
		words = append(words, fmt.Sprintf("%x%s", i*i*i, strings.Repeat("я", i%5)))
	}
	if sum := crc32.ChecksumIEEE(mustBuild(t, words...).Bytes()); version != 1 || sum != 0xed41e3b3 {
		t.Errorf("version %d has the checksum %#x", version, sum)
	}
}

// A rangeGuard fails the checks that cover a bad byte.
type rangeGuard struct {
	bad   []int
	calls atomic.Int64
}

var errChecksum = errors.New("wrong checksum")

func (g *rangeGuard) Check(offset, length int) error {
	g.calls.Add(1)
	if slices.ContainsFunc(g.bad, func(at int) bool { return offset <= at && at < offset+length }) {
		return errChecksum
	}
	return nil
}

// lookUps returns a call of each kind, which prints its answer.
func lookUps(word string) []func(*Dictionary) (string, error) {
	calls := []func(*Dictionary) (string, error){
		func(d *Dictionary) (string, error) { return d.Word(uint32(len(word))) },
		func(d *Dictionary) (string, error) {
			id, ok, err := d.Find(word)
			return fmt.Sprint(id, ok), err
		},
		func(d *Dictionary) (string, error) {
			found, err := d.Nearest(nil, word, OSA, 3)
			return fmt.Sprint(found), err
		},
	}
	for kind := range 10 {
		calls = append(calls, func(d *Dictionary) (string, error) {
			found, err := d.Match(nil, Query{Word: word, Distance: kind / 2, Prefix: kind%2 == 1})
			return fmt.Sprint(found), err
		})
	}
	return calls
}

func TestGuardedDamageGivesNoWrongAnswer(t *testing.T) {
	l, rng := languages()[1], rand.New(rand.NewPCG(10, 0))
	sound := mustBuild(t, l.list(rng)...)
	answered, refused := 0, 0
	for range rounds(400) {
		data := slices.Clone(sound.Bytes())
		// The trees lie at the end, and are small.
		at := len(data) - 1 - rng.IntN(len(data)>>rng.IntN(5))
		data[at] ^= 0xff
		d, err := OpenDictionary(data, &rangeGuard{bad: []int{at}})
		if errors.Is(err, errChecksum) {
			continue
		}
		for i, call := range lookUps(l.word(rng)) {
			want, _ := call(sound)
			switch got, err := call(d); {
			case errors.Is(err, errChecksum):
				refused++
			case err == nil && got == want:
				answered++
			default:
				t.Fatalf("byte %d damaged: call %d gives %s, %v; want %s", at, i, got, err, want)
			}
		}
	}
	if answered == 0 || refused == 0 {
		t.Errorf("%d look-ups answered and %d refused; want some of each", answered, refused)
	}
}

func TestGuardIsLeftAloneOnceWarm(t *testing.T) {
	guard := &rangeGuard{}
	d, err := OpenDictionary(mustBuild(t, languages()[1].list(rand.New(rand.NewPCG(11, 0)))...).Bytes(), guard)
	if err != nil || guard.calls.Load() != 1 {
		t.Fatalf("opening made %d checks: %v", guard.calls.Load(), err)
	}
	for range 100 {
		wordsOf(t, d, d, Query{Word: "abcd", Distance: 2})
	}
	if calls := guard.calls.Load(); calls > int64(len(d.Bytes())/bytesPerCheck+1) {
		t.Errorf("%d checks of %d bytes", calls, len(d.Bytes()))
	}
}

// survive makes every kind of call on arbitrary bytes.
func survive(t *testing.T, data []byte, word string, matcher int) {
	d, err := OpenDictionary(data, nil)
	if err != nil {
		return
	}
	for _, call := range lookUps(word) {
		if _, err := call(d); err != nil && !errors.Is(err, ErrDamaged) && len(word) < min(d.Len(), maxNearestLength) {
			t.Errorf("damage is reported as %v", err)
		}
	}
	if m, err := d.Matcher(MatcherNames()[matcher%len(MatcherNames())], MatcherOptions{Depth: 1}); err == nil {
		found, _ := m.Match(nil, Query{Word: word, Distance: 1})
		if slices.ContainsFunc(found, func(m Match) bool { return int(m.ID) >= d.Len() }) {
			t.Errorf("%v are not all among %d words", found, d.Len())
		}
	}
}

func TestUnguardedDamageNeverPanics(t *testing.T) {
	l, rng := languages()[1], rand.New(rand.NewPCG(12, 0))
	sound := mustBuild(t, l.list(rng)...).Bytes()
	for round := range rounds(800) {
		data := slices.Clone(sound)
		for range 1 + rng.IntN(8) {
			data[len(data)-1-rng.IntN(len(data)>>rng.IntN(5))] = byte(rng.Uint32())
		}
		survive(t, data, l.word(rng), round)
	}
	for size := range sound {
		if _, err := OpenDictionary(sound[:size], nil); !errors.Is(err, ErrDamaged) {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func FuzzOpenDictionary(f *testing.F) {
	f.Add(mustBuild(f, "ox", "oxen", "yak").Bytes(), "ox", uint8(0))
	f.Add(mustBuild(f, languages()[0].list(rand.New(rand.NewPCG(13, 0)))[:200]...).Bytes(), "abab", uint8(3))
	f.Fuzz(func(t *testing.T, data []byte, word string, matcher uint8) { survive(t, data, word, int(matcher)) })
}
