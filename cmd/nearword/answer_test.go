package main

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestAnswersKeepTheirOrderUpToAFailure(t *testing.T) {
	var args []string
	var want, got strings.Builder
	answer := func(text string) string {
		if strings.HasSuffix(text, "777") {
			return strings.Repeat(text, heldOutput/2)
		}
		return text + "\n"
	}
	for i := range 5000 {
		if args = append(args, strconv.Itoa(i)); i < 3000 {
			want.WriteString(answer(args[i]))
		}
	}
	cmd, failure := &cobra.Command{}, errors.New("no answer")
	cmd.SetContext(t.Context())
	cmd.SetOut(&got)
	err := answerEach(cmd, args, "", 4, func(out []byte, text string) ([]byte, error) {
		if text == "3000" {
			return out, failure
		}
		return append(out, answer(text)...), nil
	})
	if err != failure || got.String() != want.String() {
		t.Errorf("wrote %d bytes, want %d; error %v", got.Len(), want.Len(), err)
	}
}
