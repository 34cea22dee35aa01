package checked

import (
	"bufio"
	"encoding/binary"
	"io"
)

// Write sends to dst the body that fill writes, then its checksums and footer.
// It returns the file's identity.
func Write(dst io.Writer, fill func(io.Writer) error) (identity uint32, err error) {
	out := bufio.NewWriterSize(dst, 16*blockSize)
	body := &summer{dst: out}
	if err := fill(body); err != nil {
		return 0, err
	}
	if body.size%blockSize != 0 {
		body.endBlock()
	}
	identity = Sum(body.sums)
	footer := binary.LittleEndian.AppendUint64(nil, body.size)
	footer = binary.LittleEndian.AppendUint32(footer, identity)
	footer = binary.LittleEndian.AppendUint32(footer, Sum(footer))
	footer = append(footer, magic...)
	if _, err := out.Write(append(body.sums, footer...)); err != nil {
		return 0, err
	}
	return identity, out.Flush()
}

// A summer passes bytes on and keeps the checksum of each block of them.
type summer struct {
	dst  io.Writer
	size uint64
	sum  uint32
	sums []byte
}

func (s *summer) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		n := min(len(rest), int(blockSize-s.size%blockSize))
		s.sum, s.size, rest = update(s.sum, rest[:n]), s.size+uint64(n), rest[n:]
		if s.size%blockSize == 0 {
			s.endBlock()
		}
	}
	return s.dst.Write(p)
}

func (s *summer) endBlock() {
	s.sums, s.sum = binary.LittleEndian.AppendUint32(s.sums, s.sum), 0
}
