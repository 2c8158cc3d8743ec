package solver

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/dispatch"
)

// maxThreads is far above the cores of any one machine.
const maxThreads = 1024

// encodedPatience delays simplification for what the builder has encoded. It leaves
// little to simplify, and most such problems are solved in a few thousand conflicts.
const encodedPatience = 5

// config checks the options, and puts them as the dispatcher takes them.
func (o *Options) config() (dispatch.Config, error) {
	if err := o.validate(); err != nil {
		return dispatch.Config{}, err
	}
	engine, err := o.chosenEngine()
	return dispatch.Config{Core: o.coreConfig(), Threads: o.Threads, Engine: engine, Disabled: slices.Clone(o.Disable)}, err
}

// coreConfig is the part of valid options that steers a core.
func (o *Options) coreConfig() cdcl.Config {
	cfg := cdcl.Config{
		Seed: o.Seed, Proof: o.Proof, Log: o.Log, Eager: o.eager, Checked: o.eager,
		// The engine numbers the strategies from 1, in the same order.
		Decide:      cdcl.Decide(slices.Index(DecideStrategies(), o.Decide) + 1),
		Restart:     cdcl.Restart(slices.Index(RestartStrategies(), o.Restart) + 1),
		RandomEvery: o.RandomEvery, NoForget: o.NoForget, OldestFirst: o.HelpersLast, FreeMemory: o.FreeMemory,
	}
	if o.HelpersLast {
		cfg.Patience = encodedPatience
	}
	for _, name := range o.Disable {
		if i := slices.Index(cdcl.TechniqueNames(), name); i >= 0 {
			cfg.Disabled |= 1 << i
		} else if name == dispatch.Extension {
			cfg.Disabled |= cdcl.Factor
		}
	}
	if progress := o.Progress; progress != nil {
		cfg.Progress = func(stats cdcl.Stats) { progress(Stats(stats)) }
	}
	if observe := o.Observe; observe != nil {
		cfg.Observe = func(e cdcl.Event) { observe(Event{EventKind(e.Kind), e.Lit, e.Level, e.Clause}) }
	}
	return cfg
}

func (o *Options) steersSearch() bool {
	return o.Observe != nil || o.Decide != "" || o.Restart != "" || o.RandomEvery > 0 || o.NoForget
}

// chosenEngine returns the engine that the options force, or Auto.
func (o *Options) chosenEngine() (dispatch.Engine, error) {
	steersSearch := o.steersSearch()
	automatic := o.Engine == "" || o.Engine == Auto
	switch {
	case o.Engine == CDCL || automatic && steersSearch:
		return dispatch.CDCL, nil
	case automatic:
		return dispatch.Auto, nil
	case o.Engine == LCG:
		return "", fmt.Errorf("engine %s solves a model, not a CNF", LCG)
	case !slices.Contains(dispatch.Engines(), dispatch.Engine(o.Engine)):
		names := []string{string(Auto)}
		for _, engine := range dispatch.Engines() {
			names = append(names, string(engine))
		}
		return "", unknownChoice("engine", string(o.Engine), names)
	case steersSearch:
		return "", fmt.Errorf("engine %s does no search to steer or watch: only %s does", o.Engine, CDCL)
	}
	return dispatch.Engine(o.Engine), nil
}

// validate reports the first option that has no meaning.
func (o *Options) validate() error {
	switch {
	case o.Threads < 0 || o.Threads > maxThreads:
		return fmt.Errorf("the number of threads must be from 1 to %d, not %d", maxThreads, o.Threads)
	case o.RandomEvery < 0:
		return fmt.Errorf("the interval of random decisions must not be negative, but is %d", o.RandomEvery)
	case o.Decide != "" && !slices.Contains(DecideStrategies(), o.Decide):
		return unknownChoice("decision heuristic", o.Decide, DecideStrategies())
	case o.Restart != "" && !slices.Contains(RestartStrategies(), o.Restart):
		return unknownChoice("restart policy", o.Restart, RestartStrategies())
	}
	for _, name := range o.Disable {
		if !slices.Contains(Techniques(), name) {
			return unknownChoice("technique", name, Techniques())
		}
	}
	return nil
}

func unknownChoice(what, name string, choices []string) error {
	return fmt.Errorf("unknown %s %q: choose from %s", what, name, strings.Join(choices, ", "))
}
