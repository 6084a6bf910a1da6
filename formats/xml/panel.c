#include "formats/xml/panel.h"

#include <math.h>
#include <strings.h>

enum {
	LONGEST_SIDE = 4096
};

static const char *const other_attributes[] = { "name", "chip", "width", "height", "red" };

static enum wf_status read_figure(const xmlNode *element, enum wf_figure figure,
				  struct wf_panel *panel, struct wf_error *err)
{
	const struct wf_figure_info *info = &wf_figures[figure];
	double value = wf_panel_get(panel, figure);

	WF_TRY(wf_xml_number(element, info->name, info->min, info->max, &value, err));
	wf_panel_set(panel, figure, value);
	return WF_OK;
}

static enum wf_status read_side(const xmlNode *element, const char *name, uint16_t *pixels,
				struct wf_error *err)
{
	uint32_t value = *pixels;

	WF_TRY(wf_xml_unsigned(element, name, 1, LONGEST_SIDE, &value, err));
	*pixels = (uint16_t)value;
	return WF_OK;
}

static enum wf_status read_element(const xmlNode *element, struct wf_panel *panel,
				   struct wf_error *err)
{
	const char *names[WF_COUNT(other_attributes) + WF_FIGURE_COUNT + 1] = { 0 };
	const char *chip = wf_xml_get(element, "chip");

	for (size_t i = 0; i < WF_COUNT(other_attributes); i++)
		names[i] = other_attributes[i];
	for (size_t i = 0; i < WF_FIGURE_COUNT; i++)
		names[WF_COUNT(other_attributes) + i] = wf_figures[i].name;
	WF_TRY(wf_xml_expect(element, names, NULL, err));
	if (chip)
		WF_TRY(wf_xml_at(element, wf_chip_find(chip, &panel->chip, err), err));
	WF_TRY(read_side(element, "width", &panel->width, err));
	WF_TRY(read_side(element, "height", &panel->height, err));
	WF_TRY(wf_xml_flag(element, "red", &panel->red, err));
	for (enum wf_figure figure = 0; figure < WF_FIGURE_COUNT; figure++)
		WF_TRY(read_figure(element, figure, panel, err));
	if (isnan(panel->coldest_c) != isnan(panel->warmest_c) ||
	    panel->coldest_c > panel->warmest_c)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(element),
			       "an operating range needs both coldest and warmest, in that order");
	return WF_OK;
}

enum wf_status wf_xml_read_panel(const char *name, const xmlNode *element, struct wf_panel *panel,
				 struct wf_error *err)
{
	const char *own_name = element ? wf_xml_get(element, "name") : NULL;

	wf_panel_init(panel, NULL);
	if (name && own_name && strcasecmp(name, own_name) != 0)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(element),
			       "this <panel> is '%.60s', but the file is for panel '%.60s'",
			       own_name, name);
	if (own_name && wf_panel_find(own_name, panel, err) != WF_OK) {
		WF_TRY(wf_xml_copy(element, "name", panel->name, sizeof(panel->name), err));
	} else if (name && wf_panel_find(name, panel, err) != WF_OK) {
		wf_error_append(err, "; describe any other in a <panel name=\"...\"> element");
		return WF_BAD_INPUT;
	}
	return element ? read_element(element, panel, err) : WF_OK;
}

static void write_differences(const struct wf_panel *panel, const struct wf_panel *base,
			      struct wf_buffer *out)
{
	if (panel->chip && panel->chip != base->chip)
		wf_xml_put(out, "chip", panel->chip->name);
	if (panel->width != base->width)
		wf_buffer_printf(out, " width=\"%d\"", panel->width);
	if (panel->height != base->height)
		wf_buffer_printf(out, " height=\"%d\"", panel->height);
	if (panel->red != base->red)
		wf_xml_put(out, "red", panel->red ? "yes" : "no");
	for (enum wf_figure figure = 0; figure < WF_FIGURE_COUNT; figure++) {
		const double value = wf_panel_get(panel, figure);

		if (!isnan(value) && value != wf_panel_get(base, figure))
			wf_buffer_printf(out, " %s=\"%.10g\"", wf_figures[figure].name, value);
	}
}

void wf_xml_write_panel(const struct wf_panel *panel, struct wf_buffer *out)
{
	struct wf_buffer differences = { 0 };
	struct wf_panel base;
	struct wf_error err;
	const bool built_in = wf_panel_find(panel->name, &base, &err) == WF_OK;

	if (!built_in)
		wf_panel_init(&base, panel->chip);
	write_differences(panel, &base, &differences);
	if (differences.size || (panel->name[0] && !built_in)) {
		wf_buffer_puts(out, "  <panel");
		if (panel->name[0])
			wf_xml_put(out, "name", panel->name);
		wf_buffer_printf(out, "%s/>\n", wf_buffer_text(&differences));
	}
	out->failed |= differences.failed;
	wf_buffer_free(&differences);
}
