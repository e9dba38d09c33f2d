package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each line of release.jsonl is a call that the binary of release 68a0316
// answered, with the flags that it listed or the JSON that it wrote. The file is
// never edited: if this test fails, the command has broken a promise.
func TestReleasedCallsAreStillAnswered(t *testing.T) {
	record, err := os.ReadFile("testdata/release.jsonl")
	require.NoError(t, err)
	require.Equal(t, "b83f95e0b3e2d7688e5592ca0e0b1dd9e4c4128e10406291b76d99b3aa3c0a01", fmt.Sprintf("%x", sha256.Sum256(record)))
	dir := t.TempDir()
	for _, line := range bytes.Split(bytes.TrimSpace(record), []byte("\n")) {
		var released struct {
			Call, Flags []string
			JSON        any
		}
		require.NoError(t, json.Unmarshal(line, &released))
		call := "recon " + strings.Join(released.Call, " ")
		if i := slices.Index(released.Call, "--plot"); i >= 0 {
			released.Call[i+1] = filepath.Join(dir, released.Call[i+1])
		}
		stdout, stderr, status := invoke(released.Call...)
		if !assert.True(t, status == 0 && stdout != "", "%s\n%s", call, stderr) {
			continue
		}
		for _, name := range released.Flags {
			assert.Contains(t, stdout, "  --"+name+" ", call)
		}
		if released.JSON != nil {
			var now any
			require.NoError(t, json.Unmarshal([]byte(stdout), &now), call)
			assertKept(t, released.JSON, now, call+": ")
		}
	}
}

// assertKept checks that two JSON values are equal, but for keys that are new.
func assertKept(t *testing.T, released, now any, path string) {
	if !assert.IsType(t, released, now, path) {
		return
	}
	switch released := released.(type) {
	case object:
		for key, value := range released {
			if kept, ok := now.(object)[key]; assert.True(t, ok, "%s.%s is gone", path, key) {
				assertKept(t, value, kept, path+"."+key)
			}
		}
	case []any:
		if assert.Len(t, now, len(released), path) {
			for i, value := range released {
				assertKept(t, value, now.([]any)[i], fmt.Sprintf("%s[%d]", path, i))
			}
		}
	default:
		assert.Equal(t, released, now, path)
	}
}
