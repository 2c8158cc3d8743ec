package console

import "os"

// Palette colours text for one stream. The zero value leaves text plain.
type Palette struct{ on bool }

// PaletteFor returns colours if f is a terminal and NO_COLOR is unset or empty.
func PaletteFor(f *os.File) Palette {
	return Palette{on: os.Getenv("NO_COLOR") == "" && isTerminal(f) && enableEscapes(f)}
}

// Enabled reports whether the palette changes text at all.
func (p Palette) Enabled() bool { return p.on }

// Bold stresses text.
func (p Palette) Bold(text string) string { return p.paint("1", text) }

// Faint plays text down.
func (p Palette) Faint(text string) string { return p.paint("2", text) }

// Red marks a failure or a clash.
func (p Palette) Red(text string) string { return p.paint("31", text) }

// Green marks a success.
func (p Palette) Green(text string) string { return p.paint("32", text) }

// Yellow marks a doubt.
func (p Palette) Yellow(text string) string { return p.paint("33", text) }

// Cyan marks what the solver found.
func (p Palette) Cyan(text string) string { return p.paint("36", text) }

func (p Palette) paint(code, text string) string {
	if !p.on {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}
