/* Each thread's virtual time. USB transfers keep it in step with the adapter's. */
#ifndef WF_TESTS_USB_CLOCK_H
#define WF_TESTS_USB_CLOCK_H

#include <stdint.h>

#define EXPORTED __attribute__((visibility("default")))

/* Moves whichever of the thread and the adapter is behind up to the other. */
void clock_meet(uint64_t *adapter_ns);

#endif
