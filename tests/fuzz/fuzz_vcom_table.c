#include <stdlib.h>

#include "formats/job/vcom_table.h"
#include "formats/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct wf_vcom_table table = { 0 };
	struct wf_buffer text = { 0 };
	struct wf_error err = { 0 };

	if (wf_text_decode(data, size, &text, NULL, &err) == WF_OK &&
	    wf_vcom_table_parse(text.data, text.size, &table, &err) == WF_OK)
		for (size_t i = 0; i < table.count; i++)
			if (!wf_vcom_table_find(&table, table.rows[i].serial))
				abort();
	wf_vcom_table_free(&table);
	wf_buffer_free(&text);
	return 0;
}
