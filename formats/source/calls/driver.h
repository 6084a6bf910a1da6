/* What a driver sends: its functions and its init sequences, each as a list of steps. */
#ifndef WF_FORMATS_SOURCE_CALLS_DRIVER_H
#define WF_FORMATS_SOURCE_CALLS_DRIVER_H

#include "formats/source/scan/arrays.h"

enum {
	WF_CALLS_MAX = 1 << 18,
	WF_CALL_DATA_MAX = 400, /* bytes; more is a picture, which is not kept */
	WF_CALL_ARRAYS = 4,
	WF_UNKNOWN_BYTE = -1,
};

enum wf_call_type {
	WF_CALL_COMMAND,
	WF_CALL_WAIT,
	WF_CALL_DELAY,
	WF_CALL_RESET,
};

/* One step. Unlike a step on a bus, it may be known only in part. */
struct wf_sent_step {
	enum wf_call_type type;
	int line;
	int command;			/* or WF_NO_COMMAND */
	size_t first, size;		/* among the driver's bytes */
	const struct wf_token *unknown; /* why the command or a byte is not known; or NULL */
	/* The arrays that the data comes from, as 1 + their index, and where in the first. */
	uint32_t arrays[WF_CALL_ARRAYS];
	size_t offset;
	bool overrun; /* the code reads past that array's end */
	bool open;    /* data of unknown length follows */
	bool unsure;  /* such data may follow */
	bool gap;     /* a guess, or code that was not followed, comes before this step */
	bool paused;  /* a delay does */
	const struct wf_token *guess; /* the innermost guessed branch that it stands in; or NULL */
	bool guess_here;	      /* that is in the same function */
};

/* One way through a function, or an init sequence. */
struct wf_routine {
	char name[WF_ARRAY_NAME_MAX];
	const struct wf_token *owner; /* its class, or NULL */
	int line;
	unsigned path;	   /* 0 for a function's first; the others follow it */
	uint32_t sequence; /* 1 + the index of its array, or 0 */
	bool calls_init, resets;
	bool is_called;	     /* by another of the file's functions */
	size_t first, count; /* among the driver's calls */
};

/* Start from { 0 }. */
struct wf_driver {
	struct wf_routine *routines;
	size_t routine_count;
	struct wf_sent_step *calls;
	size_t call_count;
	int16_t *bytes;
	size_t byte_count;
	bool waits_apart; /* it waits for BUSY by calls of its own, and not in every command */
	bool gave_up;	  /* a limit was reached, so no function is among the routines */
	bool out_of_memory;
};

enum wf_thoroughness {
	WF_FOLLOW_ONE,	/* only to tell whether it is a driver */
	WF_FOLLOW_MOST, /* without functions that only pass a call on */
	WF_FOLLOW_ALL,
};

enum wf_status wf_driver_read(struct wf_source *source, enum wf_thoroughness thoroughness,
			      struct wf_driver *driver, struct wf_error *err);
void wf_driver_free(struct wf_driver *driver);

/* These add to the last routine, and to its last call. They latch a lack of memory. */
void wf_driver_add_routine(struct wf_driver *driver, const struct wf_routine *routine);
void wf_driver_add_call(struct wf_driver *driver, struct wf_sent_step call);
/* `unknown` is NULL, or why the byte is not known. */
void wf_driver_add_byte(struct wf_driver *driver, int64_t byte, const struct wf_token *unknown);
/* Takes the last routine back if it sends nothing, or the same as an earlier path. */
void wf_driver_end_routine(struct wf_driver *driver);

bool wf_calls_same_data(const struct wf_driver *driver, const struct wf_sent_step *a,
			const struct wf_sent_step *b);
/* How many of its bytes are known before the first that is not. `bytes` may be NULL. */
size_t wf_call_known(const struct wf_driver *driver, const struct wf_sent_step *call,
		     uint8_t *bytes);
/* Whether a function or a sequence is called as those are that set a chip up. */
bool wf_is_init_name(struct wf_slice name);

#endif
