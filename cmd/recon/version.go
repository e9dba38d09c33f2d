package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// version names this build by what the go command recorded in it: the module's
// version if it has one, and otherwise its commit.
func version(build *debug.BuildInfo) string {
	name := "(devel)"
	if build != nil {
		settings := map[string]string{}
		for _, s := range build.Settings {
			settings[s.Key] = s.Value
		}
		switch commit := settings["vcs.revision"]; {
		case build.Main.Version != "" && build.Main.Version != name:
			name = build.Main.Version
		case settings["vcs.modified"] == "true":
			name = fmt.Sprintf("%.12s+dirty", commit)
		case commit != "":
			name = fmt.Sprintf("%.12s", commit)
		}
	}
	return fmt.Sprintf("recon %s %s %s/%s\n", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
