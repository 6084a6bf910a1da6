/*
 * The C library's calls that lead to the virtual board. Its devices are plain files in the folder
 * WF_BOARD_FILES: a GPIO chip's holds its label, and one that holds "denied" may not be opened.
 *
 * No real device can be reached. A path is turned aside by its last part, whatever folder it names,
 * and no SPI or GPIO request goes to the kernel, whatever descriptor it is made on.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "programmer/bus/linux/devices.h"
#include "tests/board/board.h"
#include "tests/usb/clock.h"

enum {
	DESCRIPTORS_MAX = 256
};

static struct descriptor {
	enum {
		ORDINARY,
		SPI_DEVICE,
		GPIO_CHIP,
		GPIO_LINE
	} kind;
	uint32_t line;
	char label[GPIO_MAX_NAME_SIZE];
} descriptors[DESCRIPTORS_MAX];

/* Under their symbols' names, since the headers rename and wrap these by the compiler's flags. */
EXPORTED int board_open(const char *path, int flags, ...) __asm__("open");
EXPORTED int board_open64(const char *path, int flags, ...) __asm__("open64")
	__attribute__((alias("open")));
EXPORTED int board_ioctl(int fd, unsigned long request, ...) __asm__("ioctl");

static bool is_named(const char *path, const char *stem)
{
	return strncmp(wf_device_name(path), stem, strlen(stem)) == 0;
}

static int fail_with(int number)
{
	errno = number;
	return -1;
}

static int open_really(const char *path, int flags, mode_t mode)
{
	return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

static int open_board_file(const char *path)
{
	const char *folder = getenv("WF_BOARD_FILES");
	char own[PATH_MAX];

	if (!folder)
		return fail_with(ENOENT);
	snprintf(own, sizeof(own), "%s/%s", folder, wf_device_name(path));
	return open_really(own, O_RDONLY | O_CLOEXEC | O_NOFOLLOW, 0);
}

static int open_device(const char *path)
{
	struct descriptor device = { .kind = is_named(path, "spidev") ? SPI_DEVICE : GPIO_CHIP };
	const int fd = open_board_file(path);

	if (fd < 0)
		return fd;
	if (fd >= DESCRIPTORS_MAX || read(fd, device.label, sizeof(device.label) - 1) < 0)
		rig_die("cannot keep a device open");
	device.label[strcspn(device.label, "\n")] = '\0';
	if (strcmp(device.label, "denied") == 0) {
		close(fd);
		return fail_with(EACCES);
	}
	descriptors[fd] = device;
	return fd;
}

static bool is_device(const char *path)
{
	return is_named(path, "spidev") || is_named(path, "gpiochip");
}

int board_open(const char *path, int flags, ...)
{
	va_list args;

	if (is_device(path)) {
		rig_log(&the_board()->rig, "open %s", path);
		return open_device(path);
	}
	if (strcmp(path, "/proc/device-tree/model") == 0)
		return open_board_file(path);
	va_start(args, flags);

	const mode_t mode = flags & O_CREAT ? va_arg(args, mode_t) : 0;

	va_end(args);
	return open_really(path, flags, mode);
}

EXPORTED int access(const char *name, int type)
{
	if (!is_device(name))
		return (int)syscall(SYS_faccessat, AT_FDCWD, name, type);

	const int fd = type == F_OK ? open_board_file(name) : open_device(name);

	return fd < 0 ? fd : close(fd);
}

EXPORTED DIR *opendir(const char *name)
{
	const int fd = strcmp(name, "/dev") == 0
			       ? open_board_file(".")
			       : open_really(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);

	return fd < 0 ? NULL : fdopendir(fd);
}

static struct descriptor *descriptor_of(int fd)
{
	return fd >= 0 && fd < DESCRIPTORS_MAX && descriptors[fd].kind != ORDINARY
		       ? &descriptors[fd]
		       : NULL;
}

int descriptor_for_line(uint32_t line)
{
	const int fd = open_board_file(".");

	if (fd < 0 || fd >= DESCRIPTORS_MAX)
		rig_die("cannot keep a line open");
	descriptors[fd] = (struct descriptor){ .kind = GPIO_LINE, .line = line };
	return fd;
}

EXPORTED int close(int fd)
{
	struct descriptor *device = descriptor_of(fd);

	if (device && device->kind == GPIO_LINE)
		gpio_line_release(the_board(), device->line);
	if (device)
		device->kind = ORDINARY;
	return (int)syscall(SYS_close, fd);
}

static int device_ioctl(const struct descriptor *device, unsigned long request, void *argument)
{
	if (device->kind == SPI_DEVICE)
		return spi_ioctl(the_board(), request, argument);
	if (device->kind == GPIO_CHIP)
		return gpio_chip_ioctl(the_board(), device->label, request, argument);
	return gpio_line_ioctl(the_board(), device->line, request, argument);
}

int board_ioctl(int fd, unsigned long request, ...)
{
	const struct descriptor *device = descriptor_of(fd);
	va_list args;

	va_start(args, request);

	void *argument = va_arg(args, void *);

	va_end(args);
	if (device) {
		/* The kernel keeps 32 bits, and libgpiod passes a request with its sign extended.
		 */
		const int result = device_ioctl(device, (uint32_t)request, argument);

		return result < 0 ? fail_with(-result) : result;
	}
	if (_IOC_TYPE(request) == SPI_IOC_MAGIC ||
	    _IOC_TYPE(request) == _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL))
		return fail_with(ENOTTY);
	return (int)syscall(SYS_ioctl, fd, request, argument);
}
