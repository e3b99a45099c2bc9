package solver

import "testing"

// LimitMemory lowers the caps on the pool and on a dive for the rest of a test,
// which must not be a parallel one.
func LimitMemory(t *testing.T, pool float64, dive int) {
	t.Helper()
	oldPool, oldDive := poolBytes, maxDiveBytes
	poolBytes, maxDiveBytes = pool, dive
	t.Cleanup(func() { poolBytes, maxDiveBytes = oldPool, oldDive })
}
