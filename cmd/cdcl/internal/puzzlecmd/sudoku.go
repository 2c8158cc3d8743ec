package puzzlecmd

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/genre"
	"github.com/cdcl/cdcl/puzzles/sudoku"
	"github.com/cdcl/cdcl/solver"
)

// maxSheet is the most puzzles that one picture shows.
const maxSheet = 200

// sudokuRun is one run of the sudoku command.
type sudokuRun struct {
	*pipeline.Session
	options     sudoku.Options
	first       *bool
	draw        bool
	constraints string // the path of a file
	picture     *pipeline.Picture
	generate    generateFlags

	several, doubtedBoxes bool

	// What the picture will show.
	puzzles   []*sudoku.Puzzle
	solutions []*encode.Answer
}

func sudokuCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sudoku FILE",
		Short: "Solve or generate sudoku, of any size and with variant rules",
		Long: `Solve one sudoku or many, and say whether each solution is unique. If there
is none, show the clues that clash.

FILE may hold grids in rows or on one line each, drawn, as CSV, JSON or a
program's array, from 4x4 to 36x36; or a variant in YAML, f-puzzles JSON or
SumoCue, or as a map or list of cages. A samurai has its 21 rows.
A grid, a game ID of Solo or an f-puzzles link may stand in place of FILE.
Several puzzles are answered in one line each.`,
		Example: `  cdcl sudoku grid.txt
  cdcl sudoku .34.4..21..3.21.
  cdcl sudoku many.txt --first -o solutions.txt
  cdcl sudoku grid.txt --diagonal --anti-knight
  cdcl sudoku grid.txt --explain --limit 1
  cdcl sudoku --generate 6 --symmetry rotate180 --seed 1 --svg sheet.svg`,
	}
	r := &sudokuRun{first: addFirst(cmd), picture: addPicture(cmd)}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("generate") && len(args) > 0 {
			return errors.New("--generate takes no FILE")
		} else if cmd.Flags().Changed("generate") {
			return nil
		}
		return cobra.ExactArgs(1)(cmd, args)
	}
	flags := cmd.Flags()
	flags.BoolVar(&r.draw, "draw", false, "draw every grid, also when there are several")
	flags.StringVar(&r.options.Box, "box", "", "shape of a box as `ROWSxCOLUMNS`, such as 2x3")
	flags.StringVar(&r.options.Symbols, "symbols", "", "the symbols in order, as a `LIST` such as 0-9A-F")
	flags.StringSliceVar(&r.options.Rules, "rules", nil, "add rules by `NAME`: "+strings.Join(sudoku.RuleNames(), ", "))
	flags.StringVar(&r.constraints, "constraints", "", "add the rules that a YAML `FILE` states in the problem language, over cell[r, c]")
	switches := [][2]string{
		{"diagonal", "no repeat on either long diagonal"},
		{"windoku", "no repeat in the windows between the boxes"},
		{"anti-knight", "no equal cells a knight's move apart"},
		{"anti-king", "no equal cells a king's move apart"},
	}
	for _, rule := range switches {
		flags.Bool(rule[0], false, rule[1])
	}
	r.generate.define(cmd)
	return pipeline.Command(cmd, pipeline.Spec{}, func(s *pipeline.Session, args []string) error {
		r.Session, r.options.Warn, r.options.WordsAreStated = s, s.Warn, r.constraints != ""
		for _, rule := range switches {
			if s.Flags.Given(rule[0]) != "" {
				r.options.Rules = append(r.options.Rules, rule[0])
			}
		}
		return r.run(args)
	})
}

func (r *sudokuRun) run(args []string) error {
	answer := r.generateAll
	if len(args) > 0 {
		if flag := r.Flags.Given("size", "symmetry", "grade"); flag != "" {
			return fmt.Errorf("--%s is for --generate; a puzzle that is read keeps its own", flag)
		}
		name, input, err := r.open(args[0])
		if err != nil {
			return err
		}
		p, input, err := r.samurai(name, input)
		if err != nil {
			return err
		} else if p != nil {
			return solveGenre(r.Session, "samurai", p, r.picture, *r.first)
		}
		answer = func() error { return r.solveAll(name, input) }
	}
	if err := r.picture.Create(r.Session); err != nil {
		return err
	}
	if err := answer(); err != nil {
		return err
	}
	return r.picture.Write(func() string { return sudoku.Sheet(r.puzzles, r.solutions) })
}

// samurai returns the one that the input holds, unless a flag changes the rules. Otherwise
// it returns the input whole. It waits for more than a line only if that could start a samurai.
func (r *sudokuRun) samurai(name string, input io.Reader) (*genre.Puzzle, io.Reader, error) {
	const longest = 8 << 10
	if len(r.options.Rules) > 0 || r.Flags.Given("box", "symbols", "constraints") != "" {
		return nil, input, nil
	}
	var head strings.Builder
	lines := bufio.NewScanner(io.TeeReader(io.LimitReader(input, longest), &head))
	for lines.Scan() {
		if len(lines.Text()) == 81 && !strings.ContainsAny(lines.Text(), " \t|") { // a batch, which may come slowly
			return nil, io.MultiReader(strings.NewReader(head.String()), input), nil
		}
	}
	var p *genre.Puzzle
	if head.Len() < longest {
		p, _ = genre.Parse("samurai", name, head.String()) // any fault is left to the reader of plain grids
	}
	return p, io.MultiReader(strings.NewReader(head.String()), input), lines.Err()
}

// open returns the file, or the argument itself if that is a grid.
func (r *sudokuRun) open(arg string) (name string, input io.Reader, err error) {
	if _, err := os.Stat(arg); err != nil && (isTypedGrid(arg) || genre.IsGameID(arg) || strings.Contains(arg, "://")) {
		return "<argument>", strings.NewReader(arg), nil
	}
	file, err := r.Open(arg)
	if err != nil {
		return "", nil, err
	}
	return file.Name(), file, nil
}

// isTypedGrid tells a grid, even a faulty one, from the name of a missing file.
func isTypedGrid(arg string) bool {
	cells := 0
	for _, c := range arg {
		if strings.ContainsRune("0123456789._*?", c) {
			cells++
		}
	}
	return cells >= 64 || !pathLike().MatchString(arg) && (cells >= 12 || len(arg) == 16 && cells >= 4)
}

// pathLike matches an extension, or the name of a folder. An x may be a blank.
var pathLike = textio.Pattern(`\.[a-wyz][a-z0-9]+$|[a-wyz]{2}[/\\]`)

func (r *sudokuRun) solveAll(name string, input io.Reader) error {
	reader, err := sudoku.NewReader(name, input, r.options)
	if err != nil {
		return err
	}
	read, err := r.withConstraints(reader.Next)
	if err != nil {
		return err
	}
	p, err := read()
	next, nextErr := read()
	if errors.Is(nextErr, io.EOF) {
		if err != nil {
			return err
		}
		job, err := r.job(p, true)
		if err != nil {
			return err
		}
		return r.Solve(job)
	}
	r.several = true
	return r.Batch(func(yield func(bool, func() (pipeline.Job, error)) bool) {
		batch := sudokuBatch{sudokuRun: r}
		if !yield(batch.add(p, err)) {
			return
		}
		for !errors.Is(nextErr, io.EOF) && yield(batch.add(next, nextErr)) {
			next, nextErr = read()
		}
	})
}

// withConstraints adds those of --constraints to each puzzle that is read.
func (r *sudokuRun) withConstraints(read func() (*sudoku.Puzzle, error)) (func() (*sudoku.Puzzle, error), error) {
	if r.constraints == "" {
		return read, nil
	}
	name, text, err := r.ReadText(r.constraints, sudoku.MaxDocument)
	return func() (*sudoku.Puzzle, error) {
		p, err := read()
		if err != nil {
			return nil, err
		}
		return p, p.AddConstraints(name, text, r.Warn)
	}, err
}

// job returns the job that solves a puzzle by itself.
func (r *sudokuRun) job(p *sudoku.Puzzle, drawn bool) (pipeline.Job, error) {
	job := r.presentation(p, drawn)
	job.Explain = true
	job.Build = func(opts encode.Options) (*encode.Problem, error) { return p.Encode(r.Context(), opts) }
	if r.Flags.Explain {
		// A step's facts and its JSON have numbers, so its clues must have them too.
		numbered := *p
		numbered.Symbols = nil
		job.Build = func(opts encode.Options) (*encode.Problem, error) { return numbered.EncodeByRule(r.Context(), opts) }
		if job.Wording = wording(&numbered); p.Symbols != nil && p.Symbol(p.Side) != strconv.Itoa(p.Side) {
			r.Note("the steps count the symbols from 1: %s", strings.Join(p.Symbols, " "))
		}
	}
	if !r.Flags.OnlyAnswer() {
		return job, nil
	}
	open, err := p.EncodeOpen(r.Context(), r.EncodeOptions())
	if err != nil {
		return job, err
	}
	result, err := solver.Solve(r.Context(), open.CNF, r.searchOptions())
	job.Found = []solver.Result{result}
	// Explaining a clash needs the whole CNF, in which each clue can be lifted.
	if result.Status != solver.Unsat {
		job.Problem = open
	}
	return job, err
}

// searchOptions keep a search to one thread where the threads serve a batch.
func (r *sudokuRun) searchOptions() solver.Options {
	opts := r.SolverOptions()
	if r.several {
		opts.Threads = 1
	}
	return opts
}

// presentation returns a job that lacks only its problem.
func (r *sudokuRun) presentation(p *sudoku.Puzzle, drawn bool) pipeline.Job {
	job := pipeline.Job{Unique: !*r.first}
	job.Text = func(w io.Writer, o *pipeline.Outcome) error {
		if drawn {
			r.writeGrid(w, p, o)
		} else {
			r.writeLine(w, p, o)
		}
		return nil
	}
	job.Finish = func(o *pipeline.Outcome) {
		if o.Status == solver.Unsat || o.Other != nil {
			r.doubtBoxes(p)
			if p.Words != "" {
				r.Warn(errors.New("the file also gives its rules in words, which may say more than was read: --constraints FILE can add that"))
			}
		}
		r.remember(p, o.Answer)
	}
	return job
}

// doubtBoxes warns, once, that a puzzle may have gone wrong because its boxes were guessed.
func (r *sudokuRun) doubtBoxes(p *sudoku.Puzzle) {
	root := int(math.Sqrt(float64(p.Side)))
	if p.BoxRows == 0 && p.Regions == nil && root*root != p.Side && !r.doubtedBoxes {
		r.doubtedBoxes = true
		r.Warn(fmt.Errorf("the grid at line %d does not show its boxes, so they were taken to be wider than high; --box settles it", p.Line))
	}
}

// remember keeps a puzzle for the picture.
func (r *sudokuRun) remember(p *sudoku.Puzzle, solution *encode.Answer) {
	if !r.picture.Wanted() || len(r.puzzles) == maxSheet {
		return
	}
	if r.puzzles, r.solutions = append(r.puzzles, p), append(r.solutions, solution); len(r.puzzles) == maxSheet {
		r.Note("the picture is full, with the first %d puzzles", maxSheet)
	}
}

func label(p *sudoku.Puzzle, number int) string {
	return fmt.Sprintf("%s (line %d)", cmp.Or(p.Title, fmt.Sprint("Puzzle ", number)), p.Line)
}
