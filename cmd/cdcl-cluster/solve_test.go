package main

import (
	"os"
	"testing"
)

func TestEmbeddedServerNeedsNoFlag(t *testing.T) {
	c := newCluster(t)
	for text, want := range map[string]struct {
		code   int
		output string
	}{
		"p cnf 3 2\n1 2 0\n-1 0\n": {10, "s SATISFIABLE\nv -1 2 "},
		"p cnf 0 0\n":              {10, "s SATISFIABLE\nv 0\n"},
		"p cnf 1 2\n1 0\n-1 0\n":   {20, "s UNSATISFIABLE\n"},
		"p cnf 1 1\n1 z 0\n":       {1, "easy.cnf:2:3: "},
		"p inccnf\n1 0\na 1 0\n":   {1, "iCNF"},
	} {
		start(t, "cdcl-cluster", "solve", c.write("easy.cnf", []byte(text))).exits(want.code, want.output)
	}
}

func TestEmbeddedJobIsResumedFromItsStore(t *testing.T) {
	c := newCluster(t)
	args := []string{"solve", c.path("f.cnf"), "--store", c.path("store"), "--budget", "30ms", "--cubes", "16", "--verify", "--format", "json", "-v"}
	first := start(t, "cdcl-cluster", append(args, "--output", fullDisk(t))...)
	first.exits(1, "is kept in")
	second := start(t, "cdcl-cluster", args...)
	second.exits(20, `{"status":"UNSAT","engine":"cdcl","verified":true}`)
	second.await("resuming job")
}

func TestBadFlags(t *testing.T) {
	for want, args := range map[string][]string{
		"--workers must be from 1":       {"solve", os.DevNull, "--workers", "0"},
		"--cubes must be from 2":         {"solve", os.DevNull, "--cubes", "1"},
		"--budget must be above 0":       {"solve", os.DevNull, "--budget", "0s"},
		"--lease must be at least":       {"solve", os.DevNull, "--lease", "1ms"},
		"letters, digits and hyphens":    {"solve", os.DevNull, "--job", "a.>"},
		"need --nats URL":                {"solve", os.DevNull, "--creds", "x"},
		"a cluster looks for one model":  {"solve", os.DevNull, "--count"},
		"--nats URL is needed":           {"worker"},
		"--workers must be from 1 to 10": {"worker", "--workers", "-1"},
	} {
		start(t, "cdcl-cluster", args...).exits(1, want)
	}
}
