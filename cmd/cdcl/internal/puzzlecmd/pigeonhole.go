package puzzlecmd

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/cmd/internal/render"
	"github.com/cdcl/cdcl/puzzles/pigeonhole"
)

func pigeonholeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "pigeonhole N",
		Short: "Try to seat N+1 pigeons in N holes, no two in one",
		Example: `  cdcl pigeonhole 8
  cdcl pigeonhole 8 --pigeons 5
  cdcl pigeonhole 8 --engine cdcl --stats
  cdcl pigeonhole 2 --proof - --proof-format resolution`,
		Args: cobra.ExactArgs(1),
	}
	pigeons := cmd.Flags().Int("pigeons", 0, "seat `M` pigeons (default N+1)")
	picture := addPicture(cmd)
	return pipeline.Command(cmd, pipeline.Spec{}, func(s *pipeline.Session, args []string) error {
		holes, err := parseNumber(args[0])
		if err != nil {
			return err
		}
		if s.Flags.Given("pigeons") == "" {
			*pigeons = holes + 1
		}
		p, err := pigeonhole.New(*pigeons, holes)
		if err != nil {
			return err
		}
		birds, places := render.Count(*pigeons, "pigeon"), render.Count(holes, "hole")
		return solve(s, p, picture, pipeline.Job{Text: func(w io.Writer, o *pipeline.Outcome) error {
			switch {
			case o.Answer == nil:
				fmt.Fprintf(w, "%s: %s cannot sit in %s without sharing.\n", s.Palette().Red("UNSAT"), birds, places)
			case o.Number == 0:
				fmt.Fprintf(w, "%s: %s can sit in %s without sharing.\n", s.Palette().Green("SAT"), birds, places)
			}
			writeReason(w, o)
			fmt.Fprint(w, p.Text(o.Answer))
			return nil
		}})
	})
}

func writeReason(w io.Writer, o *pipeline.Outcome) {
	if o.Reason != "" {
		fmt.Fprintf(w, "The solver's reason: %s.\n", o.Reason)
	}
}
