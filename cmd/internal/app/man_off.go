//go:build !manpages

package app

import "github.com/spf13/cobra"

func addManCommand(*cobra.Command) {}
