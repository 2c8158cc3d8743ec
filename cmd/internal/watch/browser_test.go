package watch

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/cdcl/cdcl/encode/cnf"
)

// driver presses keys, and after each notes what a reader would see.
const driver = `<script>
const seen = [], text = query => document.querySelector(query)?.textContent;
const press = key => document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
window.onerror = message => seen.push("error: " + message);
press("ArrowRight"); seen.push(text("#narration"), text("#trail .decision"));
press("n"); seen.push(text("#graph-title"), text("#clauses .current.falsified > :last-child"));
press("ArrowRight"); seen.push(text("#graph .uip .caption"));
for (let i = 0; i <= steps.length; i++) press("ArrowRight");
press("Home"); press("End"); seen.push(String(byId("answer").hidden), text("#proof tr:last-child td"), text("h1"));
document.body.textContent = "SEEN " + seen.join("|") + " END";
</script></body>`

func TestReportInABrowser(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("needs chromium")
	}
	const markup = `</script><b>"&`
	var page bytes.Buffer
	w, _ := watchSolve(t, randomFormula(1, 20, 120), Config{Report: &page, Title: markup, Name: func(v cnf.Var) string { return fmt.Sprint(markup, v) }})
	if outside := regexp.MustCompile(`(src|href)=|@import`).FindString(page.String()); outside != "" {
		t.Errorf("the page loads something: %s", outside)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "report.html")
	if err := os.WriteFile(path, []byte(strings.Replace(page.String(), "</body>", driver, 1)), 0o600); err != nil {
		t.Fatal(err)
	}

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // chromium does not start as root without it
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, append(args, (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String())...).Output()
	if err != nil {
		t.Fatal(err)
	}
	run := w.report.page
	conflict, _, _ := strings.Cut(run.Graphs[0].Title, ":")
	want := strings.Join([]string{run.Steps[0].Text, run.Names[run.Steps[0].Lit], conflict, "falsified", "first UIP", "false", "□", markup + " UNSAT"}, "|")
	if got := html.UnescapeString(regexp.MustCompile(`SEEN .* END`).FindString(string(dom))); got != "SEEN "+want+" END" {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
