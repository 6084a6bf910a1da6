/* The bus to a real panel on a Linux board's own pins. */
#ifndef WF_PROGRAMMER_BUS_LINUX_LINUX_BUS_H
#define WF_PROGRAMMER_BUS_LINUX_LINUX_BUS_H

#include "programmer/bus/bus.h"

/* `options` is what follows "linux:". A panel with a power switch starts switched off. */
enum wf_status wf_linux_bus_open(const char *options, struct wf_bus **bus, struct wf_error *err);

#endif
