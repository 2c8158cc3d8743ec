package maxsat

import (
	"math/rand/v2"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/oracle"
)

// neighbourhood improves a model by trades: it insists on one wish that the
// model denies, and gives up granted wishes that stand in its way, as long as
// they weigh no more. Even trades let it drift across plateaus.
//
// It has a solver of its own, as the core-guided one excludes the current model.
type neighbourhood struct {
	*record
	sat    oracle.Solver
	rng    *rand.Rand
	work   int64
	weight []int64 // by variable

	current cnf.Model
	cost    int64
	granted []cnf.Lit // the wishes that hold in current
	targets []cnf.Lit // denied wishes still to be tried in this pass, the next one last
}

func newNeighbourhood(r *record) *neighbourhood {
	n := &neighbourhood{record: r, sat: r.NewOracle(), rng: rand.New(rand.NewPCG(r.Seed, 0)), weight: make([]int64, len(r.Best))}
	for _, t := range r.Costs.terms {
		n.weight[t.Lit.Var()] = t.Weight
	}
	n.moveTo(r.Best, r.Upper)
	return n
}

func (n *neighbourhood) moveTo(m cnf.Model, cost int64) {
	n.current, n.cost = append(n.current[:0], m...), cost
	n.granted = n.wishes(n.granted[:0], true)
}

// wishes appends those that hold in the current model, or those that do not, in random order.
func (n *neighbourhood) wishes(list []cnf.Lit, holding bool) []cnf.Lit {
	for _, t := range n.Costs.terms {
		if n.current.Value(t.Lit) != holding {
			list = append(list, t.Lit.Not())
		}
	}
	n.rng.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

// step tries to grant one more wish. The bounds must be open, so that one is denied.
func (n *neighbourhood) step() error {
	if n.Upper < n.cost {
		n.moveTo(n.Best, n.Upper)
	}
	if n.targets = slices.DeleteFunc(n.targets, n.current.Value); len(n.targets) == 0 {
		n.targets = n.wishes(n.targets, false)
	}
	target := n.targets[len(n.targets)-1]
	n.targets = n.targets[:len(n.targets)-1]
	n.steer(n.sat, n.current)
	n.work += int64(len(n.current))
	return n.trade(target)
}

func (n *neighbourhood) trade(target cnf.Lit) error {
	wanted := append(slices.Clone(n.granted), target)
	// Overspending a little often pays, since other wishes come free as well.
	for credit, overdrafts := n.weight[target.Var()], 2; overdrafts >= 0; {
		answer, err := n.sat.Solve(n.conflicts, wanted)
		n.work += answer.Work
		if answer.Verdict == oracle.Sat {
			if m, cost := n.offer(answer.Model); cost <= n.cost {
				n.moveTo(m, cost)
			}
		}
		victim := n.lightest(answer.Failed, target)
		if victim == 0 {
			return err
		}
		if credit -= n.weight[victim.Var()]; credit < 0 {
			overdrafts--
		}
		wanted = slices.DeleteFunc(wanted, func(l cnf.Lit) bool { return l == victim })
	}
	return nil
}

// lightest returns a random one of the lightest wishes other than the target, or 0.
func (n *neighbourhood) lightest(wishes []cnf.Lit, target cnf.Lit) cnf.Lit {
	n.rng.Shuffle(len(wishes), func(i, j int) { wishes[i], wishes[j] = wishes[j], wishes[i] })
	var best cnf.Lit
	for _, l := range wishes {
		if l != target && (best == 0 || n.weight[l.Var()] < n.weight[best.Var()]) {
			best = l
		}
	}
	return best
}
