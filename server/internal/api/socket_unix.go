//go:build linux || darwin

package api

import (
	"math"
	"net"

	"golang.org/x/sys/unix"
)

// maxOpenFiles returns how many descriptors the process may have.
func maxOpenFiles() int {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil {
		return math.MaxInt32
	}
	return int(min(limit.Cur, math.MaxInt32))
}

// limitUnsent keeps the kernel from queueing megabytes for a client that does not
// read, which no budget of ours would see. Bytes in flight are not limited, so a
// fast link stays fast.
func limitUnsent(conn net.Conn) {
	tcp, ok := conn.(*net.TCPConn)
	if !ok {
		return
	}
	if raw, err := tcp.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_NOTSENT_LOWAT, pieceSize)
		})
	}
}
