package puzzlecmd

import (
	"context"
	"fmt"
	"sync"

	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/puzzles/sudoku"
	"github.com/cdcl/cdcl/solver"
)

const (
	// runLength puzzles in a row share a solver, which starts afresh for each run.
	// So the answers depend on the input alone, not on which worker got what.
	runLength = pipeline.LongestRun
	// staleConflicts is when a solver starts afresh within a run: what hard puzzles have taught it only slows the next.
	staleConflicts = 10_000
	// maxSharedSide is the largest grid for which sharing beats loading each puzzle with its clues.
	maxSharedSide = 16
)

// sudokuBatch turns the puzzles of a file into jobs. Those with the same rules
// share one CNF, and their clues are assumptions.
type sudokuBatch struct {
	*sudokuRun
	count int
	idle  sync.Pool // of *solver.Solver
	run   *sharedRun
}

// ruleKey tells apart the rules that need no shapes.
type ruleKey struct {
	side, boxRows int
	diagonal      bool
}

// sharedRun is some puzzles in a row that one worker solves.
type sharedRun struct {
	key    ruleKey
	rules  func() (*encode.Problem, error)
	length int

	solver *solver.Solver // set by the worker
	vars   int
	stats  solver.Stats // of the puzzles before this one
	// learning counts the conflicts of those calls that changed the learnt clauses.
	learning int64
}

// add returns the job's maker, and whether it must follow the last one on its worker.
func (b *sudokuBatch) add(p *sudoku.Puzzle, err error) (bool, func() (pipeline.Job, error)) {
	b.count++
	if err != nil {
		b.endRun()
		return false, func() (pipeline.Job, error) { return pipeline.Job{}, err }
	}
	drawn, number := b.draw || b.Flags.Question() != "", b.count
	alone := func() (pipeline.Job, error) { return b.job(p, drawn) }
	follows, prepare := false, alone
	if b.canShare(p) {
		follows, prepare = b.share(p, drawn, alone)
	} else {
		b.endRun()
	}
	return follows, func() (pipeline.Job, error) {
		job, err := prepare()
		if drawn {
			job.Label = label(p, number)
		}
		return job, err
	}
}

// canShare relies on every puzzle of a file having the same named rules, apart from those in a ruleKey.
func (b *sudokuBatch) canShare(p *sudoku.Puzzle) bool {
	return p.Side <= maxSharedSide && p.Regions == nil && len(p.Cages)+len(p.Constraints) == 0 && b.Flags.OnlyAnswer()
}

func (b *sudokuBatch) endRun() {
	if b.run != nil {
		b.run = &sharedRun{key: b.run.key, rules: b.run.rules}
	}
}

func (b *sudokuBatch) share(p *sudoku.Puzzle, drawn bool, alone func() (pipeline.Job, error)) (bool, func() (pipeline.Job, error)) {
	if key := (ruleKey{p.Side, p.BoxRows, p.Diagonal}); b.run == nil || b.run.key != key {
		empty := &sudoku.Puzzle{Side: p.Side, Clues: make([]int, len(p.Clues)), Rules: p.Rules}
		b.run = &sharedRun{key: key, rules: sync.OnceValues(func() (*encode.Problem, error) { return empty.Encode(b.Context(), b.EncodeOptions()) })}
	}
	run := b.run
	run.length++
	first, last := run.length == 1, run.length == runLength
	if last {
		b.endRun()
	}
	return !first, func() (pipeline.Job, error) {
		rules, err := run.rules()
		if err != nil {
			return pipeline.Job{}, err
		}
		if first {
			run.start(b, rules)
		} else if run.learning > staleConflicts {
			run.load(rules)
		}
		if last {
			defer b.idle.Put(run.solver)
		}
		return b.solveShared(run, rules, p, drawn, alone)
	}
}

func (run *sharedRun) start(b *sudokuBatch, rules *encode.Problem) {
	var ok bool
	if run.solver, ok = b.idle.Get().(*solver.Solver); !ok {
		run.solver = solver.New(b.searchOptions())
	}
	run.load(rules)
}

func (run *sharedRun) load(rules *encode.Problem) {
	run.stats, run.learning = solver.Stats{}, 0
	run.solver.Reset()
	run.solver.AddFormula(rules.CNF)
	run.vars = rules.CNF.NumVars()
}

// solveShared does the searching at once, so that a puzzle with no solution can be explained by itself.
func (b *sudokuBatch) solveShared(run *sharedRun, rules *encode.Problem, p *sudoku.Puzzle, drawn bool, alone func() (pipeline.Job, error)) (pipeline.Job, error) {
	clues := clueLits(rules, p.Side, p.Clues)
	first, err := run.solve(b.Context(), clues)
	if err != nil {
		return pipeline.Job{}, err
	}
	if first.Status == solver.Unsat {
		return alone()
	}
	job := b.presentation(p, drawn)
	job.Problem = &encode.Problem{CNF: rules.CNF, Vars: rules.Vars, Name: rules.Name, Decode: func(m cnf.Model) (encode.Answer, error) {
		return decodeWithClues(rules, p, m)
	}}
	job.Found = []solver.Result{first}
	if job.Unique && first.Status == solver.Sat {
		second, err := run.another(b.Context(), rules, p, clues, first.Model)
		job.Found = append(job.Found, second)
		return job, err
	}
	return job, nil
}

// clueLits returns the literals that put the values, other than 0, into their cells.
func clueLits(rules *encode.Problem, side int, values []int) []cnf.Lit {
	lits := make([]cnf.Lit, 0, len(values)/2)
	for cell, value := range values {
		if value != 0 {
			lits = append(lits, rules.Vars[cell*side+value-1].Lit(true))
		}
	}
	return lits
}

// solve is the solver's Solve with the statistics of this call alone.
func (run *sharedRun) solve(ctx context.Context, assumptions []cnf.Lit) (solver.Result, error) {
	result, err := run.solver.Solve(ctx, assumptions...)
	before, stats := run.stats, &result.Stats
	run.stats = *stats
	stats.Conflicts -= before.Conflicts
	stats.Decisions -= before.Decisions
	stats.Propagations -= before.Propagations
	stats.Restarts -= before.Restarts
	if stats.Learnt != before.Learnt {
		run.learning += stats.Conflicts
	}
	return result, err
}

// another forbids the first solution by a clause that only binds this call.
func (run *sharedRun) another(ctx context.Context, rules *encode.Problem, p *sudoku.Puzzle, clues []cnf.Lit, first cnf.Model) (solver.Result, error) {
	run.vars++
	binds := cnf.Var(run.vars).Lit(true)
	differ := []cnf.Lit{-binds}
	for i, v := range rules.Vars {
		if first[v] && p.Clues[i/p.Side] == 0 {
			differ = append(differ, v.Lit(false))
		}
	}
	run.solver.Add(differ...)
	defer run.solver.Add(-binds)
	return run.solve(ctx, append(clues, binds))
}

// decodeWithClues adds the check of the clues to that of the rules.
func decodeWithClues(rules *encode.Problem, p *sudoku.Puzzle, m cnf.Model) (encode.Answer, error) {
	answer, err := rules.Decode(m)
	if err != nil {
		return answer, err
	}
	for cell, clue := range p.Clues {
		if clue != 0 && answer.Grid[cell/p.Side][cell%p.Side] != clue {
			return answer, fmt.Errorf("%s is not its clue", p.CellName(cell))
		}
	}
	return answer, nil
}
