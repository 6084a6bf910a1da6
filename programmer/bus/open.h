/* From a programmer spec, such as "ftdi" or "linux:key=value,...", to an open bus. */
#ifndef WF_PROGRAMMER_BUS_OPEN_H
#define WF_PROGRAMMER_BUS_OPEN_H

#include "programmer/bus/bus.h"

#define WF_DEFAULT_PROGRAMMER "ftdi"

/*
 * A NULL spec is the default. A bad one is WF_BAD_INPUT, before any hardware is touched; an adapter
 * that cannot be opened is WF_NO_ANSWER. End with (*bus)->ops->close(). Threads may each open and
 * use a bus of their own.
 */
enum wf_status wf_bus_open(const char *spec, struct wf_bus **bus, struct wf_error *err);
/* The chip that a spec names, as a simulator's does; or NULL. It opens nothing. */
const struct wf_chip *wf_bus_promised_chip(const char *spec);

/* The same of an open bus, for which a simulator's state file counts too. It stands for --chip. */
const struct wf_chip *wf_bus_named_chip(struct wf_bus *bus);

/* WF_REFUSED if the bus names another chip than `chip`. */
enum wf_status wf_bus_require_chip(struct wf_bus *bus, const struct wf_chip *chip,
				   struct wf_error *err);

/* An FTDI adapter that is plugged in. Texts hold printable ASCII alone. */
struct wf_adapter {
	const char *model; /* static: "FT232H", "FT2232H", ... */
	char serial[64];   /* empty if it has none, or it cannot be read */
	char product[64];
	char usb[8];	   /* bus/address, such as "1/12" */
	char spec[160];	   /* the programmer spec that selects it */
	int channels;	   /* how many can drive a panel: 1 (A) or 2 (A and B) */
	char problem[160]; /* why it cannot be used, or empty */
};

/* Claims no adapter and moves no pin. The caller frees `*adapters`, which is NULL if none. */
enum wf_status wf_adapters_list(struct wf_adapter **adapters, size_t *count, struct wf_error *err);

#endif
