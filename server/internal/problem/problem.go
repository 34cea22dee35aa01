// Package problem is the error that a client is told of, in an answer or in a
// task. Its codes are Meilisearch's wherever that has one.
package problem

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
)

// An Error is the body of every answer that is not a success.
type Error struct {
	Message string `json:"message"`
	Code    string `json:"code"`
	Type    string `json:"type"`
	Link    string `json:"link"`
	Status  int    `json:"-"`
}

func (e *Error) Error() string { return e.Message }

const (
	manual     = "https://github.com/nearword/nearword/blob/main/docs/http-api.md#errors"
	maxMessage = 2000 // bytes; a message may quote what was sent
)

// New returns an Error that is answered with the given HTTP status.
func New(status int, code, format string, args ...any) *Error {
	e := &Error{Message: fmt.Sprintf(format, args...), Code: code, Type: "invalid_request", Link: manual, Status: status}
	if len(e.Message) > maxMessage {
		e.Message = e.Message[:maxMessage] + "…"
	}
	e.Message = strings.ToValidUTF8(e.Message, "\uFFFD")
	switch status {
	case http.StatusUnauthorized, http.StatusForbidden:
		e.Type = "auth"
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		e.Type = "system"
	case http.StatusInternalServerError:
		e.Type = "internal"
	}
	return e
}

// Invalid is the Error for a fault in a request.
func Invalid(code, format string, args ...any) *Error {
	return New(http.StatusBadRequest, code, format, args...)
}

// NotFound is the Error for something that a request names and that is not there.
func NotFound(code, format string, args ...any) *Error {
	return New(http.StatusNotFound, code, format, args...)
}

// Unavailable is the Error for a request that may succeed if it is sent again.
func Unavailable(code, format string, args ...any) *Error {
	return New(http.StatusServiceUnavailable, code, format, args...)
}

// NoIndex is the Error for an index that does not exist.
func NoIndex(uid string) *Error { return NotFound("index_not_found", "Index `%s` not found.", uid) }

// DamagedCode is the code of the Error that Damaged returns.
const DamagedCode = "index_damaged"

// Damaged is the Error for an index whose files are wrong or gone.
func Damaged(uid, cause string) *Error {
	return New(http.StatusInternalServerError, DamagedCode, "Index `%s` is damaged. Delete it, or restore its files and restart. The cause: %s.", uid, cause)
}

// As returns the Error in err's chain, or nil.
func As(err error) *Error {
	e, _ := errors.AsType[*Error](err)
	return e
}
