//go:build linux

package main

import (
	"testing"

	"github.com/nearword/nearword/bench/speed/internal/driver"
	"github.com/nearword/nearword/bench/speed/internal/drivertest"
)

func TestKinds(t *testing.T) {
	if _, err := openDatabase(":memory:"); err != nil {
		t.Skip("SQLite's library is not installed: ", err)
	}
	drivertest.Check(t, driver.Program{Index: index, Merge: merge, Open: open}, "fuzzy")
}
