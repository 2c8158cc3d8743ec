package bench

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// Verdict is how a run ended.
type Verdict string

// The verdicts.
const (
	Sat     Verdict = "SAT"
	Unsat   Verdict = "UNSAT"
	Unknown Verdict = "UNKNOWN"
	Timeout Verdict = "TIMEOUT"
	Failed  Verdict = "ERROR"
)

func (v Verdict) decided() bool { return v == Sat || v == Unsat }

// parseVerdict knows the words that solvers and tables use. It returns "" for any other.
func parseVerdict(word string) Verdict {
	switch strings.ToUpper(word) {
	case "SAT", "SATISFIABLE":
		return Sat
	case "UNSAT", "UNSATISFIABLE":
		return Unsat
	case "UNKNOWN", "INDETERMINATE":
		return Unknown
	}
	return ""
}

// CounterNames lists the statistics that are taken from a solver's output.
func CounterNames() []string { return []string{"decisions", "conflicts", "restarts"} }

var counterLine = regexp.MustCompile(`^(?:c )?\s*(` + strings.Join(CounterNames(), "|") + `)\s*:\s*(\d+)(?:\s|$)`)

// interpret reads a run's verdict and counters from its output and exit code.
func interpret(code int, output io.ReadSeeker) Run {
	run := Run{Counters: map[string]int64{}}
	if _, err := output.Seek(0, io.SeekStart); err != nil {
		return Run{Verdict: Failed, Fault: err.Error()}
	}
	var complaint string
	for lines, inLongLine := bufio.NewReader(output), false; ; {
		part, more, err := lines.ReadLine()
		if err != nil {
			break
		}
		skip := inLongLine || len(part) == 0 || part[0] == 'v'
		if inLongLine = more; skip {
			continue
		}
		line := strings.TrimSpace(string(part))
		if verdict := parseVerdict(strings.TrimPrefix(line, "s ")); verdict != "" {
			run.Verdict = verdict
		} else if match := counterLine.FindStringSubmatch(line); match != nil {
			run.Counters[match[1]], _ = strconv.ParseInt(match[2], 10, 64)
		} else if line != "c" && !strings.HasPrefix(line, "c ") {
			complaint = cmp.Or(complaint, line)
		}
	}
	byCode, normal := map[int]Verdict{0: "", 10: Sat, 20: Unsat}[code]
	switch {
	case !normal && run.Verdict != Unknown:
		run.Verdict, run.Fault = Failed, strings.TrimSuffix(fmt.Sprintf("exit code %d: %.200s", code, complaint), ": ")
	case byCode != "" && run.Verdict != "" && run.Verdict != byCode:
		run.Verdict, run.Fault = Failed, fmt.Sprintf("prints %s, but has exit code %d", run.Verdict, code)
	default:
		run.Verdict = cmp.Or(run.Verdict, byCode, Unknown)
	}
	return run
}
