// Runs HiGHS on an OS thread that has never run it before, which Go cannot promise.
// Only capi.go includes this file, after HiGHS's header.

#include <pthread.h>
#include <stdint.h>

static void *mdmkp_run(void *highs) { return (void *)(intptr_t)Highs_run(highs); }

static HighsInt mdmkp_run_on_new_thread(void *highs) {
	pthread_attr_t attributes;
	pthread_t thread;
	void *status;
	if (pthread_attr_init(&attributes) != 0) return kHighsStatusError;
	int failed = pthread_attr_setstacksize(&attributes, 16 << 20) != 0 || // some systems give a thread very little
		pthread_create(&thread, &attributes, mdmkp_run, highs) != 0 ||
		pthread_join(thread, &status) != 0;
	pthread_attr_destroy(&attributes);
	return failed ? kHighsStatusError : (HighsInt)(intptr_t)status;
}
