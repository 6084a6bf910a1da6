#include "programmer/station/journal/libpq.h"

#include <dlfcn.h>
#include <stdbool.h>

struct wf_pq wf_pq;

#define SYMBOL(name) { "PQ" #name, (void **)&wf_pq.name },

enum wf_status wf_pq_load(struct wf_error *err)
{
	static const struct {
		const char *name;
		void **address;
	} symbols[] = { WF_PQ_FUNCTIONS(SYMBOL) };
	static bool loaded;

	if (loaded)
		return WF_OK;

	void *library = dlopen("libpq.so.5", RTLD_LAZY);
	loaded = library != NULL;
	for (size_t i = 0; loaded && i < WF_COUNT(symbols); i++) {
		*symbols[i].address = dlsym(library, symbols[i].name);
		loaded = *symbols[i].address != NULL;
	}
	if (!loaded)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a journal on a server needs libpq (on Debian and Ubuntu: apt "
			       "install libpq5): %s",
			       dlerror());
	return WF_OK;
}
