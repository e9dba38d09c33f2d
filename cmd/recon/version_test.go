package main

import (
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestVersion(t *testing.T) {
	for _, line := range []string{"--version", "-Version", "version", "--version tau 4", "stencil --version"} {
		assert.Regexp(t, `^recon \S+ .*go.* \w+/\w+\n$`, succeed(t, line))
	}
	assert.Contains(t, succeed(t, "--version --help"), "--version")

	commit := debug.BuildSetting{Key: "vcs.revision", Value: "0123456789abcdef"}
	for want, build := range map[string]*debug.BuildInfo{
		"(devel)":            nil,
		"v1.2.3":             {Main: debug.Module{Version: "v1.2.3"}, Settings: []debug.BuildSetting{commit}},
		"0123456789ab":       {Main: debug.Module{Version: "(devel)"}, Settings: []debug.BuildSetting{commit}},
		"0123456789ab+dirty": {Settings: []debug.BuildSetting{commit, {Key: "vcs.modified", Value: "true"}}},
	} {
		assert.Equal(t, want, strings.Fields(version(build))[1])
	}
}
