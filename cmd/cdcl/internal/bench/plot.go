package bench

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// The plot's frame, in pixels. The legend goes below it.
const (
	plotLeft, plotRight   = 70.0, 690.0
	plotTop, plotBottom   = 45.0, 385.0
	legendTop, legendStep = 450, 20
)

// Okabe and Ito's colours, which colour-blind readers can tell apart.
var plotColors = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}

// axes map a count of instances and a time, on a logarithmic scale, to pixels.
type axes struct {
	instances       int
	lowest, highest float64 // powers of ten
}

func (a axes) x(solved int) float64 {
	return plotLeft + (plotRight-plotLeft)*float64(solved)/float64(a.instances)
}

func (a axes) y(seconds float64) float64 {
	share := (max(math.Log10(seconds), a.lowest) - a.lowest) / (a.highest - a.lowest)
	return plotBottom - (plotBottom-plotTop)*share
}

// WritePlot draws a cactus plot as SVG: for each solver, the time that its n-th
// fastest solved instance took.
func (r *Results) WritePlot(w io.Writer) error {
	curves := make([][]float64, len(r.Solvers))
	for _, row := range r.Rows {
		for column, run := range row {
			if run.Solved() {
				curves[column] = append(curves[column], max(run.Wall.Seconds(), 1e-3))
			}
		}
	}
	times := slices.Concat(curves...)
	if len(times) == 0 {
		times = []float64{r.Limit.Seconds()}
	}
	a := axes{instances: max(len(r.Rows), 1), lowest: math.Floor(math.Log10(slices.Min(times)))}
	a.highest = max(math.Ceil(math.Log10(slices.Max(times))), a.lowest+1)

	var svg strings.Builder
	height := legendTop + legendStep*len(curves)
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="%d" viewBox="0 0 720 %[1]d" font-family="sans-serif" font-size="13">`+"\n", height)
	fmt.Fprintln(&svg, `<rect width="100%" height="100%" fill="white"/>`)
	fmt.Fprintf(&svg, `<text x="%g" y="26" font-size="15" font-weight="bold">Instances solved within %v each (lower and further right is better)</text>`+"\n", plotLeft, r.Limit)
	a.draw(&svg)
	for i, curve := range curves {
		slices.Sort(curve)
		a.drawCurve(&svg, i, curve, fmt.Sprintf("%s: %d of %d", r.Solvers[i].Name, len(curve), len(r.Rows)))
	}
	_, err := fmt.Fprintln(w, svg.String()+"</svg>")
	return err
}

func (a axes) draw(svg io.Writer) {
	const gridLine = `<path d="M%.1f %.1f L%.1f %.1f" stroke="#ddd"/>` + "\n"
	for power := a.lowest; power <= a.highest; power++ {
		seconds := math.Pow10(int(power))
		y := a.y(seconds)
		fmt.Fprintf(svg, gridLine, plotLeft, y, plotRight, y)
		fmt.Fprintf(svg, `<text x="%g" y="%.1f" text-anchor="end">%g</text>`+"\n", plotLeft-8, y+4, seconds)
	}
	for n, step := 0, tickStep(a.instances); n <= a.instances; n += step {
		fmt.Fprintf(svg, gridLine, a.x(n), plotTop, a.x(n), plotBottom)
		fmt.Fprintf(svg, `<text x="%.1f" y="%g" text-anchor="middle">%d</text>`+"\n", a.x(n), plotBottom+18, n)
	}
	fmt.Fprintf(svg, `<path d="M%g %g V%g H%g" fill="none" stroke="black"/>`+"\n", plotLeft, plotTop, plotBottom, plotRight)
	fmt.Fprintf(svg, `<text x="%g" y="%g" text-anchor="middle">instances solved</text>`+"\n", (plotLeft+plotRight)/2, plotBottom+40)
	fmt.Fprintf(svg, `<text transform="translate(18 %g) rotate(-90)" text-anchor="middle">seconds</text>`+"\n", (plotTop+plotBottom)/2)
}

// tickStep returns 1, 2 or 5 times a power of ten, for at most ten steps up to n.
func tickStep(n int) int {
	for power := 1; ; power *= 10 {
		for _, step := range []int{power, 2 * power, 5 * power} {
			if n <= 10*step {
				return step
			}
		}
	}
}

func (a axes) drawCurve(svg io.Writer, index int, seconds []float64, label string) {
	const maxDots = 100
	color := plotColors[index%len(plotColors)]
	stroke := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2"`, color)
	if index >= len(plotColors) {
		stroke += ` stroke-dasharray="5 3"`
	}
	var points []string
	for i, s := range seconds {
		points = append(points, fmt.Sprintf("%.1f,%.1f", a.x(i+1), a.y(s)))
		if a.instances <= maxDots {
			fmt.Fprintf(svg, `<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`+"\n", a.x(i+1), a.y(s), color)
		}
	}
	fmt.Fprintf(svg, `<polyline points="%s" %s/>`+"\n", strings.Join(points, " "), stroke)
	y := legendTop + legendStep*index
	fmt.Fprintf(svg, `<path d="M%g %d h28" %s/><text x="%g" y="%d">`, plotLeft, y-4, stroke, plotLeft+36, y)
	_ = xml.EscapeText(svg, []byte(label)) // it fails only if the writer does
	fmt.Fprintln(svg, "</text>")
}
