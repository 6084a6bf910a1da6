#include "programmer/bus/linux/devices.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
	const char *stem, *if_missing, *if_denied;
} kinds[WF_DEVICE_KIND_COUNT] = {
	[WF_DEVICE_SPI] = { "spidev",
			    "there is no such device; 'wfprog list' shows those there are. On a "
			    "Raspberry Pi, put dtparam=spi=on in config.txt and restart",
			    "no permission to open it; join its group (spi on a Raspberry Pi) and "
			    "log in again" },
	[WF_DEVICE_GPIO] = { "gpiochip",
			     "there is no such device; 'wfprog list' shows those there are",
			     "no permission to open it; join its group (gpio on a Raspberry Pi) "
			     "and "
			     "log in again" },
};

struct wf_board_model wf_board_model(void)
{
	struct wf_board_model model = { 0 };
	const int fd = open("/proc/device-tree/model", O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return model;
	if (read(fd, model.text, sizeof(model.text) - 1) < 0)
		model.text[0] = '\0';
	close(fd);
	model.is_pi = strstr(model.text, "Raspberry Pi") != NULL;
	return model;
}

static int by_path(const void *a, const void *b)
{
	return strcmp(((const struct wf_device *)a)->path, ((const struct wf_device *)b)->path);
}

enum wf_status wf_devices_list(enum wf_device_kind kind, struct wf_device **devices, size_t *count,
			       struct wf_error *err)
{
	struct wf_buffer found = { 0 };
	DIR *folder = opendir("/dev");

	for (const struct dirent *entry; folder && (entry = readdir(folder)) != NULL;) {
		struct wf_device device = { 0 };

		if (strncmp(entry->d_name, kinds[kind].stem, strlen(kinds[kind].stem)) != 0)
			continue;
		snprintf(device.path, sizeof(device.path), "/dev/%s", entry->d_name);
		if (access(device.path, R_OK | W_OK) != 0)
			device.problem = kinds[kind].if_denied;
		wf_buffer_append(&found, &device, sizeof(device));
	}
	if (folder)
		closedir(folder);
	*devices = (void *)found.data;
	*count = found.size / sizeof(**devices);
	if (*count > 1)
		qsort(*devices, *count, sizeof(**devices), by_path);
	return wf_buffer_status(&found, err);
}

enum wf_status wf_device_open(enum wf_device_kind kind, const char *path, int *fd,
			      struct wf_error *err)
{
	/* A mistyped path may be a terminal or a pipe. */
	*fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (*fd >= 0)
		return WF_OK;
	return wf_fail(err, WF_NO_ANSWER, 0, "%s: %s", path,
		       errno == ENOENT			   ? kinds[kind].if_missing
		       : errno == EACCES || errno == EPERM ? kinds[kind].if_denied
							   : strerror(errno));
}

const char *wf_device_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}
