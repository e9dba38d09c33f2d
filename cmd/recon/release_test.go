package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/export"
)

// recorded returns the lines of a file that a release wrote. Such a file is never
// edited: if a test of it fails, the module has broken a promise.
func recorded(t *testing.T, name string) [][]byte {
	sums := map[string]string{
		"release.jsonl":  "b83f95e0b3e2d7688e5592ca0e0b1dd9e4c4128e10406291b76d99b3aa3c0a01",
		"release2.jsonl": "7443f99af789cfb3d7b0c76631e83bc4089346db95a962689fcb68ffa3f5ea30",
		"stored2.jsonl":  "3a01208b8a522ec3fccd4c8c866ec07696422ec980349473a4728aef368f3768",
	}
	record, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	require.Equal(t, sums[name], fmt.Sprintf("%x", sha256.Sum256(record)), name)
	return bytes.Split(bytes.TrimSpace(record), []byte("\n"))
}

// Each line is a call that the binary of a release answered, with the flags that it
// listed or the JSON that it wrote: 68a0316 in release.jsonl, and 25b6d90 in
// release2.jsonl.
func TestReleasedCallsAreStillAnswered(t *testing.T) {
	for _, line := range slices.Concat(recorded(t, "release.jsonl"), recorded(t, "release2.jsonl")) {
		var released struct {
			Call, Flags []string
			JSON        any
		}
		require.NoError(t, json.Unmarshal(line, &released))
		call := "recon " + strings.Join(released.Call, " ")
		answer := answerTo(t, released.Call)
		if !assert.NotEmpty(t, answer, call) {
			continue
		}
		for _, name := range released.Flags {
			assert.Contains(t, answer, "  --"+name+" ", call)
		}
		if released.JSON != nil {
			var now any
			require.NoError(t, json.Unmarshal([]byte(answer), &now), call)
			assertKept(t, released.JSON, now, call+": ")
		}
	}
}

// answerTo returns what a call prints, or else what it writes to its FILE.
func answerTo(t *testing.T, words []string) string {
	i := slices.IndexFunc(words, func(word string) bool { return strings.HasPrefix(word, "FILE") })
	if i >= 0 {
		words[i] = filepath.Join(t.TempDir(), words[i])
	}
	stdout, stderr, status := invoke(words...)
	assert.Zero(t, status, stderr)
	if i < 0 {
		return stdout
	}
	written, err := os.ReadFile(words[i])
	assert.NoError(t, err)
	return cmp.Or(stdout, string(written))
}

// Each line is the JSON that the library of 25b6d90 wrote for a value. It must be
// read whole, which shows when it is written again.
func TestReleasedValuesAreStillRead(t *testing.T) {
	types := map[string]reflect.Type{}
	for _, zero := range []any{
		recon.Analysis{}, recon.AnalysisConfig{}, recon.Cartesian, recon.Grid{}, recon.ModifiedWavenumber{}, recon.Root{},
		recon.Table{}, recon.WeightFunctions{}, recon.Z, weno.Config{}, weno.Periodic, export.Options{},
	} {
		types[fmt.Sprintf("%T", zero)] = reflect.TypeOf(zero)
	}
	for _, line := range recorded(t, "stored2.jsonl") {
		var stored struct {
			Type string
			JSON json.RawMessage
		}
		require.NoError(t, json.Unmarshal(line, &stored))
		value := reflect.New(types[stored.Type]).Interface()
		require.NoError(t, json.Unmarshal(stored.JSON, value), "%s", line)
		again, err := json.Marshal(value)
		require.NoError(t, err)
		var released, now any
		require.NoError(t, json.Unmarshal(stored.JSON, &released))
		require.NoError(t, json.Unmarshal(again, &now))
		assertKept(t, released, now, stored.Type)
	}
}

// assertKept checks that two JSON values are equal, but for keys that are new.
// What spectrum measures may move within its stated accuracy, and its list of
// schemes may grow at the end.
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
		list := now.([]any)
		if strings.HasSuffix(path, ".schemes") && !strings.Contains(path, "--weights") {
			list = list[:min(len(list), len(released))]
		}
		if assert.Len(t, list, len(released), path) {
			for i, value := range released {
				assertKept(t, value, list[i], fmt.Sprintf("%s[%d]", path, i))
			}
		}
	case float64:
		assert.InDelta(t, released, now, accuracy(path, released), path)
	default:
		assert.Equal(t, released, now, path)
	}
}

// accuracy returns how far a number may move, as docs/command.md has it.
func accuracy(path string, x float64) float64 {
	switch filepath.Ext(path) {
	case ".real", ".imag":
		return 5e-4
	case ".resolution":
		return 0.005 * x
	case ".rk3", ".rk4":
		return 1e-9
	case ".overshoot":
		return 1e-13
	}
	return 0
}
