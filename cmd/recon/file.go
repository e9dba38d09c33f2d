package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/recon/recon/internal/fault"
)

// replaceFile gives a file new content, but only if all goes well, the step
// called first included. Otherwise it leaves the file as it was.
func replaceFile(path string, content []byte, first func() error) error {
	if path == "" {
		return fault.Invalid("--plot needs the name of a file")
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil {
		if mode = info.Mode().Perm(); !info.Mode().IsRegular() {
			return fault.Invalid("cannot write %q: it is not a regular file", path)
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return cannotWrite(path, err)
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return cannotWrite(path, err)
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".recon-*")
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(draft.Name())
	signal.Ignore(syscall.SIGPIPE) // a closed pipe must not end the program before that
	_, err = draft.Write(content)
	if err := errors.Join(err, draft.Chmod(mode), draft.Close()); err != nil {
		return fmt.Errorf("recon: cannot write %q: %w", path, err)
	}
	if err := first(); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return fmt.Errorf("recon: cannot write %q: %w", path, err)
	}
	return nil
}

// cannotWrite reports a path that was badly chosen.
func cannotWrite(path string, err error) error {
	var failure *fs.PathError
	if errors.As(err, &failure) {
		err = failure.Err
	}
	return fault.Invalid("cannot write %q: %v", path, err)
}
