package sudokugen

import "slices"

// Symmetries lists the patterns that clues can form, the default first.
func Symmetries() []string {
	return []string{"none", "rotate180", "rotate90", "mirror", "flip", "diagonal"}
}

// image returns where a symmetry takes a cell.
func image(symmetry string, side, cell int) int {
	row, column, last := cell/side, cell%side, side-1
	switch symmetry {
	case "rotate180":
		row, column = last-row, last-column
	case "rotate90":
		row, column = column, last-row
	case "mirror":
		column = last - column
	case "flip":
		row = last - row
	case "diagonal":
		row, column = column, row
	}
	return row*side + column
}

// orbits returns the sets of cells that must be clues, or blanks, together.
func orbits(symmetry string, side int) (all [][]int) {
	for cell := range side * side {
		orbit := []int{cell}
		for next := image(symmetry, side, cell); next != cell; next = image(symmetry, side, next) {
			orbit = append(orbit, next)
		}
		if slices.Min(orbit) == cell {
			all = append(all, orbit)
		}
	}
	return all
}
