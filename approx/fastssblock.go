package approx

// Block FastSS cuts a word into blocks, and files the deletions of each under
// its number and the word's length. Of k edits over b blocks some block has at
// most k/b, so the longer a word is, the fewer deletions it needs.

// blockLength is the most characters in a block that has deletions.
const blockLength = 7

func blockCount(length, depth int) int {
	return max(1, min((length+blockLength-1)/blockLength, depth+1))
}

// blockBounds returns where block i of count lies in a word of the given length.
func blockBounds(length, i, count int) (from, to int) {
	return length * i / count, length * (i + 1) / count
}

func blockSeed(length, i int) key { return seed(length).add(rune(i)) }

func blockKeys(w *wordList, depth int) (keys int64) {
	for _, length := range w.lengths {
		count := blockCount(int(length), depth)
		for i := range count {
			from, to := blockBounds(int(length), i, count)
			keys += subsets(to-from, depth/count)
		}
	}
	return keys
}

func blockFastSSSize(w *wordList, depth int) int64 { return keyTableSize(blockKeys(w, depth)) }

func newBlockFastSS(w *wordList, depth int) Matcher {
	table := newKeyTable(w, blockKeys(w, depth), false, func(dst []variant, word []rune) []variant {
		count := blockCount(len(word), depth)
		for i := range count {
			from, to := blockBounds(len(word), i, count)
			dst = appendVariants(dst, variant{key: blockSeed(len(word), i)}, word[from:to], 0, depth/count, false)
		}
		return dst
	})
	return method{w.dictionary, depth, func(s *search) {
		for length := max(0, len(s.chars)-s.k); length <= len(s.chars)+s.k; length++ {
			count := blockCount(length, depth)
			for i := range count {
				s.probeBlock(table, length, i, count)
			}
		}
		s.verifyCandidates()
	}}
}

// probeBlock looks for one block of the words of one length, at each place in
// the query to which the edits before it may have moved it.
func (s *search) probeBlock(table *keyTable, length, i, count int) {
	from, to := blockBounds(length, i, count)
	filter := s.letterSet.filter(slackFor(s.k, length-len(s.chars)))
	for start := max(0, from-s.k); start <= min(from+s.k, len(s.chars)); start++ {
		if shift := start - from; i == 0 && shift != 0 || abs(shift)+abs(len(s.chars)-length-shift) > s.k {
			continue
		}
		window := s.chars[start:min(start+to-from, len(s.chars))]
		for _, v := range s.deletions(blockSeed(length, i), window, s.k/count) {
			table.propose(s, v.key, filter)
		}
		if !s.swaps() || start == 0 || len(window) == 0 {
			continue
		}
		// A swap across the cut counts against the block before, so undo it here.
		first := window[0]
		window[0] = s.chars[start-1]
		for _, v := range s.deletions(blockSeed(length, i), window, s.k/count) {
			table.propose(s, v.key, filter)
		}
		window[0] = first
	}
}
