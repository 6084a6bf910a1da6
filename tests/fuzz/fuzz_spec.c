/* Any text as the options of "-p ftdi:" and of "-p linux:". No adapter is opened. */
#include <stdlib.h>

#include "libwf/base/buffer.h"
#include "programmer/bus/fixture.h"
#include "programmer/bus/linux/wiring.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_no_pin_is_shared(const struct wf_ftdi_fixture *fixture)
{
	unsigned taken = WF_PIN_SCL | WF_PIN_SDA_OUT | WF_PIN_SDA_IN;

	for (size_t signal = 0; signal < WF_SIGNAL_COUNT; signal++) {
		if (taken & fixture->pins[signal])
			abort();
		taken |= fixture->pins[signal];
	}
}

static void check_no_line_is_shared(const struct wf_linux_wiring *wiring)
{
	for (size_t a = 0; a < WF_LINE_COUNT; a++)
		for (size_t b = 0; b < a; b++)
			if (wiring->lines[a] != WF_NO_LINE && wiring->lines[a] == wiring->lines[b])
				abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct wf_buffer text = { 0 };
	struct wf_ftdi_fixture fixture;
	struct wf_linux_wiring wiring;
	struct wf_error err;

	wf_buffer_append(&text, data, size);
	if (wf_fixture_parse(wf_buffer_text(&text), &fixture, &err) == WF_OK)
		check_no_pin_is_shared(&fixture);
	if (wf_linux_wiring_parse(wf_buffer_text(&text), &wiring, &err) == WF_OK)
		check_no_line_is_shared(&wiring);
	wf_buffer_free(&text);
	return 0;
}
