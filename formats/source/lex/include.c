#include "formats/source/lex/include.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct includer {
	const char *path;
	char folder[PATH_MAX]; /* the real one, with a slash at its end */
	struct wf_includes *includes;
	struct wf_tokens out;
};

static const char *base_of(const char *path)
{
	return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static bool is_own_header(const struct includer *in, const char *name)
{
	const char *own = base_of(in->path), *base = base_of(name);
	const size_t stem = strcspn(own, ".");

	return strncmp(own, base, stem) == 0 && strncmp(base + stem, ".h", 2) == 0 &&
	       strcmp(own, base) != 0;
}

/* NULL unless the name leads to a new file within the folder, however links and ".." turn. */
static struct wf_include *open_include(struct includer *in, const char *from, const char *name)
{
	struct wf_includes *includes = in->includes;
	char joined[2 * PATH_MAX], real[PATH_MAX];
	struct wf_error ignored;
	struct stat status;

	snprintf(joined, sizeof(joined), "%.*s%s", (int)(base_of(from) - from), from, name);
	if (includes->count == WF_INCLUDES_MAX || name[0] == '/' || !realpath(joined, real) ||
	    strncmp(real, in->folder, strlen(in->folder)) != 0 || stat(real, &status) != 0 ||
	    !S_ISREG(status.st_mode) || strcmp(real + strlen(in->folder), base_of(in->path)) == 0)
		return NULL;
	for (size_t i = 0; i < includes->count; i++)
		if (strcmp(includes->items[i].path, real) == 0)
			return NULL;

	struct wf_include *include = &includes->items[includes->count];
	if (wf_text_read(real, WF_INCLUDE_SIZE_MAX, &include->text, NULL, &ignored) != WF_OK)
		return NULL;
	include->path = strdup(real);
	include->own = is_own_header(in, name);
	if (!include->path) {
		wf_buffer_free(&include->text);
		return NULL;
	}
	includes->count++;
	return include;
}

/* The file that a directive names. The own header is found under any path, in any brackets. */
static struct wf_include *include_of(struct includer *in, const char *from,
				     struct wf_range directive)
{
	const struct wf_token *first = wf_peek(directive, 2), *last = directive.end - 1;
	char name[PATH_MAX];

	if (!first || !wf_token_is(directive.at + 1, "include") || !strchr("\"<", first->text[0]))
		return NULL;

	const size_t size = (size_t)(last->text + last->size - first->text);
	if (size < 2 || size > sizeof(name))
		return NULL;
	snprintf(name, sizeof(name), "%.*s", (int)size - 2, first->text + 1);

	struct wf_include *include = first->text[0] == '"' ? open_include(in, from, name) : NULL;
	return include || !is_own_header(in, name) ? include
						   : open_include(in, in->path, base_of(name));
}

/* `line` is that of the outermost #include, or 0 in the file itself. */
static enum wf_status splice(struct includer *in, const char *from, struct wf_range rest, int line,
			     unsigned depth, struct wf_error *err)
{
	while (rest.at != rest.end) {
		struct wf_range directive = { rest.at, rest.at + 1 };
		const struct wf_include *include = NULL;

		if (rest.at->starts_line && rest.at->text[0] == '#' &&
		    depth < WF_INCLUDE_DEPTH_MAX) {
			while (directive.end != rest.end && !directive.end->starts_line)
				directive.end++;
			include = include_of(in, from, directive);
		}
		if (!include) {
			struct wf_token token = *rest.at++;

			token.included = line != 0;
			token.line = line ? line : token.line;
			WF_TRY(wf_tokens_add(&in->out, &token, err));
			continue;
		}

		struct wf_tokens tokens = { 0 };
		enum wf_status status = wf_tokenize(
			(struct wf_slice){ wf_buffer_text(&include->text), include->text.size },
			WF_C, &tokens, err);

		if (status == WF_OK)
			status = splice(in, include->path, wf_tokens_range(&tokens),
					line ? line : rest.at->line, depth + 1, err);
		wf_tokens_free(&tokens);
		WF_TRY(status);
		rest.at = directive.end;
	}
	return WF_OK;
}

enum wf_status wf_include_headers(const char *path, struct wf_tokens *tokens,
				  struct wf_includes *includes, struct wf_error *err)
{
	struct includer in = { .path = path, .includes = includes };
	char name[PATH_MAX];

	snprintf(name, sizeof(name), "%.*s.", (int)(base_of(path) - path), path);
	if (!realpath(name, in.folder) || strlen(in.folder) + 2 > sizeof(in.folder))
		return WF_OK;
	if (strcmp(in.folder, "/") != 0)
		memcpy(in.folder + strlen(in.folder), "/", 2);

	const enum wf_status status = splice(&in, path, wf_tokens_range(tokens), 0, 0, err);
	wf_tokens_free(tokens);
	*tokens = in.out;
	/* One that is included only by way of another folder still names the chip. */
	snprintf(name, sizeof(name), "%.*s.h", (int)strcspn(base_of(path), "."), base_of(path));
	(void)open_include(&in, path, name);
	return status;
}

void wf_includes_free(struct wf_includes *includes)
{
	for (size_t i = 0; i < includes->count; i++) {
		free(includes->items[i].path);
		wf_buffer_free(&includes->items[i].text);
	}
	includes->count = 0;
}
