// Package portfolio races several differently tuned CDCL cores on one formula.
// They share their best clauses and write one proof, and the first answer
// stops the rest.
package portfolio

import (
	"cmp"
	"context"
	"sync"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/cdcl"
)

// Portfolio has the methods of a [cdcl.Solver]. No goroutine outlives a call.
type Portfolio struct {
	cfg     cdcl.Config
	members []*member
	winner  *cdcl.Solver
	proof   *sharedProof // nil if none is wanted

	formula *cnf.Formula
	reports sync.Mutex // serialises Progress, and guards each member's reported
}

// A member is one core with its end of the exchange.
type member struct {
	core *cdcl.Solver
	post
	loaded    int // how many of the formula's clauses the core has
	preferred []cnf.Lit
	reported  cdcl.Stats
}

// New returns a portfolio of the given number of cores, with no clauses.
func New(cfg cdcl.Config, threads int) *Portfolio {
	p := &Portfolio{cfg: cfg, members: make([]*member, threads)}
	p.Reset()
	return p
}

// Reset forgets all clauses and variables.
func (p *Portfolio) Reset() {
	p.formula = new(cnf.Formula)
	if p.cfg.Proof != nil {
		p.proof = &sharedProof{sink: p.cfg.Proof}
	}
	for i := range p.members {
		p.members[i] = &member{post: newPost(p.proof, len(p.members))}
	}
	for i, m := range p.members {
		for _, other := range p.members {
			if other != m {
				m.connect(&other.post)
			}
		}
		m.core = cdcl.New(p.configure(i, m))
	}
	p.winner = p.members[0].core
}

// configure makes the cores differ. Each keeps to one mode, since the next one
// runs the other, and the pairs differ in seed, phase and simplification.
func (p *Portfolio) configure(index int, m *member) cdcl.Config {
	cfg := p.cfg
	cfg.Exchange = &m.post
	cfg.Seed += uint64(index)
	cfg.Mode = []cdcl.Mode{cdcl.OnlyFocused, cdcl.OnlyStable}[index%2]
	cfg.StartFalse = index/2%2 == 1
	if index/4%2 == 1 {
		cfg.Mode = cdcl.Alternate
		cfg.Disabled |= cdcl.Factor | cdcl.Chrono
	}
	if index > 0 {
		cfg.Log = nil
	}
	if p.proof != nil {
		cfg.Proof = p.proof
	}
	if cfg.Progress != nil {
		cfg.Progress = func(stats cdcl.Stats) {
			p.reports.Lock()
			defer p.reports.Unlock()
			if m.reported = stats; index == 0 {
				p.cfg.Progress(p.total(func(m *member) cdcl.Stats { return m.reported }))
			}
		}
	}
	return cfg
}

// AddFormula takes note of f, which must only ever grow. Each core loads the
// new clauses when it next runs.
func (p *Portfolio) AddFormula(_ context.Context, f *cnf.Formula, first int) int {
	p.formula = f
	if p.proof != nil {
		p.proof.shareInput(f, first, len(p.members))
	}
	return f.NumClauses()
}

// Prefer makes every core try a literal before its opposite.
func (p *Portfolio) Prefer(l cnf.Lit) {
	for _, m := range p.members {
		m.preferred = append(m.preferred, l)
	}
}

// soloConflicts is how long the first core runs alone in an incremental call.
// Most such calls end sooner than the other threads would wake.
const soloConflicts = 200

// Solve returns the first answer of any core. Each has maxConflicts of its own.
func (p *Portfolio) Solve(ctx context.Context, assumptions []cnf.Lit, maxConflicts int64) cdcl.Status {
	if first := p.members[0]; p.cfg.Incremental && !p.cfg.Eager {
		p.winner = first.core
		if status := p.run(ctx, first, assumptions, min(maxConflicts, soloConflicts)); status != cdcl.Unknown || maxConflicts <= soloConflicts {
			return status
		}
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var (
		running sync.WaitGroup
		once    sync.Once
		answer  cdcl.Status
	)
	for _, m := range p.members {
		running.Go(func() {
			status := p.run(ctx, m, assumptions, maxConflicts)
			if status != cdcl.Unknown {
				once.Do(func() { answer, p.winner = status, m.core })
			}
			stop()
		})
	}
	running.Wait()
	return answer
}

func (p *Portfolio) run(ctx context.Context, m *member, assumptions []cnf.Lit, maxConflicts int64) cdcl.Status {
	if m.loaded = m.core.AddFormula(ctx, p.formula, m.loaded); m.loaded < p.formula.NumClauses() {
		return cdcl.Unknown
	}
	for _, l := range m.preferred {
		m.core.Prefer(l)
	}
	m.preferred = m.preferred[:0]
	return m.core.Solve(ctx, assumptions, maxConflicts)
}

// Model returns the winner's model.
func (p *Portfolio) Model(numVars int) cnf.Model { return p.winner.Model(numVars) }

// Failed returns the winner's failed assumptions.
func (p *Portfolio) Failed() []cnf.Lit { return p.winner.Failed() }

// Stats returns the work of all cores together.
func (p *Portfolio) Stats() cdcl.Stats {
	return p.total(func(m *member) cdcl.Stats { return m.core.Stats() })
}

func (p *Portfolio) total(statsOf func(*member) cdcl.Stats) cdcl.Stats {
	total := statsOf(p.members[0])
	for _, m := range p.members[1:] {
		stats := statsOf(m)
		total.Conflicts += stats.Conflicts
		total.Decisions += stats.Decisions
		total.Propagations += stats.Propagations
		total.Restarts += stats.Restarts
		total.Learnt += stats.Learnt
	}
	return total
}

// Err returns what has made a core unable to go on, if anything has.
func (p *Portfolio) Err() error {
	var err error
	for _, m := range p.members {
		err = cmp.Or(err, m.core.Err())
	}
	return err
}
