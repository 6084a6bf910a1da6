/* The bus to a real panel, through an FT232H, FT2232H or FT4232H. */
#ifndef WF_PROGRAMMER_BUS_FTDI_BUS_H
#define WF_PROGRAMMER_BUS_FTDI_BUS_H

#include "programmer/bus/bus.h"

/* `options` is what follows "ftdi:". A panel with a power switch starts switched off. */
enum wf_status wf_ftdi_bus_open(const char *options, struct wf_bus **bus, struct wf_error *err);

#endif
