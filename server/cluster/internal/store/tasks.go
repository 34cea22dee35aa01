package store

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/nearword/nearword/server/internal/jsonline"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// A task is a line of JSON and then its body. That is the data of a message on
// task.inline or, if it is too large, the object that the subject names.
const inline = "inline"

// appendTimeout outlasts an election, and is well within the two minutes for which
// JetStream knows a message that is sent again.
const appendTimeout = 15 * time.Second

var errCutOff = problem.Unavailable("cluster_unavailable", "This node is cut off from NATS, so it takes no writes. Nothing was saved.")

// Append returns once JetStream has acknowledged a task. The error is a FullError if
// there is no room, and otherwise one for the client. An urgent task may use the reserve.
func (s *Store) Append(ctx context.Context, t task.Task, urgent bool) (task.Entry, error) {
	entry := task.Entry{EnqueuedAt: time.Now().UTC(), Task: t}
	if !s.Connected() {
		return entry, errCutOff
	}
	message, err := s.pack(ctx, entry)
	if isFull(err) {
		return entry, err
	} else if err != nil {
		return entry, problem.Unavailable("cluster_unavailable", "JetStream did not take the body: %v. Nothing was saved.", err)
	}
	entry.UID, err = s.publishTask(ctx, message, urgent)
	if isFull(err) {
		s.discardBody(ctx, message)
		return entry, err
	} else if err != nil {
		return entry, problem.Unavailable("cluster_unavailable", "JetStream did not acknowledge the write, which may or may not take effect: %v.", err)
	}
	_ = s.conn.Publish(s.Subject("appended"), strconv.AppendUint(nil, entry.UID, 10)) // nodes also ask
	return entry, nil
}

// publishTask returns a FullError only if the task is certain not to be in the stream.
func (s *Store) publishTask(ctx context.Context, message *nats.Msg, urgent bool) (uid uint64, _ error) {
	ctx, cancel := context.WithTimeout(ctx, appendTimeout)
	defer cancel()
	id, unanswered := jetstream.WithMsgID(rand.Text()), false
	err := retry(ctx, attemptTimeout, func(ctx context.Context) error {
		ack, err := s.publish(ctx, taskStream, message, urgent, id)
		switch {
		case err == nil:
			uid = ack.Sequence
		case isFull(err) && unanswered:
			return final{fmt.Errorf("one attempt got no answer, and the next that %v", err)}
		case isFull(err):
			return final{err}
		case !errors.Is(err, jetstream.ErrNoStreamResponse): // which says that no server got it
			unanswered = true
		}
		return err
	})
	return uid, err
}

func (s *Store) pack(ctx context.Context, entry task.Entry) (*nats.Msg, error) {
	line, err := jsonline.Append(nil, entry)
	if err != nil {
		return nil, err
	}
	if len(line)+len(entry.Body) <= s.messageSize() {
		return &nats.Msg{Subject: s.Subject("task." + inline), Data: append(line, entry.Body...)}, nil
	}
	message, deadline := &nats.Msg{Data: stampOf(entry.EnqueuedAt)}, time.Now().Add(appendTimeout)
	err = retry(ctx, transferTimeout, func(ctx context.Context) error {
		object := jetstream.ObjectMeta{Name: rand.Text()} // a new one, since an attempt that was given up may yet arrive
		message.Subject = s.Subject("task." + object.Name)
		err := s.bodies.upload(ctx, object, io.MultiReader(bytes.NewReader(line), bytes.NewReader(entry.Body)), s.messageSize())
		if isFull(err) || err != nil && time.Now().After(deadline) {
			return final{err}
		}
		return err
	})
	return message, err
}

// discardBody removes the object of a task that was refused. If that fails, Sweep will.
func (s *Store) discardBody(ctx context.Context, message *nats.Msg) {
	if name := strings.TrimPrefix(message.Subject, s.Subject("task.")); name != inline {
		if object, err := s.bodies.describe(ctx, name); err == nil {
			_ = s.bodies.remove(ctx, object)
		}
	}
}

// OnAppend calls notice with the uid of most tasks, soon after they are appended.
func (s *Store) OnAppend(notice func(uid uint64)) error {
	_, err := s.conn.Subscribe(s.Subject("appended"), func(m *nats.Msg) {
		if uid, err := strconv.ParseUint(string(m.Data), 10, 64); err == nil {
			notice(uid)
		}
	})
	return err
}

// A Span is the uids that the stream has. If it has none, First is Last+1.
type Span struct {
	First, Last uint64

	lastStored int64 // the time, so that two spans differ if their last tasks do
}

// Span asks the stream's leader.
func (s *Store) Span(ctx context.Context) (Span, error) {
	info, err := s.info(ctx)
	if err != nil {
		return Span{}, err
	}
	return Span{max(info.State.FirstSeq, 1), info.State.LastSeq, info.State.LastTime.UnixNano()}, nil
}

func (s *Store) info(ctx context.Context, options ...jetstream.StreamInfoOpt) (*jetstream.StreamInfo, error) {
	info, err := infoOf(ctx, s.tasks, options...)
	if err == nil && info.Config.Metadata[idKey] != s.ID {
		return nil, errReplaced
	}
	return info, err
}

// A Message is a task that has not been unpacked, and is thus of a bounded size.
type Message struct {
	store  *Store
	uid    uint64
	object string
	data   []byte
}

// Message returns the message with a uid, or ErrLost.
func (s *Store) Message(ctx context.Context, uid uint64) (Message, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	raw, err := s.tasks.GetMsg(ctx, uid)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		err = ErrLost
	}
	if err != nil {
		return Message{}, fmt.Errorf("task %d: %w", uid, err)
	}
	object, ours := strings.CutPrefix(raw.Subject, s.Subject("task."))
	if !ours {
		return Message{}, errReplaced
	}
	return Message{s, uid, object, raw.Data}, nil
}

// Heading returns the task with a uid, without its body, or ErrLost. It waits out
// an election for as long as ctx allows.
func (s *Store) Heading(ctx context.Context, uid uint64) (entry task.Entry, err error) {
	err = retry(ctx, appendTimeout, func(ctx context.Context) error {
		m, err := s.Message(ctx, uid)
		if err == nil {
			entry, err = m.unpack(ctx, false)
		}
		if err != nil && (errors.Is(err, ErrLost) || errors.Is(err, ErrStreamGone) || !s.Connected()) {
			return final{err}
		}
		return err
	})
	return entry, err
}

// Entry returns the whole task.
func (m Message) Entry(ctx context.Context) (task.Entry, error) { return m.unpack(ctx, true) }

func (m Message) unpack(ctx context.Context, withBody bool) (entry task.Entry, err error) {
	read := func(src io.Reader, size int) error {
		content := bufio.NewReader(src)
		line, err := content.ReadBytes('\n')
		if errors.Is(err, io.EOF) || err == nil && json.Unmarshal(line, &entry) != nil {
			err = ErrLost
		}
		if err != nil || !withBody {
			return err
		}
		body := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		_, err = body.ReadFrom(content) // to the end, where an object's digest is checked
		entry.Body = body.Bytes()
		return err
	}
	if m.object == inline {
		err = read(bytes.NewReader(m.data), len(m.data))
	} else {
		err = m.store.bodies.download(ctx, m.object, read)
	}
	if entry.UID = m.uid; err != nil {
		return entry, fmt.Errorf("task %d: %w", m.uid, err)
	}
	return entry, nil
}
