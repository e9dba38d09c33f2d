package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestExportHeaderRepeatsEveryFlag(t *testing.T) {
	for _, flags := range []string{
		"--lang c++ --form cell --type float32 --weights teno --cutoff 1e-5 --epsilon 1e-40 --monotone 2.5",
		"--lang f90 --package p --weights linear --monotone 4",
		"--lang py --form Cell --weights teno --power 6",
	} {
		source := succeed(t, "export --order 5 --name f "+flags)
		assert.Equal(t, source, succeed(t, regexp.MustCompile(`recon (export .*)`).FindStringSubmatch(source)[1]))
	}
}

func TestExportToAFile(t *testing.T) {
	const call = "export --order 5 --lang go --name f"
	path := filepath.Join(t.TempDir(), "f.go")
	for _, flag := range []string{"--output", "-o"} {
		require.NoError(t, os.WriteFile(path, nil, 0o600))
		assert.Empty(t, succeed(t, call, flag, path))
		_, _, status := invoke(append(strings.Fields(call), "--package", "a.b", flag, path)...)
		assert.Equal(t, 2, status) // and the file is kept
		written, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, succeed(t, call), string(written))
	}
}
