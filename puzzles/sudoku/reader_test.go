package sudoku_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cdcl/cdcl/puzzles/sudoku"
)

// fullGrid returns a solved grid with boxes that many rows high, its values shuffled.
func fullGrid(rng *rand.Rand, side, boxRows int) []int {
	values, cells := rng.Perm(side), make([]int, side*side)
	for i := range cells {
		row := i / side
		cells[i] = 1 + values[(row%boxRows*(side/boxRows)+row/boxRows+i)%side]
	}
	return cells
}

// openGrid blanks more than half of a full grid, and a whole row, but shows every value.
func openGrid(seed uint64, side, boxRows int) []int {
	rng := rand.New(rand.NewPCG(seed, 1))
	for {
		cells, emptyRow := fullGrid(rng, side, boxRows), rng.IntN(side)
		for i := range cells {
			if rng.IntN(100) < 55 || i/side == emptyRow {
				cells[i] = 0
			}
		}
		if len(slices.Compact(slices.Sorted(slices.Values(cells)))) == side+1 {
			return cells
		}
	}
}

// A style writes a grid. Each field is optional.
type style struct {
	head, foot       string
	start, end       string // of a row; %d and %c in start give its number and letter
	between, stack   string // between cells, and in place of that between boxes
	rule, band       string // lines between rows, and in place of that between boxes
	blank, symbols   string
	cell             string // a format
	lineBreak, strip string
}

func (s style) write(cells []int, side, boxRows int) string {
	var b strings.Builder
	b.WriteString(s.head)
	for row := range side {
		if row > 0 && row%boxRows == 0 && s.band != "" {
			b.WriteString(s.band)
		} else if row > 0 {
			b.WriteString(s.rule)
		}
		line := strings.NewReplacer("%d", strconv.Itoa(row+1), "%z", strconv.Itoa(row), "%c", string(rune('A'+row))).Replace(s.start)
		for column, value := range cells[row*side:][:side] {
			if column > 0 && column%(side/boxRows) == 0 && s.stack != "" {
				line += s.stack
			} else if column > 0 {
				line += s.between
			}
			line += s.spell(value)
		}
		b.WriteString(strings.TrimRight(line+s.end, s.strip))
		if b.WriteString(s.lineBreak); s.lineBreak == "" {
			b.WriteString("\n")
		}
	}
	return strings.ReplaceAll(b.String()+s.foot, "\x00", "")
}

func (s style) spell(value int) string {
	text := strconv.Itoa(value)
	if value == 0 {
		text = s.blank
	} else if s.symbols != "" {
		text = string([]rune(s.symbols)[value-1])
	}
	if s.cell != "" {
		return fmt.Sprintf(s.cell, text)
	}
	return text
}

const (
	joined    = "\x00" // as a line break: none
	asciiRule = "+-------+-------+-------+\n"
)

func styles9() map[string]style {
	return map[string]style{
		"rows":                  {blank: "0"},
		"one line":              {blank: ".", lineBreak: joined},
		"one line with remarks": {blank: ".", lineBreak: joined, head: "0000183b305c ", foot: "  7.2 # 1.2.3"},
		"one line of spaces":    {blank: " ", lineBreak: joined},
		"one line of numbers":   {blank: "0", between: " ", lineBreak: " "},
		"one line in groups":    {blank: ".", lineBreak: "/", head: "Puzzle 12: "},
		"a cell a line":         {blank: "0", between: "\n"},
		"x":                     {blank: "x", between: " "},
		"X packed":              {blank: "X"},
		"dashes":                {blank: "-"},
		"dashes and rules":      {blank: "-", between: " ", stack: " | ", band: "------+-------+------\n"},
		"dashes and plain rule": {blank: "-", stack: "|", band: "-----------\n"},
		"question marks":        {blank: "?", stack: " ", band: "\n"},
		"hashes":                {blank: "#", between: " "},
		"stars":                 {blank: "*", between: ","},
		"middle dots":           {blank: "·", between: " "},
		"wide digits":           {blank: "０", symbols: "１２３４５６７８９"},
		"letters":               {blank: ".", symbols: "ABCDEFGHI"},
		"word":                  {blank: ".", symbols: "ADIKNORSU", between: " "},
		"sdk":                   {blank: ".", head: "#AJo 123456789\n#B19-12-2026\n#L3\n"},
		"sdk with sections":     {blank: ".", head: "[Puzzle]\n"},
		"ss":                    {blank: ".", start: " |", end: "|", stack: "|", head: " *-----------*\n", band: " |---+---+---|\n", foot: " *-----------*\n"},
		"ss with bangs":         {blank: ".", stack: "!", band: "---!---!---\n"},
		"dotted frame":          {blank: ".", start: "| ", end: " |", between: " ", stack: " | ", head: ".-------.-------.-------.\n", band: ":-------+-------+-------:\n", foot: "'-------'-------'-------'\n"},
		"star frame":            {blank: ".", start: "* ", end: " *", between: " ", stack: " * ", head: strings.Repeat("*", 25) + "\n", band: strings.Repeat("*", 25) + "\n"},
		"frame of spaces":       {blank: " ", start: "| ", end: " |", between: " ", stack: " | ", head: asciiRule, band: asciiRule, foot: asciiRule},
		"bars and spaces":       {blank: " ", between: " ", stack: " | ", band: "------+-------+------\n", strip: " "},
		"packed spaces":         {blank: " "},
		"packed spaces, bars":   {blank: " ", stack: "|", band: "---+---+---\n"},
		"spaced spaces":         {blank: " ", between: " "},
		"unicode":               {blank: " ", start: "║ ", end: " ║", between: " │ ", stack: " ║ ", head: "╔═══╤═══╗\n", rule: "╟───┼───╢\n", band: "╠═══╪═══╣\n", foot: "╚═══╧═══╝\n"},
		"double bars":           {blank: " ", start: "|| ", end: " ||", between: " | ", stack: " || ", rule: "++---+---++\n", band: "++===+===++\n"},
		"bracketed cells":       {blank: " ", cell: "[%s]", stack: " "},
		"coordinates":           {blank: ".", start: "%c | ", end: " |", between: " ", stack: " | ", head: "    1 2 3   4 5 6   7 8 9\n  " + asciiRule, band: "  " + asciiRule, foot: "  " + asciiRule},
		"numbered rows":         {blank: "0", start: "%d ", between: " ", head: "  A B C D E F G H I\n"},
		"named rows":            {blank: "0", start: "Row %d: ", between: " "},
		"coordinates, spaces":   {blank: " ", start: "%c | ", end: " |", between: " ", stack: " | ", head: "    1 2 3   4 5 6   7 8 9\n  " + asciiRule, band: "  " + asciiRule},
		"markdown":              {blank: " ", start: "| ", end: " |", between: " | ", head: "| A | B | C | D | E | F | G | H | I |\n|---|---|---|---|---|---|---|---|---|\n"},
		"titles":                {blank: "0", head: "Sudoku 123\nPuzzle no. 4512 of 12 May 2024\n2024-05-12\n\n", foot: "\nRated 7.2, solved in 12:45\n"},
		"date as long as a row": {blank: "0", head: "1.12.2026\n"},
		"capitals":              {blank: "0", head: "PUZZLE 001\n"},
		"sizes":                 {blank: "0", between: " ", head: "9 9\n3 3\n"},
		"comments":              {blank: "0", between: " ", end: " // 3 clues", head: "/* 1 2 3\n123456789 */\n% 987654321\n"},
		"double spaced":         {blank: "0", between: " ", rule: "\n"},
		"csv":                   {between: ","},
		"csv quoted":            {between: ",", cell: `"%s"`},
		"csv with ends":         {between: ",", end: ",", blank: "0"},
		"csv with a title":      {between: ";", head: "sep=;\nSudoku 7;;;;;;;;\n"},
		"csv with headings":     {between: ",", head: "c1,c2,c3,c4,c5,c6,c7,c8,c9\n"},
		"csv with empty rows":   {between: ",", blank: "0", head: ",,,,,,,,\n", foot: ",,,,,,,,\n,,,,,,,,\n"},
		"data frame":            {between: ",", start: "%z,", blank: "0", cell: "%s.0", head: ",0,1,2,3,4,5,6,7,8\n"},
		"tsv":                   {between: "\t"},
		"python":                {blank: "0", between: ", ", start: "    [", end: "],  # row", head: "board9 = [\n", foot: "]\nprint(solve(board9, 9))\n"},
		"python on one line":    {blank: "None", between: ", ", start: "[", end: "], ", lineBreak: joined, head: "grid = [", foot: "]"},
		"python strings":        {blank: ".", start: `  "`, end: `",`, head: "rows = (\n", foot: ")"},
		"characters":            {blank: ".", between: ",", cell: `"%s"`, start: "[", end: "],", lineBreak: joined, head: "Input: board = [", foot: "]"},
		"c":                     {blank: "0", between: ", ", start: "{ ", end: " },", head: "int grid[9][9] = { ", foot: "};"},
		"flat c":                {blank: "0", between: ",", end: ",", head: "int grid[81] = {", foot: "};"},
		"assignments":           {blank: "0", between: ", ", start: "grid[%z] = new int[]{", end: "};"},
		"numpy":                 {blank: "0", between: " ", start: " [", end: "]", head: "[", foot: "]"},
		"matlab":                {blank: "0", between: " ", end: ";", head: "A = [", foot: "];"},
		"prolog":                {blank: "_", between: ",", start: "[", end: "],", head: "problem(1, [", foot: "])."},
		"json string":           {blank: ".", lineBreak: joined, head: `{"id": 1234, "date": "2024-05-12", "puzzle": "`, foot: `", "level": "hard"}`},
		"json with line breaks": {blank: ".", lineBreak: `\n`, head: `{"puzzle": "`, foot: `"}`},
		"json indented":         {blank: "null", between: ",\n      ", start: "    [\n      ", end: "\n    ],", head: "{\n  \"size\": 9,\n  \"board\": [\n", foot: "  ]\n}"},
		"xml":                   {blank: "0", start: "  <row>", end: "</row>", head: "<?xml version=\"1.0\"?>\n<sudoku size=\"9\">\n", foot: "</sudoku>"},
		"yaml":                  {blank: "0", start: "  - ", head: "title: Rows\ngrid:\n"},
		"yaml block":            {blank: ".", start: "  ", between: " ", head: "grid: |\n", foot: "title: 12\n"},
		"yaml arrays":           {blank: "0", start: "  - [", end: "]", between: ", ", head: "grid:\n"},
	}
}

func styles16() map[string]style {
	return map[string]style{
		"numbers":          {blank: "0", between: " "},
		"padded":           {blank: "00", between: " ", cell: "%02s", stack: "  ", band: "\n"},
		"double dashes":    {blank: "--", between: " ", cell: "%2s", stack: " | "},
		"numbers in frame": {blank: "", between: " ", cell: "%2s", start: "| ", end: " |", stack: " | ", band: "+---+\n"},
		"csv":              {between: ","},
		"0 to F":           {blank: ".", symbols: "0123456789ABCDEF"},
		"0 to f, x":        {blank: "x", symbols: "0123456789abcdef", between: " "},
		"0 to F, spaces":   {blank: " ", symbols: "0123456789ABCDEF", start: "|", end: "|", stack: "|"},
		"1 to G":           {blank: ".", symbols: "123456789ABCDEFG", stack: " "},
		"1 to G, zeros":    {blank: "0", symbols: "123456789ABCDEFG", head: "16\n"},
		"letters":          {blank: "-", symbols: "ABCDEFGHIJKLMNOP", head: "Very hard 12\n"},
		"letters, zeros":   {blank: "0", symbols: "abcdefghijklmnop"},
		"one line":         {blank: ".", symbols: "0123456789ABCDEF", lineBreak: joined},
		"one line, commas": {blank: "0", between: ",", lineBreak: ","},
	}
}

type outcome struct {
	puzzles        []*sudoku.Puzzle
	errs, warnings []string
}

func readAll(t testing.TB, text string, opts sudoku.Options) (o outcome) {
	t.Helper()
	opts.Warn = func(err error) { o.warnings = append(o.warnings, err.Error()) }
	r, err := sudoku.NewReader("f", strings.NewReader(text), opts)
	if err != nil {
		t.Fatal(err)
	}
	for {
		p, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			return o
		case err != nil:
			o.errs = append(o.errs, err.Error())
		default:
			o.puzzles = append(o.puzzles, p)
		}
	}
}

func readOne(t *testing.T, text string) *sudoku.Puzzle {
	t.Helper()
	o := readAll(t, text, sudoku.Options{})
	if len(o.puzzles) != 1 || o.errs != nil {
		t.Fatalf("read %d puzzles, with errors %q, from\n%s", len(o.puzzles), o.errs, text)
	}
	return o.puzzles[0]
}

func checkStyle(t *testing.T, s style, side, boxRows int) {
	t.Helper()
	for seed := range uint64(12) {
		want := openGrid(seed, side, boxRows)
		text := s.write(want, side, boxRows)
		if p := readOne(t, text); !slices.Equal(p.Clues, want) {
			t.Fatalf("read %v from\n%s", p.Clues, text)
		}
	}
}

func TestLayouts(t *testing.T) {
	for name, s := range styles9() {
		t.Run("9/"+name, func(t *testing.T) { checkStyle(t, s, 9, 3) })
	}
	for name, s := range styles16() {
		t.Run("16/"+name, func(t *testing.T) { checkStyle(t, s, 16, 4) })
	}
}

func TestSizes(t *testing.T) {
	const digits = "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	for _, box := range [][2]int{{2, 2}, {2, 3}, {2, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}, {5, 5}, {6, 6}} {
		side := box[0] * box[1]
		styles := []style{{blank: "0", between: " "}, {between: ";"}, {blank: ".", symbols: ("0" + digits)[:side]}}
		if side <= 25 {
			styles = append(styles, style{blank: ".", symbols: digits}, style{blank: ".", symbols: digits, lineBreak: joined}, style{blank: "0", symbols: digits[9:], between: " "})
		}
		for i, s := range styles {
			t.Run(fmt.Sprint(side, "/", i), func(t *testing.T) { checkStyle(t, s, side, box[0]) })
		}
	}
}

func TestManyGrids(t *testing.T) {
	for _, box := range [][2]int{{2, 2}, {2, 3}, {3, 3}} {
		side := box[0] * box[1]
		for _, s := range []style{
			{blank: "0"}, {blank: "0", lineBreak: joined, foot: "\n"}, {blank: ".", foot: "\n"}, {blank: "0", head: "Grid 01\n"}, {blank: "0", foot: "========\n"},
			{blank: ".", stack: " ", band: "\n", foot: "\n"}, {between: ",", foot: "\n"}, {blank: "0", between: ",", start: "[", end: "],", lineBreak: joined, head: "[", foot: "],"},
		} {
			var text string
			for seed := range uint64(40) {
				text += s.write(openGrid(seed, side, box[0]), side, box[0])
			}
			o := readAll(t, text, sudoku.Options{})
			if len(o.puzzles) != 40 || o.errs != nil || o.warnings != nil {
				t.Fatalf("read %d of 40 puzzles, with %q and %q, from\n%.400s", len(o.puzzles), o.errs, o.warnings, text)
			}
			for i, p := range o.puzzles {
				if !slices.Equal(p.Clues, openGrid(uint64(i), side, box[0])) {
					t.Fatalf("puzzle %d is misread in\n%.400s", i+1, text)
				}
			}
		}
	}
}

// Whichever row or cell of the middle grid is lost or doubled, that grid is refused and its neighbours are read.
func TestOneFaultLosesOneGrid(t *testing.T) {
	for _, s := range []style{
		{blank: "0", foot: "\n"}, {blank: ".", head: "Grid 7\n"}, {blank: "0", between: ",", foot: "\n"},
		{blank: ".", between: " ", stack: " | ", band: "------+-------+------\n", foot: "\n\n"},
	} {
		before, after := openGrid(1, 9, 3), openGrid(3, 9, 3)
		lines := strings.SplitAfter(s.write(openGrid(2, 9, 3), 9, 3), "\n")
		for i, line := range lines {
			if len(line) < 10 || line[0] == '-' {
				continue
			}
			for _, faulty := range []string{"", line + line, line[1+len(s.between):], line[:1+len(s.between)] + line, "$" + line[1:]} {
				text := s.write(before, 9, 3) + strings.Join(slices.Concat(lines[:i], []string{faulty}, lines[i+1:]), "") + s.write(after, 9, 3)
				o := readAll(t, text, sudoku.Options{})
				if len(o.errs) == 0 || len(o.puzzles) < 2 || !slices.Equal(o.puzzles[0].Clues, before) || !slices.Equal(o.puzzles[len(o.puzzles)-1].Clues, after) {
					t.Fatalf("read %d puzzles, with errors %q, from\n%s", len(o.puzzles), o.errs, text)
				}
			}
		}
	}
}

const (
	small     = ".34.4..21..3.21."
	smallRows = ".34.\n4..2\n1..3\n.21.\n"
)

func TestErrors(t *testing.T) {
	line := style{blank: ".", lineBreak: joined}.write(openGrid(1, 9, 3), 9, 3)
	for _, c := range []struct{ text, want string }{
		{"", "f:1:1: no sudoku found"},
		{"Dear diary,\nnothing today.\n", "f:1:1: no sudoku found"},
		{line[:80], "f:1:81: this line has 80 cells"},
		{line + "\n" + line + "5\n", "f:2:82: this line has 82 cells"},
		{line + "\n" + line[:12] + "\n", "f:2:13: this line has 12 cells"},
		{line[:40] + "$" + line[41:], `f:1:41: "$" is neither a blank nor a symbol`},
		{strings.Repeat("0\n", 80), "f:80:1: this list of one cell a line ends after 80 cells"},
		{small[:15], "f:1:16: this line has 15 cells"},
		{".34.\n4..2\n1.3\n.21.\n", "f:3:4: row 3 has 3 cells"},
		{".34.\n4..2\n1..7\n.21.\n", `f:3:4: "7" is neither`},
		{".34.\n4..2\n1..3\n", "f:3:1: too few rows"},
		{smallRows + "1234\n", "f:5:1: too many rows"},
		{"[[0,3,4,0],[4,0,0,2],[1,0,0,3,3],[0,2,1,0]]", "f:1:31: row 3 has 5 cells"},
		{".WO.\nO..R\nR..W\n.RW.\n", "shows 3 different letters; list its symbols with --symbols"},
		{strings.Repeat("1....\n", 5), "a 5×5 grid cannot be cut into boxes"},
		{strings.Repeat("7", 17<<20), "f:1:1: the line is longer than the limit"},
	} {
		if o := readAll(t, c.text, sudoku.Options{}); len(o.errs) != 1 || !strings.Contains(o.errs[0], c.want) {
			t.Errorf("%.100q gave %q, want %q", c.text, o.errs, c.want)
		}
	}
}

func TestGuessesAreTold(t *testing.T) {
	hex := style{blank: ".", symbols: "123456789ABCDEF."}.write(openGrid(1, 16, 4), 16, 4)
	for _, c := range []struct{ text, want string }{
		{hex, "neither 0 nor G occurs"},
		{strings.Repeat("1 2 3"+strings.Repeat(" 0", 18)+"\n", 21), "may be overlapping 9×9 grids"},
		{".23.\n3..1\n0..2\n.10.\n", "0 is read as a symbol"},
		{"0,3,4,0\n4,,0,2\n1,0,0,3\n0,2,1,0\n", "f:2:3: this empty field is read as a blank"},
		{"12341\n" + smallRows, "f:1:1: this line looks like a row"},
		{smallRows + "\nSolution\n2341\n4132\n1423\n3214\n", "f:7:1: this grid fills in the puzzle at line 1"},
		{style{}.write(fullGrid(rand.New(rand.NewPCG(1, 1)), 6, 3), 6, 3), "so boxes of 3x2 are used"},
	} {
		if o := readAll(t, c.text, sudoku.Options{}); len(o.puzzles) != 1 || len(o.warnings) != 1 || !strings.Contains(o.warnings[0], c.want) {
			t.Errorf("%q gave %d puzzles, %q and %q, want %q", c.text, len(o.puzzles), o.errs, o.warnings, c.want)
		}
	}
}

func TestDrawnBoxes(t *testing.T) {
	for _, s := range []style{{blank: ".", stack: "|"}, {blank: ".", band: "\n"}, {blank: ".", between: " ", stack: "  "}} {
		if p := readOne(t, s.write(openGrid(1, 6, 3), 6, 3)); p.BoxRows != 3 {
			t.Errorf("%+v: boxes are %d rows high, want 3", s, p.BoxRows)
		}
	}
}

func TestOptions(t *testing.T) {
	o := readAll(t, ".WO.\nO..R\nR..W\n.RW.\n", sudoku.Options{Symbols: "WORD", Rules: []string{"x"}})
	if p := o.puzzles[0]; p.Clues[1] != 1 || p.Clues[7] != 3 || p.Symbol(4) != "D" || !p.AntiDiagonal {
		t.Errorf("read %+v", p)
	}
	if o := readAll(t, strings.Repeat(strings.Repeat(".", 16)+"\n", 16), sudoku.Options{Box: "2x2"}); len(o.puzzles) != 16 {
		t.Errorf("--box 2x2 gave %d puzzles, want 16", len(o.puzzles))
	}
	for spec, want := range map[string]string{"0-F": "F", "1-G": "G", "0-9a-f": "f", "0-15": "15", "A-P": "P"} {
		if p, err := sudoku.New(0, sudoku.Options{Symbols: spec}); err != nil || p.Side != 16 || p.Symbol(16) != want {
			t.Errorf("symbols %s gave %+v, %v", spec, p, err)
		}
	}
	for _, bad := range []sudoku.Options{{Box: "3"}, {Box: "7x7"}, {Symbols: "ABCA"}, {Symbols: "12.4"}, {Rules: []string{"kropki"}}, {Box: "2x2", Symbols: "1-9"}} {
		if _, err := sudoku.NewReader("f", nil, bad); err == nil {
			t.Errorf("%+v was accepted", bad)
		}
	}
}

func TestPipeIsAnsweredLineByLine(t *testing.T) {
	in, out := io.Pipe()
	timer := time.AfterFunc(10*time.Second, func() { out.CloseWithError(errors.New("the reader waited for more")) })
	defer timer.Stop()
	go fmt.Fprintln(out, style{blank: ".", lineBreak: joined}.write(openGrid(1, 9, 3), 9, 3))
	r, _ := sudoku.NewReader("pipe", in, sudoku.Options{})
	if _, err := r.Next(); err != nil || !timer.Stop() {
		t.Fatalf("no puzzle before the end of the input: %v", err)
	}
}
