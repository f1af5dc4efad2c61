package conformance

import (
	"os"
	"path/filepath"
	"runtime"
)

// Root is the folder of the checkout.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// SuiteFolder is JSON_SCHEMA_SUITE, else the clone that `make suite` made, else empty.
func SuiteFolder() string {
	if folder := FolderFrom("JSON_SCHEMA_SUITE"); folder != "" {
		return folder
	}
	clone := filepath.Join(Root(), "build", "json-schema-test-suite")
	if _, err := os.Stat(clone); err != nil {
		return ""
	}
	return clone
}

// FolderFrom reads a folder from an environment variable. A relative one counts from the root, where make runs.
func FolderFrom(variable string) string {
	folder := os.Getenv(variable)
	if folder == "" || filepath.IsAbs(folder) {
		return folder
	}
	return filepath.Join(Root(), folder)
}
