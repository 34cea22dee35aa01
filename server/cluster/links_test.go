package cluster

import (
	"os/exec"
	"strings"
	"testing"
)

func TestOnlyAClusterLinksNATS(t *testing.T) {
	t.Parallel()
	for pkg, unwanted := range map[string]string{"..": "nats-io/", "../../cmd/nearword": "nats-io/nats-server"} {
		linked, err := exec.Command("go", "list", "-deps", pkg).Output()
		check(t, err)
		if strings.Contains(string(linked), unwanted) {
			t.Errorf("%s links %s", pkg, unwanted)
		}
	}
}
