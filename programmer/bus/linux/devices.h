/* The SPI and GPIO devices of the board that this runs on. */
#ifndef WF_PROGRAMMER_BUS_LINUX_DEVICES_H
#define WF_PROGRAMMER_BUS_LINUX_DEVICES_H

#include "programmer/bus/linux/wiring.h"

enum wf_device_kind {
	WF_DEVICE_SPI,
	WF_DEVICE_GPIO,
	WF_DEVICE_KIND_COUNT
};

struct wf_device {
	char path[WF_DEVICE_PATH_MAX + 8];
	const char *problem; /* static: why it cannot be opened; or NULL */
};

struct wf_board_model {
	char text[80]; /* "Raspberry Pi 4 Model B Rev 1.4"; empty where the firmware names none */
	bool is_pi;
};

struct wf_board_model wf_board_model(void);
/* In order of name. Opens no device. The caller frees `*devices`, whatever the status. */
enum wf_status wf_devices_list(enum wf_device_kind kind, struct wf_device **devices, size_t *count,
			       struct wf_error *err);
/* A failure is WF_NO_ANSWER, with its likely cure. */
enum wf_status wf_device_open(enum wf_device_kind kind, const char *path, int *fd,
			      struct wf_error *err);
/* What follows the last slash. */
const char *wf_device_name(const char *path);

#endif
