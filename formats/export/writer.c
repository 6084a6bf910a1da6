#include "formats/export/writer.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* In place of an open end of a temperature range. */
static const double unbounded_c = 1000;

static void put_name(struct wf_buffer *out, const char *name, bool capitals)
{
	for (; *name; name++)
		wf_buffer_putc(out, (char)(capitals ? toupper((unsigned char)*name) : *name));
}

/* Always with a point, so that every language takes it as a real number. */
static void put_limit(struct wf_buffer *out, double celsius)
{
	celsius = fmax(-unbounded_c, fmin(unbounded_c, celsius));
	wf_buffer_printf(out, "%.8g%s", celsius, celsius == floor(celsius) ? ".0" : "");
}

static void put_call_variable(const struct wf_writer *w, char letter)
{
	const struct wf_routine_call *call = w->call;

	switch (letter) {
	case 'o':
		wf_buffer_printf(w->out, "0x%02X", call->command);
		break;
	case 't':
		wf_buffer_puts(w->out, call->name);
		break;
	case 'i':
	case 'j':
		wf_buffer_printf(w->out, "%zu", w->offset + (letter == 'j' ? call->size : 0));
		break;
	case 'l':
		wf_buffer_printf(w->out, "%zu", call->size);
		break;
	case 'e':
		for (size_t i = 0; i < call->size; i++)
			wf_buffer_printf(w->out, "\\x%02x", call->bytes[i]);
		break;
	default:
		wf_buffer_printf(w->out, "%u", call->wait_ms);
	}
}

static void put_variable(const struct wf_writer *w, char letter)
{
	const bool capitals = isupper((unsigned char)letter);

	switch (tolower((unsigned char)letter)) {
	case 'w':
		put_name(w->out, w->waveform, capitals);
		break;
	case 'b':
		put_name(w->out, w->stem, capitals);
		break;
	case 'r':
		wf_buffer_puts(w->out, w->one_refresh ? w->waveform : w->stem);
		break;
	case 'p':
		put_name(w->out, wf_write_name(w->part).text, capitals);
		break;
	case 'n':
		wf_buffer_printf(w->out, "%zu", w->part->size);
		break;
	case 'c':
		wf_buffer_printf(w->out, "0x%02X", w->part->command);
		if (w->part->size > w->band->layout->size)
			wf_buffer_printf(w->out, " takes the first %u bytes",
					 w->band->layout->size);
		break;
	case 'a':
		put_limit(w->out, w->band->above_c);
		break;
	case 'u':
		put_limit(w->out, w->band->upto_c);
		break;
	case 's':
		wf_put_summary(w->out, w->band);
		break;
	case 'k':
		wf_buffer_puts(w->out, w->exporter->set->chip->name);
		break;
	case 'x':
	case 'y':
		wf_buffer_puts(w->out, wf_plane_name(w->band, letter == 'y'));
		break;
	case 'z':
		wf_buffer_printf(w->out, "%zu", w->routines.plane_size);
		break;
	default:
		put_call_variable(w, letter);
	}
}

void wf_put(const struct wf_writer *w, const char *template)
{
	for (; *template; template ++) {
		if (*template == '$')
			put_variable(w, *++template);
		else
			wf_buffer_putc(w->out, *template);
	}
}
