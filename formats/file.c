#include "formats/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libwf/base/words.h"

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

static int create_beside(struct wf_output *output)
{
	const char *slash = strrchr(output->target, '/');
	const int folder = slash ? (int)(slash + 1 - output->target) : 0;
	int fd = -1;

	for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
		snprintf(output->temporary, sizeof(output->temporary), "%.*s.wf-%ld-%d.tmp", folder,
			 output->target, (long)getpid(), attempt);
		fd = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
		if (fd >= 0 || errno != EEXIST)
			break;
	}
	return fd;
}

static int open_target(struct wf_output *output)
{
	struct stat old;

	if (stat(output->path, &old) != 0) {
		errno = ENAMETOOLONG;
		return wf_copy_text(output->target, sizeof(output->target), output->path)
			       ? create_beside(output)
			       : -1;
	}
	/* A device or a pipe is written through: a rename would replace it with a plain file. */
	if (!S_ISREG(old.st_mode))
		return open(output->path, O_WRONLY | O_CLOEXEC);
	/* The file behind any symbolic link is replaced, so the link stays one. */
	if (!realpath(output->path, output->target) || access(output->target, W_OK) != 0)
		return -1;

	const int fd = create_beside(output);
	if (fd >= 0)
		fchmod(fd, old.st_mode & 07777); /* some file systems keep no permissions */
	return fd;
}

enum wf_status wf_output_open(const char *path, struct wf_output *output, struct wf_error *err)
{
	output->temporary[0] = '\0';
	if (strcmp(path, "-") == 0) {
		output->path = "standard output";
		output->stream = stdout;
		return WF_OK;
	}
	output->path = path;

	const int fd = open_target(output);
	if (fd < 0)
		return system_error("write", path, err);
	output->stream = fdopen(fd, "wb");
	if (output->stream)
		return WF_OK;
	close(fd);
	if (output->temporary[0])
		unlink(output->temporary);
	return wf_no_memory(err);
}

enum wf_status wf_output_write(struct wf_output *output, const void *data, size_t size,
			       struct wf_error *err)
{
	if (size == 0 || fwrite(data, 1, size, output->stream) == size)
		return WF_OK;
	return system_error("write", output->path, err);
}

enum wf_status wf_output_close(struct wf_output *output, enum wf_status status,
			       struct wf_error *err)
{
	const bool replacing = output->temporary[0];

	if (status == WF_OK &&
	    (fflush(output->stream) != 0 || (replacing && fsync(fileno(output->stream)) != 0)))
		status = system_error("write", output->path, err);
	if (output->stream != stdout && fclose(output->stream) != 0 && status == WF_OK)
		status = system_error("write", output->path, err);
	if (replacing && status == WF_OK && rename(output->temporary, output->target) != 0)
		status = system_error("write", output->path, err);
	if (replacing && status != WF_OK)
		unlink(output->temporary);
	return status;
}

enum wf_status wf_file_write(const char *path, const void *data, size_t size, struct wf_error *err)
{
	struct wf_output output;

	WF_TRY(wf_output_open(path, &output, err));
	return wf_output_close(&output, wf_output_write(&output, data, size, err), err);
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

bool wf_same_file(const char *a, const char *b)
{
	struct stat first, second;

	return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}
