//go:build !linux && !darwin

package bench

import "os"

func peakBytes(*os.ProcessState) int64 { return 0 }
