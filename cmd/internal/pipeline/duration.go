package pipeline

import (
	"errors"
	"time"

	"github.com/spf13/pflag"
)

// duration is a flag value such as 90s or 1.5m. A bare number is seconds, as with other solvers.
type duration time.Duration

// DurationVar defines a flag that takes a length of time. The default is what target holds.
func DurationVar(flags *pflag.FlagSet, target *time.Duration, flag, usage string) {
	flags.Var((*duration)(target), flag, usage)
}

func (d *duration) Set(text string) error {
	if text != "" && '0' <= text[len(text)-1] && text[len(text)-1] <= '9' {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("expected a length of time, such as 30s, 5m or 1h")
	}
	*d = duration(value)
	return nil
}

func (d *duration) String() string {
	if *d == 0 {
		return "0" // which help leaves out as a default
	}
	return time.Duration(*d).String()
}

func (d *duration) Type() string { return "TIME" }
