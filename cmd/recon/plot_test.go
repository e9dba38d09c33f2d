package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPlotUnderAnotherFormatsName(t *testing.T) {
	dir := t.TempDir()
	words := strings.Fields("stencil --left 1 --right 1 --plot")
	for name, noted := range map[string]bool{"a.png": true, "a.svg.pdf": true, "a.SVG": false, "a": false} {
		path, want := filepath.Join(dir, name), ""
		if noted {
			want = fmt.Sprintf("recon: note: %q holds SVG, despite its name; --plot writes no other format\n", path)
		}
		_, stderr, status := invoke(append(words, path)...)
		assert.Zero(t, status)
		assert.Equal(t, want, stderr)
		assert.FileExists(t, path)
	}
}
