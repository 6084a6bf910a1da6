#include "tools/wf/editor/history.h"

#include <string.h>

static void keep_first(struct history *history, size_t count)
{
	while (history->count > count)
		wf_set_free(history->steps[--history->count].set);
}

void history_forget_undone(struct history *history)
{
	keep_first(history, history->now + 1);
}

void history_add(struct history *history, const struct step *step)
{
	const size_t bands = wf_set_band_count(step->set);

	history_forget_undone(history);
	while (history->count > HISTORY_STEPS_MAX || history->count * bands > HISTORY_BANDS_MAX) {
		wf_set_free(history->steps[0].set);
		memmove(history->steps, history->steps + 1, --history->count * sizeof(*step));
	}
	history->now = history->count++;
	history->steps[history->now] = *step;
}

void history_free(struct history *history)
{
	keep_first(history, 0);
}
