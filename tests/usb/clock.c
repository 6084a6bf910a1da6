/*
 * The FTDI bus keeps time by CLOCK_BOOTTIME. This library is loaded before the C library, so it can
 * make that one clock virtual: a refresh of many seconds takes none, and is measured the same on
 * any machine. Every other clock is the kernel's.
 */
#include "tests/usb/clock.h"

#include <errno.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define NS_PER_SECOND UINT64_C(1000000000)

static _Thread_local uint64_t thread_ns;

void clock_meet(uint64_t *adapter_ns)
{
	if (thread_ns < *adapter_ns)
		thread_ns = *adapter_ns;
	*adapter_ns = thread_ns;
}

EXPORTED int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
	if (clock_id != CLOCK_BOOTTIME)
		return (int)syscall(SYS_clock_gettime, clock_id, tp);
	tp->tv_sec = (time_t)(thread_ns / NS_PER_SECOND);
	tp->tv_nsec = (long)(thread_ns % NS_PER_SECOND);
	return 0;
}

EXPORTED int clock_nanosleep(clockid_t clock_id, int flags, const struct timespec *req,
			     struct timespec *rem)
{
	if (clock_id != CLOCK_BOOTTIME || flags)
		return syscall(SYS_clock_nanosleep, clock_id, flags, req, rem) < 0 ? errno : 0;
	thread_ns += (uint64_t)req->tv_sec * NS_PER_SECOND + (uint64_t)req->tv_nsec;
	return 0;
}
