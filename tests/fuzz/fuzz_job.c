#include "formats/job/job.h"
#include "formats/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct wf_job job;
	struct wf_buffer text = { 0 };
	struct wf_error err = { 0 };
	uint8_t user_id[WF_JOB_USER_ID_SIZE];

	if (wf_text_decode(data, size, &text, NULL, &err) == WF_OK &&
	    wf_job_parse(text.data, text.size, &job, &err) == WF_OK &&
	    wf_serial_check(job.name, &err) == WF_OK) {
		wf_user_id_make(job.user_id, job.name, user_id, &err);
		wf_serial_next(job.name, &err);
	}
	wf_buffer_free(&text);
	return 0;
}
