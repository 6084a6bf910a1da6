/* The comments that tell a firmware author what the driver must still do. */
#ifndef WF_FORMATS_EXPORT_GUIDE_H
#define WF_FORMATS_EXPORT_GUIDE_H

#include "formats/export/routines.h"

/* What a band needs in the second plane. */
enum wf_second_plane {
	WF_SECOND_IGNORED,
	WF_SECOND_ZEROS,
	WF_SECOND_OLD_OR_ZEROS,
	WF_SECOND_OLD,
	WF_SECOND_RED,
	WF_SECOND_GREY,
};

/* How a language sets off a paragraph of comment. */
struct wf_comment_style {
	const char *open, *line, *close;
};

enum wf_second_plane wf_second_plane_of(const struct wf_band *band,
					const struct wf_routines *routines);
/* The name of a plane's parameter: "picture", "old", "red", "bits0" ... */
const char *wf_plane_name(const struct wf_band *band, int plane);

/* Each of these appends sentences, with a newline between paragraphs. */
void wf_guide_glass(struct wf_buffer *text, const struct wf_exporter *exporter,
		    const struct wf_routines *routines);
void wf_guide_planes(struct wf_buffer *text, const struct wf_band *band,
		     const struct wf_routines *routines);
/* What the waveform leaves to chance, if anything. */
void wf_guide_gaps(struct wf_buffer *text, const struct wf_band *band);

/* Wraps the text as a comment, and frees it. */
void wf_put_comment(struct wf_buffer *out, const struct wf_comment_style *style,
		    struct wf_buffer *text);

#endif
