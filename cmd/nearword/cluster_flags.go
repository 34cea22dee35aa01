package main

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nearword/nearword/server/cluster"
)

// clusterFlags make a server a node of a cluster.
type clusterFlags struct {
	set           *pflag.FlagSet
	options       cluster.Options
	ca, cert, key string
}

func (f *clusterFlags) register(cmd *cobra.Command) {
	flags, o := pflag.NewFlagSet("cluster", pflag.ContinueOnError), &f.options
	flags.StringVar(&o.URL, "nats", "", "join the cluster on the NATS servers at `urls`; reads $NEARWORD_NATS_USER, _PASSWORD and _TOKEN")
	flags.StringVar(&o.Credentials, "nats-creds", "", "log in to NATS with this .creds `file`")
	flags.StringVar(&f.ca, "nats-ca", "", "require TLS of NATS, and trust the authorities in this PEM `file`")
	flags.StringVar(&f.cert, "nats-cert", "", "show NATS the certificate in this PEM `file`")
	flags.StringVar(&f.key, "nats-key", "", "the PEM `file` with the key of --nats-cert")
	flags.StringVar(&o.Name, "cluster", "default", "the cluster's `name`, where several share a NATS account")
	flags.IntVar(&o.Replicas, "replicas", 1, "keep the cluster's streams on at least `n` NATS servers")
	flags.IntVar(&o.Shards, "shards", 0, "split each index into `n` shards (default the cluster's, or 1 for a new one)")
	flags.IntSliceVar(&o.Hold, "hold", nil, "keep only these `shards`, such as 0,2 (default all)")
	flags.DurationVar(&o.ShardTimeout, "shard-timeout", 5*time.Second, "try another replica of a shard that is silent for this `duration`")
	flags.IntVar(&o.SnapshotEvery, "snapshot-every", 10_000, "store a snapshot of each shard in NATS after `n` tasks")
	flags.DurationVar(&o.KeepTasks, "keep-tasks", 10*time.Minute, "trim tasks from the stream this `duration` after a snapshot has them")
	f.set = flags
	cmd.Flags().AddFlagSet(flags)
	cmd.MarkFlagsRequiredTogether("nats-cert", "nats-key")
}

func (f *clusterFlags) wanted() bool { return f.set.Changed("nats") }

// configure checks the flags, and completes the options.
func (f *clusterFlags) configure(data string) (err error) {
	f.set.VisitAll(func(flag *pflag.Flag) {
		switch value := flag.Value.String(); {
		case !flag.Changed:
		case !f.wanted():
			err = usagef("--%s is for a cluster, so it needs --nats", flag.Name)
		case value == "":
			err = usagef("--%s is empty", flag.Name)
		case flag.Value.Type() != "string" && (value == "0" || value == "0s"):
			err = usagef("--%s must be above 0", flag.Name)
		}
	})
	if err != nil || !f.wanted() {
		return err
	}
	if data == "" {
		return usagef("--nats needs --data, the folder for this node's shards")
	}
	o := &f.options
	if err := o.Validate(); err != nil {
		return usagef("%v", err)
	}
	o.User, o.Password, o.Token = os.Getenv("NEARWORD_NATS_USER"), os.Getenv("NEARWORD_NATS_PASSWORD"), os.Getenv("NEARWORD_NATS_TOKEN")
	if f.ca != "" || f.cert != "" {
		o.TLS, err = f.loadTLS()
	}
	return err
}

func (f *clusterFlags) loadTLS() (*tls.Config, error) {
	config := &tls.Config{}
	if f.ca != "" {
		authorities, err := os.ReadFile(f.ca)
		if err != nil {
			return nil, fmt.Errorf("--nats-ca: %w", err)
		}
		if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(authorities) {
			return nil, fmt.Errorf("--nats-ca: %s holds no certificate in PEM form", f.ca)
		}
	}
	if f.cert != "" {
		certificate, err := tls.LoadX509KeyPair(f.cert, f.key)
		if err != nil {
			return nil, fmt.Errorf("--nats-cert and --nats-key: %w", err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return config, nil
}
