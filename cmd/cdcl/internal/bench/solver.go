package bench

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mattn/go-shellwords"
)

// placeholder stands for the instance in a peer's command.
const placeholder = "{}"

// Solver is a command that solves a CNF file. In a race, ours come before the peers.
type Solver struct {
	Name string
	Own  bool
	args []string
}

// Own returns this program as a solver, with flags for all its settings and
// then the flags of one setting, which go into its name.
func Own(common []string, setting string, limit time.Duration) (Solver, error) {
	program, err := os.Executable()
	if err != nil {
		return Solver{}, err
	}
	flags, err := split(setting)
	args := slices.Concat([]string{program, "dimacs", "--stats", "--quiet", "--timeout", limit.String()}, common, flags, []string{placeholder})
	return Solver{Name: strings.TrimSpace("cdcl " + setting), Own: true, args: args}, err
}

// Peer returns another solver. The instance takes the place of {} in its command, or comes last.
func Peer(command string) (Solver, error) {
	args, err := split(command)
	if err != nil {
		return Solver{}, err
	}
	if len(args) == 0 {
		return Solver{}, errors.New("the command is empty")
	}
	name := strings.Join(append([]string{filepath.Base(args[0])}, args[1:]...), " ")
	if args[0], err = exec.LookPath(args[0]); err != nil {
		return Solver{}, err
	}
	if !slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(arg, placeholder) }) {
		args = append(args, placeholder)
	}
	return Solver{Name: name, args: args}, nil
}

// split takes a command apart as a shell would. No shell interprets it, so a
// file's name is never taken for code.
func split(command string) ([]string, error) {
	parser := shellwords.NewParser()
	args, err := parser.Parse(command)
	if err == nil && parser.Position >= 0 {
		err = errors.New("pipes and redirections need a script of their own")
	}
	if err != nil {
		return nil, fmt.Errorf("%q: %w", command, err)
	}
	return args, nil
}

func (s Solver) command(path string) []string {
	args := slices.Clone(s.args)
	for i := 1; i < len(args); i++ {
		args[i] = strings.ReplaceAll(args[i], placeholder, path)
	}
	return args
}
