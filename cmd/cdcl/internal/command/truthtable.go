package command

import (
	"fmt"

	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/cmd/internal/render"
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/tseitin"
)

// maxTableVariables is the most variables of a formula whose truth table is printed.
const maxTableVariables = 24

// rowsPerTable is how many rows are held before they are written. It is a power
// of two, and so many that each part of a longer table is written without a frame.
const rowsPerTable = 4096

// writeTruthTable counts in binary from all false, with the first variable slowest.
func writeTruthTable(s *pipeline.Session, f *tseitin.Formula) error {
	names := f.Names()
	if len(names) > maxTableVariables {
		return fmt.Errorf("--table is limited to %d variables, and the formula has %d; try --count or --all", maxTableVariables, len(names))
	}
	header, rows := append(f.Names(), "formula"), [][]string(nil)
	for row := range 1 << len(names) {
		if err := s.Context().Err(); err != nil {
			return err
		}
		value := func(i int) bool { return row>>(len(names)-1-i)&1 == 1 }
		if s.Flags.Format != pipeline.Text {
			if err := s.WriteRecord(truthRecord(names, value, f.Eval(value))); err != nil {
				return err
			}
			continue
		}
		rows = append(rows, truthRow(len(names), value, f.Eval(value)))
		if len(rows) == min(rowsPerTable, 1<<len(names)) {
			if err := render.Table(s.Out(), header, rows); err != nil {
				return err
			}
			header, rows = nil, rows[:0]
		}
	}
	return nil
}

func truthRecord(names []string, value func(int) bool, holds bool) render.Record {
	model := make(render.Record, len(names))
	for i, name := range names {
		model[i] = encode.Value{Name: name, Value: value(i)}
	}
	return render.Record{{Name: "model", Value: model}, {Name: "value", Value: holds}}
}

func truthRow(variables int, value func(int) bool, holds bool) []string {
	digit := func(b bool) string {
		if b {
			return "1"
		}
		return "0"
	}
	cells := make([]string, variables, variables+1)
	for i := range cells {
		cells[i] = digit(value(i))
	}
	return append(cells, digit(holds))
}
