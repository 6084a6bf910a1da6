/* The host's clocks. */
#ifndef WF_FORMATS_CLOCK_H
#define WF_FORMATS_CLOCK_H

#include <stdint.h>

/* From some fixed moment. It stands still while the host is suspended. */
double wf_seconds_now(void);

/* For a panel, whose time goes on while the host is suspended. */
uint64_t wf_host_now_us(void);
void wf_host_sleep_us(uint32_t us);

#endif
