#include "libwf/codec/writes.h"

#include <string.h>

static void write_setting(const struct wf_band *band, enum wf_writing writing,
			  struct wf_write *write)
{
	const struct wf_setting *setting = write->setting;
	const uint8_t *reset = wf_command_find(band->chip, setting->command)->reset;

	for (size_t i = 0; i < setting->size; i++) {
		const int16_t code = wf_band_code(band, setting->codes[i]);

		write->bytes[i] = code == WF_UNSET ? reset[i] : (uint8_t)code;
		if (code != WF_UNSET || (writing == WF_WRITE_WHOLE && setting->always))
			write->size = i < setting->least_size ? setting->least_size : i + 1;
	}
}

enum wf_status wf_band_writes(const struct wf_band *band, enum wf_writing writing,
			      struct wf_writes *writes, struct wf_error *err)
{
	const struct wf_layout *layout = band->layout;
	struct wf_write *write = writes->items;
	struct wf_lut lut;

	WF_TRY(wf_lut_encode(band, &lut, err));
	for (size_t r = 0; r < layout->register_count; r++, write++) {
		const struct wf_lut_register *part = &layout->registers[r];

		*write = (struct wf_write){ part->opcode, .lut = part,
					    .size = part->offset < lut.size ? part->size : 0 };
		memcpy(write->bytes, lut.bytes + part->offset, part->size);
	}
	for (const struct wf_setting *setting = band->chip->settings; setting->size;
	     setting++, write++) {
		*write = (struct wf_write){ setting->command, .setting = setting };
		write_setting(band, writing, write);
	}
	writes->count = (size_t)(write - writes->items);
	return WF_OK;
}
