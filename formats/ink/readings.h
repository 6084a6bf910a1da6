/* The two CSV forms that calibrate a panel: readings of a step wedge, and BUSY times. */
#ifndef WF_FORMATS_INK_READINGS_H
#define WF_FORMATS_INK_READINGS_H

#include "libwf/base/buffer.h"
#include "libwf/ink/fit.h"
#include "libwf/model/set.h"

enum {
	WF_READINGS_FORMAT = 1,
	WF_READINGS_FILE_LIMIT = 1 << 20,
};

/* Start from { 0 }. Each file that is read adds to one of the lists. */
struct wf_measurements {
	struct wf_reading readings[WF_SAMPLES_MAX];
	size_t reading_count;
	struct wf_busy_time times[WF_SAMPLES_MAX];
	size_t time_count;
	bool simulated; /* some row says that it is from the simulator */
};

/* UTF-8 text of either form, told by its header. BUSY times point at the bands of `set`. */
enum wf_status wf_measurements_parse(const char *text, size_t size, const struct wf_set *set,
				     struct wf_measurements *measurements, struct wf_error *err);
enum wf_status wf_measurements_read(const char *path, const struct wf_set *set,
				    struct wf_measurements *measurements, struct wf_error *err);

/* Refuses a file that exists, unless it is a wedge's CSV with no reading in it yet. */
enum wf_status wf_readings_may_replace(const char *path, struct wf_error *err);
/* Appends a row for each patch of the wedge, with its reading left for the user to fill in. */
void wf_readings_write(const struct wf_wedge *wedge, bool simulated, struct wf_buffer *out);

#endif
