// Command recon prints, plots, analyses and exports the exact ingredients of
// WENO schemes. Run "recon help" for its commands.
//
// Results go to standard output and messages to standard error. The exit status
// is 0 on success, 2 for bad usage or input, and 1 if the thing asked for does
// not exist or could not be written.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/recon/recon"
)

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

func run(words []string, stdout, stderr io.Writer) int {
	err := execute(words, stdout, stderr)
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, err)
	if errors.Is(err, recon.ErrInvalid) || errors.Is(err, recon.ErrLimit) {
		return 2
	}
	return 1
}

// execute writes nothing until the whole result is ready.
func execute(words []string, stdout, stderr io.Writer) error {
	c, args, err := parse(words)
	if err != nil {
		return err
	}
	write := func(output []byte) error {
		if _, err := stdout.Write(output); err != nil {
			return fmt.Errorf("recon: cannot write to standard output: %w", err)
		}
		return nil
	}
	if args.help {
		return write([]byte(help(c)))
	}
	stop := func() {}
	if isTerminal(stderr) {
		stop = showProgress(stderr, c.name, progressDelay)
	}
	output, plot, err := produce(c, args)
	stop()
	if err != nil {
		return err
	}
	if plot == nil {
		return write(output)
	}
	return replaceFile(args.flags["plot"], plot, func() error { return write(output) })
}

// produce returns what a command has to print, and to plot.
func produce(c *command, args *arguments) (output, plot []byte, err error) {
	p := newPage(args)
	r, err := c.run(args)
	if err != nil {
		return nil, nil, err
	}
	if args.has("plot") {
		if plot, err = r.plot.draw(); err != nil {
			return nil, nil, err
		}
	}
	output, err = p.render(r)
	return output, plot, err
}
