package pipeline

import (
	"github.com/cdcl/cdcl/encode/dimacs"
	"github.com/cdcl/cdcl/encode/textio"
)

// MaxCubes is the largest value of --cubes.
const MaxCubes = 1 << 20

// ReadUnsplit is [Session.ReadDIMACS] for the commands that make cubes of their own.
func (s *Session) ReadUnsplit(path string, strict bool) (*dimacs.Instance, error) {
	in, err := s.ReadDIMACS(path, strict)
	if err == nil && len(in.Queries) > 0 {
		name := s.inputs[len(s.inputs)-1].Name()
		return nil, &textio.Error{File: name, Cause: `this is iCNF, which is split already; give the plain CNF, or solve this file with cdcl dimacs`}
	}
	return in, err
}
