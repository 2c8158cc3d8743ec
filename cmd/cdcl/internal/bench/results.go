package bench

import (
	"math"
	"slices"
	"time"
)

// Results are the runs of a race: a row for each instance, a column for each solver.
type Results struct {
	Solvers []Solver
	Limit   time.Duration
	Rows    [][]Run
}

// Summary is how one solver did over all instances.
type Summary struct {
	Solver        string
	Solved, Wrong int
	// PAR2 is the mean of the runs' scores, in seconds.
	PAR2 float64
	// Ratio is the geometric mean of its time over the baseline's, on the
	// instances that both solved. It is 0 if there are none.
	Ratio float64
	// Usage holds the sums of the times and the largest peak.
	Usage
	Counters map[string]int64
}

// score is a run's time in seconds, or twice the limit if it is not solved.
func (r *Results) score(run Run) float64 {
	if run.Solved() {
		return run.Wall.Seconds()
	}
	return 2 * r.Limit.Seconds()
}

// baseline is the column that times are compared with: the first peer's, or else the first.
func (r *Results) baseline() int {
	return max(slices.IndexFunc(r.Solvers, func(s Solver) bool { return !s.Own }), 0)
}

// Summaries returns one summary for each solver.
func (r *Results) Summaries() []Summary {
	summaries := make([]Summary, len(r.Solvers))
	for column := range summaries {
		summaries[column] = r.summarize(column)
	}
	return summaries
}

func (r *Results) summarize(column int) Summary {
	s := Summary{Solver: r.Solvers[column].Name, Counters: map[string]int64{}}
	logRatios, both, baseline := 0.0, 0, r.baseline()
	for _, row := range r.Rows {
		run := row[column]
		s.Solved += count(run.Solved())
		s.Wrong += count(run.Wrong)
		s.PAR2 += r.score(run) / float64(len(r.Rows))
		s.Usage = Usage{Wall: s.Wall + run.Wall, CPU: s.CPU + run.CPU, PeakBytes: max(s.PeakBytes, run.PeakBytes)}
		for name, n := range run.Counters {
			s.Counters[name] += n
		}
		if base := row[baseline]; run.Solved() && base.Solved() && run.Wall > 0 && base.Wall > 0 {
			logRatios += math.Log(run.Wall.Seconds() / base.Wall.Seconds())
			both++
		}
	}
	if both > 0 {
		s.Ratio = math.Exp(logRatios / float64(both))
	}
	return s
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}
