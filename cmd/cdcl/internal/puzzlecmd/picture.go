package puzzlecmd

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/internal/pipeline"
)

// picture is the file that --svg asks for.
type picture struct {
	path string
	file io.Writer // nil unless it was asked for
}

func addPicture(cmd *cobra.Command) *picture {
	p := new(picture)
	cmd.Flags().StringVar(&p.path, "svg", "", "draw the puzzle and its solution in `FILE`")
	return p
}

// create opens the file before solving, so that a wrong path costs no time.
func (p *picture) create(s *pipeline.Session) (err error) {
	switch {
	case p.path == "":
		return nil
	case s.Flags.EmitCNF != "":
		return errors.New("--svg cannot be used with --emit-cnf, which stops before solving")
	case p.path == "-" && s.Flags.Output == "":
		return errors.New("--svg - would mix the picture with the answer: give it a file, or give the answer one with -o")
	}
	p.file, err = s.Create(p.path)
	return err
}

func (p *picture) write(draw func() string) error {
	if p.file == nil {
		return nil
	}
	_, err := io.WriteString(p.file, draw())
	return err
}
