// The callback that HiGHS calls as it solves. It only touches shared memory and
// never enters Go, so a simplex iteration pays almost nothing for it.
// Only capi.go includes this file, after HiGHS's header.

#include <stdint.h>

typedef struct {
	int32_t stop;     // written by Go
	int32_t reported; // this and the rest are written by the callback
	int64_t nodes;
	double objective, bound;
} Watch;

static void mdmkp_watch(int type, const char *message, const HighsCallbackDataOut *out, HighsCallbackDataIn *in, void *shared) {
	Watch *watch = shared;
	if (type == kHighsCallbackMipInterrupt) {
		int64_t nodes = out->mip_node_count;
		double objective = out->mip_primal_bound, bound = out->mip_dual_bound;
		__atomic_store(&watch->nodes, &nodes, __ATOMIC_RELAXED);
		__atomic_store(&watch->objective, &objective, __ATOMIC_RELAXED);
		__atomic_store(&watch->bound, &bound, __ATOMIC_RELAXED);
		__atomic_store_n(&watch->reported, 1, __ATOMIC_RELEASE);
	}
	// HiGHS keeps this field from one call to the next, so 0 is written too.
	if (in) in->user_interrupt = __atomic_load_n(&watch->stop, __ATOMIC_RELAXED);
}

static HighsInt mdmkp_start_watching(void *highs, Watch *watch) {
	int failed = Highs_setCallback(highs, mdmkp_watch, watch) == kHighsStatusError ||
		Highs_startCallback(highs, kHighsCallbackSimplexInterrupt) == kHighsStatusError ||
		Highs_startCallback(highs, kHighsCallbackIpmInterrupt) == kHighsStatusError ||
		Highs_startCallback(highs, kHighsCallbackMipInterrupt) == kHighsStatusError;
	return failed ? kHighsStatusError : kHighsStatusOk;
}

static Watch mdmkp_progress(Watch *watch) {
	Watch seen = {.reported = __atomic_load_n(&watch->reported, __ATOMIC_ACQUIRE)};
	__atomic_load(&watch->nodes, &seen.nodes, __ATOMIC_RELAXED);
	__atomic_load(&watch->objective, &seen.objective, __ATOMIC_RELAXED);
	__atomic_load(&watch->bound, &seen.bound, __ATOMIC_RELAXED);
	return seen;
}
