package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/recon/recon/internal/fault"
)

// replaceFile gives a file new content, but only if all goes well, the step
// called first included. Otherwise it leaves the file as it was.
func replaceFile(path string, content []byte, first func() error) error {
	if path == "" || path == "-" {
		return fault.Invalid("--plot needs the name of a file")
	}
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return cannotWrite(path, err)
	case !existing.Mode().IsRegular():
		return fault.Invalid("cannot write %q: it is not a regular file", path)
	default:
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return cannotWrite(existing.Name(), err)
		}
	}
	// Not os.CreateTemp, whose permissions ignore the user's umask.
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(path), fmt.Sprintf(".recon-%x", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(draft.Name())
	signal.Ignore(syscall.SIGPIPE) // a closed pipe must not end the program before that
	if _, err = draft.Write(content); err == nil && existing != nil {
		err = draft.Chmod(existing.Mode().Perm())
	}
	if err := errors.Join(err, draft.Close()); err != nil {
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
