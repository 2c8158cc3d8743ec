// Cdcl-cluster solves a hard CNF on many machines, by cube and conquer over NATS JetStream.
package main

import (
	"os"

	"github.com/cdcl/cdcl/cmd/cdcl-cluster/internal/command"
)

func main() { os.Exit(command.Main()) }
