#include "programmer/bus/linux/lines.h"

#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "programmer/bus/linux/devices.h"

/* The chip of a Raspberry Pi's header: up to the Pi 3, the Pi 4, the Pi 5. Its number varies. */
static const char *const header_labels[] = { "pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1" };

static enum wf_status open_chip(struct wf_lines *lines, const char *path,
				struct gpiochip_info *chip, struct wf_error *err)
{
	*chip = (struct gpiochip_info){ 0 };
	snprintf(lines->path, sizeof(lines->path), "%s", path);
	WF_TRY(wf_device_open(WF_DEVICE_GPIO, path, &lines->chip, err));
	if (ioctl(lines->chip, GPIO_GET_CHIPINFO_IOCTL, chip) < 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s is not a GPIO chip", path);
	return WF_OK;
}

static bool is_wanted(const char *label, const char *wanted)
{
	for (size_t i = 0; !wanted[0] && i < WF_COUNT(header_labels); i++)
		if (strcmp(label, header_labels[i]) == 0)
			return true;
	return wanted[0] && strcmp(label, wanted) == 0;
}

/* A chip that cannot be opened may be the one, so its failure stands if no other is. */
static enum wf_status search(struct wf_lines *lines, const char *label,
			     const struct wf_device *devices, size_t count,
			     struct gpiochip_info *chip, struct wf_error *err)
{
	struct wf_error why = { 0 };

	if (label[0])
		wf_error_set(&why, 0,
			     "no GPIO chip has the label '%s'; give gpio= its number, from 'wfprog "
			     "list'",
			     label);
	else
		wf_error_set(&why, 0,
			     "board= is for a Raspberry Pi's header, and none is found; on "
			     "another board give spi=, gpio=, dc=, busy= and reset=");
	for (size_t i = 0; i < count; i++) {
		if (open_chip(lines, devices[i].path, chip, &why) == WF_OK &&
		    is_wanted(chip->label, label))
			return WF_OK;
		wf_lines_close(lines);
	}
	*err = why;
	return WF_NO_ANSWER;
}

static enum wf_status find_chip(struct wf_lines *lines, const char *wanted,
				struct gpiochip_info *chip, struct wf_error *err)
{
	struct wf_device *devices;
	size_t count;

	if (strchr(wanted, '/'))
		return open_chip(lines, wanted, chip, err);

	enum wf_status status = wf_devices_list(WF_DEVICE_GPIO, &devices, &count, err);

	if (status == WF_OK)
		status = search(lines, wanted, devices, count, chip, err);
	free(devices);
	return status;
}

/* The SPI core calls its lines "spi0 CS0", and the Raspberry Pi's driver its own one "cs". */
static bool held_for_spi(const struct gpio_v2_line_info *line)
{
	return strncmp(line->consumer, "spi", 3) == 0 || strcmp(line->consumer, "cs") == 0;
}

static enum wf_status check_line(const struct wf_lines *lines, struct wf_linux_wiring *wiring,
				 enum wf_line_role role, uint32_t line_count, struct wf_error *err)
{
	struct gpio_v2_line_info line = { .offset = (uint32_t)wiring->lines[role] };

	if (line.offset >= line_count)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s=%u: %s has only %u lines, from 0",
			       wf_line_role_name(role), line.offset, lines->path, line_count);
	if (ioctl(lines->chip, GPIO_V2_GET_LINEINFO_IOCTL, &line) < 0)
		return wf_fail(err, WF_NO_ANSWER, 0, "%s: %s; -p linux needs Linux 5.10 or later",
			       lines->path, strerror(errno));
	if (!(line.flags & GPIO_V2_LINE_FLAG_USED))
		return WF_OK;
	if (role == WF_LINE_CS && wiring->cs_of_spi && held_for_spi(&line)) {
		wiring->lines[role] = WF_NO_LINE;
		return WF_OK;
	}
	return wf_fail(err, WF_NO_ANSWER, 0, "%s: line %u (%s) is in use by '%s'; %s", lines->path,
		       line.offset, wf_line_role_name(role),
		       line.consumer[0] ? line.consumer : "the kernel",
		       role == WF_LINE_CS && wiring->spi[0] && held_for_spi(&line)
			       ? "leave cs= out if that is this SPI device's own"
			       : "stop that program, or remove the overlay that loads that driver");
}

void wf_lines_init(struct wf_lines *lines)
{
	*lines = (struct wf_lines){ .chip = -1 };
	for (size_t role = 0; role < WF_LINE_COUNT; role++)
		lines->fds[role] = -1;
}

enum wf_status wf_lines_open(struct wf_lines *lines, struct wf_linux_wiring *wiring,
			     struct wf_error *err)
{
	struct gpiochip_info chip;

	WF_TRY(find_chip(lines, wiring->gpio, &chip, err));
	for (enum wf_line_role role = 0; role < WF_LINE_COUNT; role++)
		if (wiring->lines[role] != WF_NO_LINE)
			WF_TRY(check_line(lines, wiring, role, chip.lines, err));
	return WF_OK;
}

/* An output gets its level with its direction, so that it never shows the other one. */
static struct gpio_v2_line_config config_for(enum wf_line_state state)
{
	if (state == WF_LINE_INPUT)
		return (struct gpio_v2_line_config){ .flags = GPIO_V2_LINE_FLAG_INPUT };
	return (struct gpio_v2_line_config){
		.flags = GPIO_V2_LINE_FLAG_OUTPUT,
		.num_attrs = 1,
		.attrs = { { .attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
				       .values = state == WF_LINE_HIGH },
			     .mask = 1 } },
	};
}

enum wf_status wf_line_claim(struct wf_lines *lines, const struct wf_linux_wiring *wiring,
			     enum wf_line_role role, enum wf_line_state state, struct wf_error *err)
{
	struct gpio_v2_line_request request = { .offsets = { (uint32_t)wiring->lines[role] },
						.consumer = "wfprog",
						.config = config_for(state),
						.num_lines = 1 };

	if (wiring->lines[role] == WF_NO_LINE)
		return WF_OK;
	if (ioctl(lines->chip, GPIO_V2_GET_LINE_IOCTL, &request) < 0)
		return wf_fail(err, WF_NO_ANSWER, 0, "%s: line %d (%s) cannot be claimed: %s",
			       lines->path, wiring->lines[role], wf_line_role_name(role),
			       strerror(errno));
	lines->fds[role] = request.fd;
	lines->states[role] = state;
	return WF_OK;
}

static void ask(struct wf_lines *lines, enum wf_line_role role, unsigned long request,
		void *argument)
{
	if (!lines->failure && ioctl(lines->fds[role], request, argument) < 0)
		lines->failure = errno;
}

void wf_line_set(struct wf_lines *lines, enum wf_line_role role, enum wf_line_state state)
{
	if (lines->fds[role] < 0 || lines->states[role] == state)
		return;
	if (state == WF_LINE_INPUT || lines->states[role] == WF_LINE_INPUT) {
		struct gpio_v2_line_config config = config_for(state);

		ask(lines, role, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config);
	} else {
		struct gpio_v2_line_values values = { .bits = state == WF_LINE_HIGH, .mask = 1 };

		ask(lines, role, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
	}
	if (!lines->failure)
		lines->states[role] = state;
}

bool wf_line_is_high(struct wf_lines *lines, enum wf_line_role role)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	ask(lines, role, GPIO_V2_LINE_GET_VALUES_IOCTL, &values);
	return values.bits & 1;
}

enum wf_status wf_lines_status(const struct wf_lines *lines, struct wf_error *err)
{
	if (lines->failure)
		return wf_fail(err, WF_NO_ANSWER, 0, "the GPIO chip has stopped answering: %s",
			       strerror(lines->failure));
	return WF_OK;
}

static void give_back(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

void wf_lines_close(struct wf_lines *lines)
{
	for (size_t role = 0; role < WF_LINE_COUNT; role++)
		give_back(&lines->fds[role]);
	give_back(&lines->chip);
}
