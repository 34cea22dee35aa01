//go:build !linux && !darwin

package api

import (
	"math"
	"net"
)

func maxOpenFiles() int { return math.MaxInt32 }

func limitUnsent(net.Conn) {}
