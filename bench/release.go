package main

import (
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
)

// lastRelease is the commit that the "release" race measures against.
const lastRelease = "25b6d90"

// buildSteady builds bench/steady against this tree and against the release. It is
// run in the clone, with a folder and the release as its arguments.
const buildSteady = `set -e
cd "$(git rev-parse --show-toplevel)"
go build -o "$1/steady-now" ./bench/steady
git archive --prefix=release/ "$2" | tar -x -C "$1"
cp -R bench/steady "$1/release/bench/"
cd "$1/release"
go build -o "$1/steady-then" ./bench/steady`

// raceRelease times calls against the same calls in the last release.
func raceRelease(w io.Writer, dir string) error {
	if out, err := exec.Command("sh", "-c", buildSteady, "sh", dir, lastRelease).CombinedOutput(); err != nil {
		return fmt.Errorf("building against %s: %w\n%s", lastRelease, err, out)
	}
	now, then := filepath.Join(dir, "steady-now"), filepath.Join(dir, "steady-then")
	out, err := exec.Command(now).Output()
	if err != nil {
		return err
	}
	newRace := func(name, job, godebug string) race {
		args := []string{job, patience.String()}
		return race{
			name:      name,
			ours:      side{executable: now, args: args, godebug: godebug},
			baseline:  side{executable: then, args: args, godebug: godebug},
			tolerance: 1e-10,
		}
	}
	var races []race
	jobs := strings.Split(strings.TrimSpace(string(out)), "\n")
	for _, job := range jobs {
		races = append(races, newRace(job, job, ""))
	}
	for _, job := range jobs {
		if strings.HasPrefix(job, "order 5,") {
			races = append(races, newRace("portable, "+job, job, "cpu.all=off"))
		}
	}
	return runRaces(w, dir, races)
}
