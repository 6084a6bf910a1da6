/* Finding the FTDI adapter that a fixture names. wf_adapters_list() of open.h is here too. */
#ifndef WF_PROGRAMMER_BUS_ADAPTERS_H
#define WF_PROGRAMMER_BUS_ADAPTERS_H

#include "programmer/bus/fixture.h"

struct ftdi_context;

/*
 * Claims the one adapter that matches, and never guesses between two. The caller ends with
 * ftdi_usb_close() and ftdi_free(). `name` is filled in for messages.
 */
enum wf_status wf_adapter_claim(const struct wf_ftdi_fixture *fixture, struct ftdi_context **usb,
				char *name, size_t name_size, struct wf_error *err);

#endif
