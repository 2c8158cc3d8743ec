package project

import (
	"regexp"
	"strings"
	"testing"
)

// block is a fenced part of a Markdown page.
type block struct {
	line     int // of its first line
	language string
	file     string // from a "<!-- file: NAME -->" line before it
	lines    []string
}

var fileMark = regexp.MustCompile(`^<!-- file: (\S+) -->$`)

func blocks(page string) []block {
	var (
		all          []block
		open         *block
		file, indent string
	)
	for i, line := range strings.Split(page, "\n") {
		trimmed := strings.TrimSpace(line)
		language, isFence := strings.CutPrefix(trimmed, "```")
		switch {
		case open != nil && isFence:
			all, open = append(all, *open), nil
		case open != nil:
			open.lines = append(open.lines, strings.TrimPrefix(line, indent))
		case isFence:
			open, file = &block{line: i + 2, language: language, file: file}, ""
			indent, _, _ = strings.Cut(line, "`")
		case fileMark.MatchString(trimmed):
			file = fileMark.FindStringSubmatch(trimmed)[1]
		}
	}
	return all
}

// example is a command of a console block, and the output shown after it.
type example struct {
	line    int
	command string
	output  []string
}

func (b block) examples() []example {
	var all []example
	for i, line := range b.lines {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			all = append(all, example{line: b.line + i, command: command})
		} else if len(all) == 0 {
			continue
		} else if last := &all[len(all)-1]; strings.HasSuffix(last.command, `\`) {
			last.command += "\n" + line
		} else {
			last.output = append(last.output, line)
		}
	}
	return all
}

var trailingSpace = regexp.MustCompile(`(?m)[ \t]+$`)

func tidy(text string) string { return strings.Trim(trailingSpace.ReplaceAllString(text, ""), "\n") }

func (e example) showsOutput() bool { return tidy(strings.Join(e.output, "\n")) != "" }

// fits reports whether got is the output shown, in which "..." stands for any
// text within a line or, on its own, for any lines.
func (e example) fits(got string) bool {
	pattern := "^"
	for line := range strings.SplitSeq(tidy(strings.Join(e.output, "\n")), "\n") {
		if strings.TrimSpace(line) == "..." {
			pattern += `(?:.*\n)*`
		} else {
			pattern += strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*") + `\n`
		}
	}
	return regexp.MustCompile(pattern + "$").MatchString(tidy(got) + "\n")
}

func TestShownOutputIsCompared(t *testing.T) {
	e := blocks("```console\n$ run\ntook ... s\n...\nend\n```\n")[0].examples()[0]
	for got, want := range map[string]bool{
		"took 3 s\nend\n": true, "took 3 s\na\nb\nend \n": true,
		"took 3 s\n": false, "took\n3 s\nend\n": false, "took 3 s\nend\nmore\n": false,
	} {
		if e.fits(got) != want {
			t.Errorf("%q: fits is %v", got, !want)
		}
	}
}
