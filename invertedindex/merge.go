package invertedindex

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/segment"
)

// merge replaces inputs, which have the given version of the analysis, by one segment.
func (ix *Index) merge(ctx context.Context, analysis string, inputs []*member, threads int) error {
	plan := segment.NewMerge(analysis)
	numbers := make([][]uint32, len(inputs))
	for i, seg := range inputs {
		numbers[i] = plan.Add(seg.Segment, seg.deleted)
	}
	w := ix.writer
	failedSyncs, made := w.failedSyncs.Load(), []string{w.reserve(segmentSuffix)}
	defer func() { w.discard(made) }()
	file, err := w.writeSegment(made[0], func(dst io.Writer) error {
		return copyVerified(inputs, func() error { return plan.Write(ctx, dst, threads) })
	})
	if err != nil {
		return advise(err)
	}
	defer file.release()

	if err := ix.lockWrites(ctx); err != nil {
		return err
	}
	defer ix.unlockWrites()
	if w.failedSyncs.Load() != failedSyncs {
		return errors.New("the folder could not be synced meanwhile")
	}
	now, err := ix.latest()
	if err != nil {
		return err
	}
	defer now.Release()
	segments, ok := substitute(now, inputs, numbers, file)
	if !ok {
		return nil
	}
	made = nil // commit keeps or removes it
	return ix.commit(now.manifest, segments, []string{file.entry.Name})
}

// substitute returns the segments of now with merged in the place of inputs,
// less the documents that were deleted while it was being written. It fails if
// none of the inputs is left, as after re-indexing.
func substitute(now *Snapshot, inputs []*member, numbers [][]uint32, merged *mapped) (_ []*member, ok bool) {
	segments, deleted, at := slices.Clone(now.segments), roaring.New(), -1
	for i, in := range slices.Backward(inputs) {
		gone := in.liveNumbers
		if current := now.segment(in.entry); current != nil {
			gone = roaring.Values(roaring.AndNot(current.deleted, in.deleted))
			at = slices.Index(segments, current)
			segments = slices.Delete(segments, at, at+1)
		}
		for doc := range gone {
			deleted.Add(numbers[i][doc])
		}
	}
	if at < 0 {
		return nil, false
	}
	return slices.Insert(segments, at, newMember(merged, deleted, fileEntry{})), true
}
