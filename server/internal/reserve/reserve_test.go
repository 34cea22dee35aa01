package reserve

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestRoomIsGivenUpOnlyForAFullDiskAndTakenBack(t *testing.T) {
	dir := t.TempDir()
	held := func() int64 {
		info, err := os.Stat(filepath.Join(dir, FileName))
		if err != nil {
			t.Fatal(err)
		}
		return info.Size()
	}
	r := In(dir)
	r.SetSize(5000)
	if err := r.Probe(); err != nil || held() != 5000 {
		t.Fatalf("%d bytes are held: %v", held(), err)
	}
	for failure, want := range map[error]error{syscall.ENOSPC: nil, syscall.EDQUOT: nil, syscall.EIO: syscall.EIO} {
		err := r.Spend(func() error {
			if held() > 0 {
				return failure
			}
			return nil
		})
		if !errors.Is(err, want) || held() != 5000 {
			t.Errorf("after %v the write gives %v, and %d bytes are held", failure, err, held())
		}
	}
}
