package modelfile

import (
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/internal/atomicfile"
)

// extension returns a path's extension in lower case, without the dot or a final .gz.
func extension(path string) string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
}

// writeFile writes atomically, and zips if the path ends in .gz.
func writeFile(path string, write func(io.Writer) error) error {
	if !strings.EqualFold(filepath.Ext(path), ".gz") {
		return atomicfile.Write(path, write)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		zipped := gzip.NewWriter(w)
		if err := write(zipped); err != nil {
			return err
		}
		return zipped.Close()
	})
}
