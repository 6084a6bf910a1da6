/*
 * The panel's GPIO lines, through version 2 of the kernel's character device (Linux 5.10). libgpiod
 * would only wrap these five requests, and its two versions in use share no interface.
 *
 * Moving a line cannot fail. The first failure is kept, and no line moves after it: with D/C# at
 * the wrong level, a picture's bytes would be taken for commands.
 */
#ifndef WF_PROGRAMMER_BUS_LINUX_LINES_H
#define WF_PROGRAMMER_BUS_LINUX_LINES_H

#include "programmer/bus/linux/wiring.h"

enum wf_line_state {
	WF_LINE_INPUT,
	WF_LINE_LOW,
	WF_LINE_HIGH,
};

struct wf_lines {
	char path[WF_DEVICE_PATH_MAX + 8];
	int chip;		/* a descriptor, or -1 */
	int fds[WF_LINE_COUNT]; /* a request for each line, so that each changes direction alone; or
				   -1 */
	enum wf_line_state states[WF_LINE_COUNT];
	int failure; /* an errno, or 0 */
};

/* End with wf_lines_close(), whatever happens. */
void wf_lines_init(struct wf_lines *lines);
/*
 * Finds the chip and sees that every line is free, moving none. A CS# that the SPI driver holds is
 * struck from `wiring`.
 */
enum wf_status wf_lines_open(struct wf_lines *lines, struct wf_linux_wiring *wiring,
			     struct wf_error *err);
/* Does nothing for a line that is not wired. */
enum wf_status wf_line_claim(struct wf_lines *lines, const struct wf_linux_wiring *wiring,
			     enum wf_line_role role, enum wf_line_state state,
			     struct wf_error *err);
/* Does nothing for a line that is not claimed. */
void wf_line_set(struct wf_lines *lines, enum wf_line_role role, enum wf_line_state state);
/* The level on the pin, whoever drives it. */
bool wf_line_is_high(struct wf_lines *lines, enum wf_line_role role);
enum wf_status wf_lines_status(const struct wf_lines *lines, struct wf_error *err);
/* What the lines do then is the kernel's choice: some keep driving them, and some let go. */
void wf_lines_close(struct wf_lines *lines);

static inline enum wf_line_state wf_line_level(bool high)
{
	return high ? WF_LINE_HIGH : WF_LINE_LOW;
}

#endif
