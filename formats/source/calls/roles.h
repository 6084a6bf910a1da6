/* Which of the functions that a file calls send commands, and which send data. */
#ifndef WF_FORMATS_SOURCE_CALLS_ROLES_H
#define WF_FORMATS_SOURCE_CALLS_ROLES_H

#include "formats/source/calls/syntax.h"
#include "formats/source/scan/arrays.h"

enum {
	WF_CALLEES_MAX = 4096
};

enum wf_role {
	WF_ROLE_NONE, /* followed if the file defines it; else it may do anything */
	WF_ROLE_COMMAND,
	WF_ROLE_DATA,
	WF_ROLE_WAIT,
	WF_ROLE_DELAY,
	WF_ROLE_HARMLESS, /* it prints, or only works out a value */
};

struct wf_callee {
	const struct wf_token *name;
	/* In write(0, 0x12) and write(1, 0x03) the first argument is the level of D/C#. */
	const struct wf_token *selector;
	enum wf_role role;
	unsigned handles;  /* arguments before the command or the data */
	bool takes_length; /* a number beside a table says how much of it is sent */
	bool sends; /* it has no role, but the file defines it and it leads to one that sends */
};

/* Start from { 0 }. */
struct wf_roles {
	struct wf_function *functions;
	size_t function_count;
	struct wf_callee *callees;
	size_t callee_count;
	uint16_t *callee_at; /* for each token, 1 + the index of what it calls; or 0 */
	bool commands_wait;  /* a function that sends commands also waits for BUSY */
	bool too_many;
};

/* False when memory runs out. Free the result either way. */
bool wf_roles_find(struct wf_source *source, struct wf_roles *roles);
void wf_roles_free(struct wf_roles *roles);

#endif
