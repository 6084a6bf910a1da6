#include "formats/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	NAME_ATTEMPTS = 100
};

static enum wf_status system_error(const char *action, const char *path, struct wf_error *err)
{
	wf_error_set(err, 0, "cannot %s: %s", action, strerror(errno));
	wf_error_blame(err, path);
	return WF_BAD_INPUT;
}

static enum wf_status read_all(int fd, const char *path, size_t limit, struct wf_buffer *contents,
			       struct wf_error *err)
{
	char chunk[1 << 16];

	wf_buffer_puts(contents, "");
	for (;;) {
		const ssize_t got = read(fd, chunk, sizeof(chunk));

		if (got == 0 || contents->failed)
			return wf_buffer_status(contents, err);
		if (got < 0 && errno == EINTR)
			continue;
		if (got < 0)
			return system_error("read", path, err);
		if ((size_t)got > limit - contents->size) {
			wf_error_set(err, 0, "too large: the limit is %g MiB",
				     (double)limit / (1 << 20));
			wf_error_blame(err, path);
			return WF_BAD_INPUT;
		}
		wf_buffer_append(contents, chunk, (size_t)got);
	}
}

enum wf_status wf_file_read(const char *path, size_t limit, struct wf_buffer *contents,
			    struct wf_error *err)
{
	const bool standard = strcmp(path, "-") == 0;
	const int fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return system_error("open", path, err);

	const enum wf_status status = read_all(fd, path, limit, contents, err);
	if (!standard)
		close(fd);
	if (status != WF_OK)
		wf_buffer_free(contents);
	return status;
}

static bool write_all(int fd, const char *data, size_t size)
{
	while (size > 0) {
		const ssize_t put = write(fd, data, size);

		if (put < 0 && errno == EINTR)
			continue;
		if (put <= 0)
			return false;
		data += put;
		size -= (size_t)put;
	}
	return true;
}

/* Closes `fd`, and keeps the errno of an earlier failure. */
static bool close_after(int fd, bool written)
{
	const int cause = errno;
	const bool closed = close(fd) == 0;

	if (!written)
		errno = cause;
	return written && closed;
}

/* A device or a pipe must be written through: a rename would replace it with a plain file. */
static bool write_through(const char *path, const void *data, size_t size)
{
	const int fd = open(path, O_WRONLY | O_CLOEXEC);

	return fd >= 0 && close_after(fd, write_all(fd, data, size));
}

static int create_beside(const char *target, char *name, size_t name_size)
{
	const char *slash = strrchr(target, '/');
	const int folder = slash ? (int)(slash + 1 - target) : 0;
	int fd = -1;

	for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
		snprintf(name, name_size, "%.*s.wf-%ld-%d.tmp", folder, target, (long)getpid(),
			 attempt);
		fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
		if (fd >= 0 || errno != EEXIST)
			break;
	}
	return fd;
}

static bool replace(const char *target, const struct stat *old, const void *data, size_t size)
{
	char name[PATH_MAX + 64];

	if (old && access(target, W_OK) != 0)
		return false;

	const int fd = create_beside(target, name, sizeof(name));
	if (fd < 0)
		return false;

	const bool written = (!old || fchmod(fd, old->st_mode & 07777) == 0) &&
			     write_all(fd, data, size) && fsync(fd) == 0;
	if (close_after(fd, written) && rename(name, target) == 0)
		return true;

	const int cause = errno;
	unlink(name);
	errno = cause;
	return false;
}

enum wf_status wf_file_write(const char *path, const void *data, size_t size, struct wf_error *err)
{
	char target[PATH_MAX];
	struct stat old;
	bool written;

	if (strcmp(path, "-") == 0) {
		written =
			(size == 0 || fwrite(data, 1, size, stdout) == size) && fflush(stdout) == 0;
		return written ? WF_OK : system_error("write", "standard output", err);
	}
	if (stat(path, &old) != 0)
		written = replace(path, NULL, data, size);
	else if (!S_ISREG(old.st_mode))
		written = write_through(path, data, size);
	else /* through any symbolic link, which then stays one */
		written = realpath(path, target) && replace(target, &old, data, size);
	return written ? WF_OK : system_error("write", path, err);
}

enum wf_status wf_file_write_buffer(const char *path, const struct wf_buffer *contents,
				    struct wf_error *err)
{
	WF_TRY(wf_buffer_status(contents, err));
	return wf_file_write(path, contents->data, contents->size, err);
}

const char *wf_file_extension(const char *path)
{
	const char *dot = strrchr(path, '.');

	return dot && !strchr(dot, '/') ? dot + 1 : "";
}
