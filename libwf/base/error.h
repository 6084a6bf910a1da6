/* How every layer reports a failure: a status, and one message fit to show to the user. */
#ifndef WF_BASE_ERROR_H
#define WF_BASE_ERROR_H

#include <stddef.h>

#define WF_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define WF_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* The first six are the tools' exit codes. */
enum wf_status {
	WF_OK = 0,
	WF_FOUND = 1,	    /* a check found an error, or two things differ */
	WF_BAD_INPUT = 2,   /* bad usage, unreadable input, or the host failed */
	WF_NO_ANSWER = 3,   /* the adapter or panel did not answer; nothing was burnt */
	WF_REFUSED = 4,	    /* refused or declined; nothing was burnt */
	WF_BURN_FAILED = 5, /* the OTP may have changed */
	WF_UNFIT = 6,	    /* well formed, but the chip cannot hold it; exits as bad input */
};

struct wf_error {
	char file[1024]; /* empty when no file is to blame */
	int line;	 /* 0 when no line is */
	char message[1024];
};

/* Returns from the calling function unless `call` gives WF_OK. */
#define WF_TRY(call)                                                                               \
	do {                                                                                       \
		const enum wf_status tried_ = (call);                                              \
		if (tried_ != WF_OK)                                                               \
			return tried_;                                                             \
	} while (0)

void wf_error_set(struct wf_error *err, int line, const char *format, ...) WF_PRINTF(3, 4);

/* Fills `err` and yields `status`. A macro, so that static analysis sees the status. */
#define wf_fail(err, status, line, ...)                                                            \
	(wf_error_set(err, line, __VA_ARGS__), (enum wf_status)(status))
#define wf_no_memory(err) wf_fail(err, WF_BAD_INPUT, 0, "out of memory")

/* Adds to the end of the message. */
void wf_error_append(struct wf_error *err, const char *format, ...) WF_PRINTF(2, 3);
/* Puts context in front of the message. */
void wf_error_prefix(struct wf_error *err, const char *format, ...) WF_PRINTF(2, 3);
/* Names the file at fault, unless a deeper layer has. */
void wf_error_blame(struct wf_error *err, const char *file);

#endif
