package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// choice is a flag value that takes one of some names or, if it is a list, several.
type choice struct {
	names []string
	one   *string
	list  *[]string
}

// ChoiceVar gives cmd a flag that takes one of the names, and completes to them.
// The default is what target holds.
func ChoiceVar(cmd *cobra.Command, target *string, flag string, names []string, usage string) {
	choice{names: names, one: target}.define(cmd.Flags(), flag, usage)
	completeChoices(cmd, cmd.Flags().Lookup(flag))
}

func (c choice) define(flags *pflag.FlagSet, flag, usage string) {
	flags.Var(c, flag, usage+": "+strings.Join(c.names, ", "))
}

func (c choice) Set(text string) error {
	values := []string{strings.ToLower(text)}
	if c.list != nil {
		values = strings.Split(values[0], ",")
	}
	for _, value := range values {
		if !slices.Contains(c.names, value) {
			return fmt.Errorf("use one of %s", strings.Join(c.names, ", "))
		}
	}
	if c.list != nil {
		*c.list = append(*c.list, values...)
	} else {
		*c.one = values[0]
	}
	return nil
}

func (c choice) String() string {
	if c.list != nil {
		return strings.Join(*c.list, ",")
	}
	return *c.one
}

func (c choice) Type() string {
	if c.list != nil {
		return "NAME,..."
	}
	return "NAME"
}

func completeChoices(cmd *cobra.Command, f *pflag.Flag) {
	if c, ok := f.Value.(choice); ok {
		// This fails only for a flag that is already completed.
		_ = cmd.RegisterFlagCompletionFunc(f.Name, cobra.FixedCompletions(c.names, cobra.ShellCompDirectiveNoFileComp))
	}
}

func names[T ~string](values ...T) []string {
	all := make([]string, len(values))
	for i, value := range values {
		all[i] = string(value)
	}
	return all
}
