package driver

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

// A Client sends requests to a driver.
type Client struct {
	Version string

	requests io.Writer
	replies  *bufio.Reader
}

// NewClient waits for a driver to open its index.
func NewClient(requests io.Writer, replies io.Reader) (*Client, error) {
	c := &Client{requests: requests, replies: bufio.NewReader(replies)}
	version, err := c.replies.ReadString('\n')
	if err != nil {
		return nil, fmt.Errorf("the driver did not open its index: %w", err)
	}
	c.Version = strings.TrimSpace(version)
	return c, nil
}

// Time runs each query once, and returns the nanoseconds of each.
func (c *Client) Time(kind string, queries []string) ([]float64, error) {
	return c.ask("time", kind, queries)
}

// Count returns the number of documents that each query matches.
func (c *Client) Count(kind string, queries []string) ([]float64, error) {
	return c.ask("count", kind, queries)
}

// Compiling returns how long a Java driver's compiler has worked so far.
func (c *Client) Compiling() (time.Duration, error) {
	millis, err := c.ask("compiling", "", []string{""})
	if err != nil {
		return 0, err
	}
	return time.Duration(millis[0]) * time.Millisecond, nil
}

func (c *Client) ask(verb, kind string, queries []string) ([]float64, error) {
	if _, err := fmt.Fprintf(c.requests, "%s\t%s\t%s\n", verb, kind, strings.Join(queries, "\t")); err != nil {
		return nil, err
	}
	reply, err := c.replies.ReadString('\n')
	if err != nil {
		return nil, fmt.Errorf("%s gave no answer for %s: %w", c.Version, kind, err)
	}
	values := make([]float64, 0, len(queries))
	for cell := range strings.FieldsSeq(reply) {
		value, err := strconv.ParseInt(cell, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Version, err)
		}
		values = append(values, float64(value))
	}
	if len(values) != len(queries) {
		return nil, fmt.Errorf("%s gave %d answers to %d queries", c.Version, len(values), len(queries))
	}
	return values, nil
}
