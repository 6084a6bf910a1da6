#include "formats/job/job.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "formats/xml/document.h"
#include "libwf/base/words.h"

#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })

enum {
	DEFAULT_STOP_AFTER = 3,
	DEFAULT_HOOK_SECONDS = 10
};

static const char *const no_children[] = { NULL };

static enum wf_status require_text(const xmlNode *node, const char *name, char *text, size_t size,
				   struct wf_error *err)
{
	const char *given;

	WF_TRY(wf_xml_require(node, name, &given, err));
	if (!*given)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node), "%s is empty", name);
	return wf_xml_copy(node, name, text, size, err);
}

static enum wf_status read_limits(const xmlNode *node, double lowest, double highest, double *min,
				  double *max, struct wf_error *err)
{
	WF_TRY(wf_xml_number(node, "min", lowest, highest, min, err));
	WF_TRY(wf_xml_number(node, "max", lowest, highest, max, err));
	if (*min > *max)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node),
			       "min=\"%g\" is above max=\"%g\"", *min, *max);
	return WF_OK;
}

static enum wf_status read_id(const xmlNode *node, const char *name, int16_t *id,
			      struct wf_error *err)
{
	uint32_t value = UINT32_MAX;

	WF_TRY(wf_xml_unsigned(node, name, 0, UINT8_MAX, &value, err));
	if (value != UINT32_MAX)
		*id = (int16_t)value;
	return WF_OK;
}

static enum wf_status read_expect(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	WF_TRY(wf_xml_expect(node, NAMES("status", "revision"), no_children, err));
	WF_TRY(read_id(node, "status", &job->status, err));
	return read_id(node, "revision", &job->revision, err);
}

static enum wf_status read_sensing(const xmlNode *node, struct wf_job_vcom *vcom,
				   struct wf_error *err)
{
	WF_TRY(wf_xml_expect(
		node, NAMES("source", "min", "max", "offset", "seconds", "readings", "spread"),
		no_children, err));
	WF_TRY(wf_xml_unsigned(node, "seconds", 1, 16, &vcom->seconds, err));
	WF_TRY(wf_xml_unsigned(node, "readings", 1, 32, &vcom->readings, err));
	WF_TRY(wf_xml_number(node, "spread", 0, -WF_JOB_LOWEST_VOLTS, &vcom->spread, err));
	if (!isnan(vcom->spread) && vcom->readings < 2)
		return wf_fail(err, WF_BAD_INPUT, vcom->line,
			       "spread needs readings=\"2\" or more");
	return WF_OK;
}

static enum wf_status read_source(const xmlNode *node, struct wf_job_vcom *vcom,
				  struct wf_error *err)
{
	const char *volts;

	if (vcom->source == WF_VCOM_SENSE)
		return read_sensing(node, vcom, err);
	WF_TRY(wf_xml_expect(node,
			     NAMES("source", "min", "max", "offset",
				   vcom->source == WF_VCOM_CSV ? "file" : "volts"),
			     no_children, err));
	if (vcom->source == WF_VCOM_CSV)
		return require_text(node, "file", vcom->file, sizeof(vcom->file), err);
	WF_TRY(wf_xml_require(node, "volts", &volts, err));
	return wf_xml_number(node, "volts", WF_JOB_LOWEST_VOLTS, 0, &vcom->volts, err);
}

static enum wf_status read_vcom(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	static const char *const sources[WF_VCOM_NONE] = { "sense", "fixed", "csv" };
	struct wf_job_vcom *vcom = &job->vcom;
	const char *source;
	size_t index;

	vcom->line = wf_xml_line(node);
	WF_TRY(wf_xml_require(node, "source", &source, err));
	WF_TRY(wf_choose(source, sources, WF_COUNT(sources), "VCOM source", vcom->line, &index,
			 err));
	vcom->source = (enum wf_vcom_source)index;
	WF_TRY(read_source(node, vcom, err));
	WF_TRY(wf_xml_number(node, "offset", -1, 1, &vcom->offset, err));
	return read_limits(node, WF_JOB_LOWEST_VOLTS, 0, &vcom->min, &vcom->max, err);
}

static enum wf_status read_temperature(const xmlNode *node, struct wf_job *job,
				       struct wf_error *err)
{
	WF_TRY(wf_xml_expect(node, NAMES("min", "max"), no_children, err));
	return read_limits(node, -128, 128, &job->coldest_c, &job->warmest_c, err);
}

static enum wf_status read_user_id(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	uint8_t trial[WF_JOB_USER_ID_SIZE];

	job->user_id_line = wf_xml_line(node);
	WF_TRY(wf_xml_expect(node, NAMES("template"), no_children, err));
	WF_TRY(require_text(node, "template", job->user_id, sizeof(job->user_id), err));
	return wf_xml_at(node, wf_user_id_make(job->user_id, NULL, trial, err), err);
}

static enum wf_status read_serial(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	job->serial_line = wf_xml_line(node);
	WF_TRY(wf_xml_expect(node, NAMES("pattern", "group"), no_children, err));
	WF_TRY(wf_xml_unsigned(node, "group", 1, WF_SERIAL_GROUPS_MAX, &job->serial_group, err));
	return require_text(node, "pattern", job->serial_pattern, sizeof(job->serial_pattern), err);
}

static enum wf_status read_arg(const xmlNode *node, struct wf_job_hook *hook, struct wf_error *err)
{
	const char *value;

	if (hook->arg_count == WF_HOOK_ARGS_MAX)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node),
			       "too many arguments: the limit is %d", WF_HOOK_ARGS_MAX);
	WF_TRY(wf_xml_expect(node, NAMES("value"), no_children, err));
	WF_TRY(wf_xml_require(node, "value", &value, err));
	return wf_xml_copy(node, "value", hook->args[hook->arg_count++], WF_JOB_PATH_MAX, err);
}

static enum wf_status read_hook(const xmlNode *node, struct wf_job_hook *hook, struct wf_error *err)
{
	hook->line = wf_xml_line(node);
	hook->seconds = DEFAULT_HOOK_SECONDS;
	WF_TRY(wf_xml_expect(node, NAMES("program", "seconds"), NAMES("arg"), err));
	WF_TRY(require_text(node, "program", hook->program, sizeof(hook->program), err));
	WF_TRY(wf_xml_number(node, "seconds", 0.1, 600, &hook->seconds, err));
	for (const xmlNode *child = node->children; child; child = child->next)
		if (wf_xml_is(child, "arg"))
			WF_TRY(read_arg(child, hook, err));
	return WF_OK;
}

static enum wf_status read_before(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	return read_hook(node, &job->hooks[WF_HOOK_BEFORE], err);
}

static enum wf_status read_after(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	return read_hook(node, &job->hooks[WF_HOOK_AFTER], err);
}

static enum wf_status read_picture(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	job->picture_line = wf_xml_line(node);
	WF_TRY(wf_xml_expect(node, NAMES("image"), no_children, err));
	return require_text(node, "image", job->picture, sizeof(job->picture), err);
}

const struct wf_job_fixture *wf_job_fixture(const struct wf_job *job, const char *name)
{
	for (size_t i = 0; i < job->fixture_count; i++)
		if (strcasecmp(job->fixtures[i].name, name) == 0)
			return &job->fixtures[i];
	return NULL;
}

static enum wf_status read_fixture(const xmlNode *node, struct wf_job *job, struct wf_error *err)
{
	struct wf_job_fixture *fixture = &job->fixtures[job->fixture_count];

	if (job->fixture_count == WF_FIXTURES_MAX)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node),
			       "too many fixtures: the limit is %d", WF_FIXTURES_MAX);
	WF_TRY(wf_xml_expect(node, NAMES("name", "programmer"), no_children, err));
	WF_TRY(require_text(node, "name", fixture->name, sizeof(fixture->name), err));
	WF_TRY(require_text(node, "programmer", fixture->programmer, sizeof(fixture->programmer),
			    err));
	if (wf_job_fixture(job, fixture->name))
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node),
			       "there is already a fixture named '%s'", fixture->name);
	job->fixture_count++;
	return WF_OK;
}

static enum wf_status read_pin(const xmlNode *root, struct wf_job *job, struct wf_error *err)
{
	const char *text = wf_xml_get(root, "sha256");
	const size_t digits = WF_SHA256_TEXT - 1;

	if (!text)
		return WF_OK;
	if (strlen(text) != digits || strspn(text, "0123456789abcdefABCDEF") != digits)
		return wf_fail(err, WF_BAD_INPUT, job->line,
			       "sha256 should be 64 hex digits, as sha256sum prints them");
	for (size_t i = 0; i < digits; i++)
		job->sha256[i] = (char)tolower(text[i]);
	return WF_OK;
}

static enum wf_status read_options(const xmlNode *root, struct wf_job *job, struct wf_error *err)
{
	const char *mode_bits = wf_xml_get(root, "mode-bits");
	const char *version = wf_xml_get(root, "version");
	size_t size = 0;

	job->has_mode_bits = mode_bits != NULL;
	job->has_version = version != NULL;
	if (mode_bits && !wf_parse_unsigned(mode_bits, &job->mode_bits))
		return wf_fail(err, WF_BAD_INPUT, job->line,
			       "mode-bits=\"%s\" should be a number, such as 0x40", mode_bits);
	if (version && (!wf_parse_hex(version, job->version, sizeof(job->version), &size) ||
			size != sizeof(job->version)))
		return wf_fail(err, WF_BAD_INPUT, job->line,
			       "version=\"%s\" should be 4 hex bytes, such as 03 00 00 00",
			       version);
	return WF_OK;
}

static enum wf_status read_attributes(const xmlNode *root, struct wf_job *job, struct wf_error *err)
{
	const char *chip = wf_xml_get(root, "chip");

	WF_TRY(require_text(root, "waveforms", job->waveforms, sizeof(job->waveforms), err));
	WF_TRY(wf_xml_copy(root, "name", job->name, sizeof(job->name), err));
	WF_TRY(wf_xml_copy(root, "panel", job->panel, sizeof(job->panel), err));
	WF_TRY(wf_xml_unsigned(root, "stop-after", 1, 1000, &job->stop_after, err));
	if (chip)
		WF_TRY(wf_xml_at(root, wf_chip_find(chip, &job->chip, err), err));
	WF_TRY(read_pin(root, job, err));
	return read_options(root, job, err);
}

static enum wf_status read_children(const xmlNode *root, struct wf_job *job, struct wf_error *err)
{
	static const struct {
		const char *name;
		enum wf_status (*read)(const xmlNode *node, struct wf_job *job,
				       struct wf_error *err);
	} single[] = {
		{ "expect", read_expect },	     { "vcom", read_vcom },
		{ "temperature", read_temperature }, { "user-id", read_user_id },
		{ "picture", read_picture },	     { "serial", read_serial },
		{ "before", read_before },	     { "after", read_after },
	};

	for (size_t i = 0; i < WF_COUNT(single); i++) {
		const xmlNode *child;

		WF_TRY(wf_xml_child(root, single[i].name, &child, err));
		if (child)
			WF_TRY(single[i].read(child, job, err));
	}
	for (const xmlNode *child = root->children; child; child = child->next)
		if (child->type == XML_ELEMENT_NODE && wf_xml_is(child, "fixture"))
			WF_TRY(read_fixture(child, job, err));
	return WF_OK;
}

static enum wf_status read_job(const xmlNode *root, struct wf_job *job, struct wf_error *err)
{
	job->line = wf_xml_line(root);
	WF_TRY(wf_xml_expect(root,
			     NAMES("format", "name", "waveforms", "sha256", "chip", "panel",
				   "mode-bits", "version", "stop-after"),
			     NAMES("expect", "vcom", "temperature", "user-id", "picture", "fixture",
				   "serial", "before", "after"),
			     err));
	WF_TRY(read_attributes(root, job, err));
	return read_children(root, job, err);
}

enum wf_status wf_job_parse(const char *text, size_t size, struct wf_job *job, struct wf_error *err)
{
	xmlDoc *document;

	*job = (struct wf_job){
		.stop_after = DEFAULT_STOP_AFTER,
		.status = WF_UNSET,
		.revision = WF_UNSET,
		.vcom = { .source = WF_VCOM_NONE, .min = NAN, .max = NAN, .spread = NAN },
		.coldest_c = NAN,
		.warmest_c = NAN,
	};
	WF_TRY(wf_xml_parse(text, size, "job", WF_JOB_FORMAT, &document, err));

	const enum wf_status status = read_job(xmlDocGetRootElement(document), job, err);
	wf_xml_free(document);
	return status;
}
