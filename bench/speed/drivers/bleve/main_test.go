package main

import (
	"testing"

	"github.com/nearword/nearword/bench/speed/internal/driver"
	"github.com/nearword/nearword/bench/speed/internal/drivertest"
)

func TestKinds(t *testing.T) {
	drivertest.Check(t, driver.Program{Index: index, Merge: merge, Open: open})
}
