package bench

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// row is a line of a list or a table: a path and, after a tab, perhaps a verdict.
type row struct {
	line          int
	path, verdict string
	hasTab        bool
}

func readTable(ctx context.Context, path string) (name string, rows []row, err error) {
	file, err := textio.Open(ctx, path)
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = file.Close() }()
	text, err := file.ReadAll(MaxTableBytes)
	return file.Name(), parseTable(text), err
}

func parseTable(text string) []row {
	var rows []row
	for i, line := range strings.Split(text, "\n") {
		cells := strings.Split(line, "\t")
		cell := func(i int) string { return strings.Trim(strings.TrimSpace(cells[i]), `"`) }
		r := row{line: i + 1, path: cell(0), hasTab: len(cells) > 1}
		if r.hasTab {
			r.verdict = cell(1)
		}
		isHeader := len(rows) == 0 && r.hasTab && !strings.ContainsAny(r.path, "./") && parseVerdict(r.verdict) == ""
		if r.path != "" && r.path[0] != '#' && !isHeader {
			rows = append(rows, r)
		}
	}
	return rows
}

// Expect gives the instances their verdicts from a table, and returns how many it does not list.
//
// A row belongs to the instance at its path, seen from the table. Failing that
// it belongs to one whose path ends the same way, so the table also serves for
// copies that are unpacked elsewhere.
func Expect(ctx context.Context, table string, instances []Instance) (unlisted int, err error) {
	name, rows, err := readTable(ctx, table)
	if err != nil {
		return 0, err
	}
	verdicts := map[string]Verdict{}
	for _, r := range rows {
		verdict := parseVerdict(r.verdict)
		if !r.hasTab {
			return 0, textio.Errorf(name, r.line, 1, "expected a path, a tab and a verdict")
		} else if verdict == "" && r.verdict != "" {
			return 0, textio.Errorf(name, r.line, len([]rune(r.path))+2, "expected SAT, UNSAT or nothing, but found %q", r.verdict)
		}
		if !verdict.decided() {
			verdict = ""
		}
		relative := filepath.ToSlash(filepath.Clean(uncompressed(r.path)))
		if earlier, listed := verdicts[relative]; listed && earlier != verdict {
			return 0, textio.Errorf(name, r.line, 1, "%s is listed again with another verdict", r.path)
		}
		verdicts[relative], verdicts[key(beside(table, r.path))] = verdict, verdict
	}
	for i := range instances {
		var listed bool
		if instances[i].Expected, listed = lookUp(verdicts, key(instances[i].Path)); !listed {
			unlisted++
		}
	}
	if unlisted == len(instances) {
		return 0, &textio.Error{File: name, Cause: "lists none of the instances, so no verdict would be checked"}
	}
	return unlisted, nil
}

func key(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	return filepath.ToSlash(uncompressed(path))
}

// lookUp tries ever shorter endings of path.
func lookUp(verdicts map[string]Verdict, path string) (Verdict, bool) {
	for more := true; more; _, path, more = strings.Cut(path, "/") {
		if verdict, listed := verdicts[path]; listed {
			return verdict, true
		}
	}
	return "", false
}
