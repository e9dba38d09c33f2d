package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	if testing.Short() {
		t.Skip("describes every scheme")
	}
	files, err := generate()
	require.NoError(t, err)
	lines := 0
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join("..", name))
		require.NoError(t, err)
		assert.True(t, bytes.Equal(got, want), "%s is stale; run go generate ./...", name)
		lines += bytes.Count(want, []byte("\n"))
	}
	assert.Less(t, lines, 20_000, "generated code is past its budget")
}
