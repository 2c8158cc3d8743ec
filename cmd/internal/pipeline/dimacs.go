package pipeline

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/dimacs"
	"github.com/cdcl/cdcl/encode/textio"
)

// StrictVar gives a command that reads DIMACS its --strict flag.
func StrictVar(cmd *cobra.Command, strict *bool) {
	cmd.Flags().BoolVar(strict, "strict", false, "make a miscounting header, or any other warning about the file, an error")
}

// DIMACSOptions returns a reader's options that show its warnings.
func (s *Session) DIMACSOptions(strict bool) dimacs.Options {
	return dimacs.Options{Strict: strict, Warn: func(warning *textio.Error) { s.Warn(warning) }}
}

// ReadDIMACS reads a CNF or iCNF file.
func (s *Session) ReadDIMACS(path string, strict bool) (*dimacs.Instance, error) {
	file, err := s.Open(path)
	if err != nil {
		return nil, err
	}
	in, err := dimacs.Read(file, s.DIMACSOptions(strict))
	if err != nil {
		return nil, err
	}
	if flag := s.Flags.Given("count", "all"); flag != "" && in.DeclaredVars > uint64(in.NumVars) {
		return nil, fmt.Errorf("--%s needs every declared variable, and %d are past the limit; correct the header", flag, in.DeclaredVars)
	}
	return in, nil
}

// InstanceJob returns the job of solving a DIMACS file, without regard to its queries.
func (s *Session) InstanceJob(in *dimacs.Instance) Job {
	problem := &encode.Problem{CNF: in.CNF}
	if len(in.XORs) > 0 {
		problem.Decode = func(m cnf.Model) (encode.Answer, error) {
			for _, x := range in.XORs {
				if !x.Holds(m) {
					return encode.Answer{}, fmt.Errorf("the XOR on line %d is false", x.Line)
				}
			}
			return encode.Answer{}, nil
		}
	}
	if s.Flags.Why {
		problem.Groups = in.Groups()
	}
	return Job{Problem: problem, NumVars: in.NumVars}
}
