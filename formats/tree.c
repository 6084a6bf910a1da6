#include "formats/tree.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/file.h"
#include "formats/load.h"
#include "libwf/base/words.h"

struct walk {
	char path[PATH_MAX];
	wf_tree_visitor *visit;
	void *context;
};

bool wf_is_folder(const char *path)
{
	struct stat status;

	return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool has_known_ending(const char *path)
{
	static const char *const endings[] = { "c",  "h",   "cpp",  "cc",      "cxx", "hpp",
					       "hh", "ino", "inl",  "inc",     "py",  "rs",
					       "go", "dts", "dtsi", "overlay", "xml" };

	for (size_t i = 0; i < WF_COUNT(endings); i++)
		if (wf_same_word(wf_file_extension(path), endings[i]))
			return true;
	return false;
}

static bool fail(struct walk *walk, const char *why)
{
	struct wf_error err = { 0 };

	wf_error_set(&err, 0, "%s", why);
	wf_error_blame(&err, walk->path);
	return walk->visit(walk->context, walk->path, &err);
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

static bool walk_folder(struct walk *walk, unsigned depth);

static bool walk_entry(struct walk *walk, unsigned depth)
{
	struct stat status;

	if (lstat(walk->path, &status) != 0)
		return fail(walk, strerror(errno));
	if (S_ISDIR(status.st_mode))
		return depth == WF_TREE_DEPTH_MAX ? fail(walk, "folders nest deeper than the limit")
						  : walk_folder(walk, depth + 1);
	/* Only a generated picture or font is past the size limit. */
	return !S_ISREG(status.st_mode) || !has_known_ending(walk->path) ||
	       (size_t)status.st_size > WF_LOAD_LIMIT ||
	       walk->visit(walk->context, walk->path, NULL);
}

static bool walk_folder(struct walk *walk, unsigned depth)
{
	const size_t size = strlen(walk->path);
	struct dirent **entries;
	const int count = scandir(walk->path, &entries, is_visible, by_name);
	bool going = true;

	if (count < 0)
		return fail(walk, strerror(errno));
	for (int i = 0; i < count; i++) {
		const size_t room = sizeof(walk->path) - size;
		const int added =
			snprintf(walk->path + size, room, "%s%s",
				 walk->path[size - 1] == '/' ? "" : "/", entries[i]->d_name);

		if (going)
			going = (size_t)added < room ? walk_entry(walk, depth)
						     : fail(walk, strerror(ENAMETOOLONG));
		walk->path[size] = '\0';
		free(entries[i]);
	}
	free(entries);
	return going;
}

void wf_tree_walk(const char *folder, wf_tree_visitor *visit, void *context)
{
	struct walk walk = { .visit = visit, .context = context };

	snprintf(walk.path, sizeof(walk.path), "%s", folder);
	(void)walk_folder(&walk, 0);
}
