#include "programmer/station/recipe.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/file.h"
#include "formats/image/image.h"
#include "formats/load.h"
#include "formats/text.h"
#include "programmer/station/sha256.h"

#define DUST_VOLTS 1e-6
/* How far past the end of a chip's range still rounds to that end. */
#define ROUNDING_VOLTS 0.025

_Static_assert((int)WF_JOB_USER_ID_SIZE == (int)WF_USER_ID_SIZE &&
		       (int)WF_JOB_VERSION_SIZE == (int)WF_VERSION_SIZE,
	       "a job's fields are the chip's");

static const char *base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

static enum wf_status path_beside(const char *job_path, const char *name, struct wf_buffer *path,
				  struct wf_error *err)
{
	if (name[0] != '/')
		wf_buffer_append(path, job_path, (size_t)(base_name(job_path) - job_path));
	if (!path->size && strcmp(name, "-") == 0) /* a file, never standard input */
		wf_buffer_puts(path, "./");
	wf_buffer_puts(path, name);
	return wf_buffer_status(path, err);
}

/* Points a failure at a line of the job, unless it names another file. */
static enum wf_status at_line(int line, enum wf_status status, struct wf_error *err)
{
	if (status != WF_OK && !err->file[0])
		err->line = line;
	return status == WF_UNFIT ? WF_BAD_INPUT : status;
}

static enum wf_status read_job(const char *path, struct wf_recipe *recipe, struct wf_error *err)
{
	struct wf_buffer bytes = { 0 }, text = { 0 };

	WF_TRY(wf_file_read(path, WF_JOB_LIMIT, &bytes, err));
	wf_sha256(bytes.data, bytes.size, recipe->run.job_sha256);

	enum wf_status status = wf_text_decode(bytes.data, bytes.size, &text, NULL, err);
	if (status == WF_OK)
		status = wf_job_parse(text.data, text.size, &recipe->job, err);
	wf_buffer_free(&bytes);
	wf_buffer_free(&text);
	return status;
}

static enum wf_status check_pin(const struct wf_job *job, const struct wf_buffer *bytes,
				struct wf_error *err)
{
	char found[WF_SHA256_TEXT];

	wf_sha256(bytes->data, bytes->size, found);
	if (job->sha256[0] && strcmp(found, job->sha256) != 0)
		return wf_fail(err, WF_REFUSED, job->line,
			       "%s is not the file that the job is pinned to: its SHA-256 is %s",
			       job->waveforms, found);
	return WF_OK;
}

/* The bytes that were hashed are the bytes that are used; the file is not read again. */
static enum wf_status use_waveforms(struct wf_recipe *recipe, const struct wf_buffer *bytes,
				    struct wf_error *err)
{
	const struct wf_job *job = &recipe->job;
	const char *path = recipe->waveforms_path.data;
	struct wf_hints hints = { .chip = job->chip,
				  .has_mode_bits = job->has_mode_bits,
				  .mode_bits = job->mode_bits };
	struct wf_panel named;

	WF_TRY(check_pin(job, bytes, err));
	if (job->panel[0]) {
		WF_TRY(at_line(job->line, wf_panel_find(job->panel, &named, err), err));
		hints.panel = &named;
	}
	const struct wf_target_file file = { path, bytes->data, bytes->size, &hints,
					     .vcom_follows = job->vcom.source != WF_VCOM_NONE };

	WF_TRY(wf_target_load(&file, &recipe->target, &recipe->panel, &recipe->findings, err));
	if (job->chip && job->chip != recipe->target.otp.chip)
		return wf_fail(err, WF_BAD_INPUT, job->line, "the job is for %s, but %s is for %s",
			       job->chip->name, job->waveforms, recipe->target.otp.chip->name);
	if (!recipe->target.otp.chip->otp.slots) /* a raw image whose map is not known */
		return WF_OK;
	return wf_load_bytes(path, bytes->data, bytes->size, &hints, &recipe->set, err);
}

static enum wf_status load_waveforms(const char *job_path, struct wf_recipe *recipe,
				     struct wf_error *err)
{
	struct wf_buffer bytes = { 0 };

	WF_TRY(path_beside(job_path, recipe->job.waveforms, &recipe->waveforms_path, err));
	WF_TRY(wf_file_read(recipe->waveforms_path.data, WF_FILE_LIMIT, &bytes, err));

	const enum wf_status status = use_waveforms(recipe, &bytes, err);
	wf_buffer_free(&bytes);
	return status;
}

static enum wf_status set_options(struct wf_recipe *recipe, struct wf_error *err)
{
	const struct wf_job *job = &recipe->job;
	struct wf_target *target = &recipe->target;

	target->has_user_id = job->user_id[0] != '\0';
	target->has_version = job->has_version;
	memcpy(target->version, job->version, sizeof(target->version));
	target->keep_spare = true; /* it is for rework, which is an engineer's decision */
	return at_line(target->has_user_id ? job->user_id_line : job->line,
		       wf_target_check(target, err), err);
}

/* The first in OTP that repaints the whole glass, or NULL. */
static const struct wf_waveform *main_waveform(const struct wf_set *set)
{
	for (size_t i = 0; set && i < set->waveform_count; i++)
		if (set->waveforms[i].in_otp && set->waveforms[i].kind != WF_PARTIAL)
			return &set->waveforms[i];
	return NULL;
}

static const struct wf_band *room_band(const struct wf_set *set)
{
	const struct wf_waveform *waveform = main_waveform(set);

	return waveform ? wf_waveform_band_at(waveform, WF_ROOM_C) : NULL;
}

enum wf_status wf_recipe_vcom(const struct wf_recipe *recipe, double *volts, uint8_t *code,
			      struct wf_error *err)
{
	const struct wf_chip *chip = recipe->target.otp.chip;
	double nearest;

	*code = wf_voltage_nearest(chip, WF_SUPPLY_VCOM, *volts, WF_INFERRED);
	wf_voltage_of(chip, WF_SUPPLY_VCOM, *code, &nearest);
	/* Steps differ between chips, but a value within the range has a step on its other side
	 * too. */
	const bool at_end =
		*code == wf_voltage_nearest(chip, WF_SUPPLY_VCOM,
					    *volts + copysign(1, *volts - nearest), WF_INFERRED);
	if (isnan(*volts) || (at_end && fabs(nearest - *volts) > ROUNDING_VOLTS + DUST_VOLTS))
		return wf_fail(err, WF_REFUSED, 0,
			       "VCOM %g V is beyond the chip's range, which ends at %g V", *volts,
			       nearest);
	*volts = nearest;
	return wf_vcom_within(&recipe->vcom_limits, nearest, err);
}

static enum wf_status check_fixed_vcom(const struct wf_recipe *recipe, struct wf_error *err)
{
	double volts = recipe->job.vcom.volts + recipe->job.vcom.offset;
	uint8_t code;

	WF_TRY(wf_voltage_code(recipe->target.otp.chip, WF_SUPPLY_VCOM, volts, WF_INFERRED, &code,
			       err));
	return wf_recipe_vcom(recipe, &volts, &code, err) == WF_OK ? WF_OK : WF_BAD_INPUT;
}

static enum wf_status load_vcom_table(const char *job_path, struct wf_recipe *recipe,
				      struct wf_error *err)
{
	struct wf_buffer path = { 0 }, text = { 0 };
	enum wf_status status = path_beside(job_path, recipe->job.vcom.file, &path, err);

	if (status == WF_OK)
		status = wf_text_read(path.data, WF_FILE_LIMIT, &text, NULL, err);
	if (status == WF_OK)
		status = wf_vcom_table_parse(text.data, text.size, &recipe->vcom_table, err);
	if (status != WF_OK)
		wf_error_blame(err, wf_buffer_text(&path));
	wf_buffer_free(&path);
	wf_buffer_free(&text);
	return status;
}

static enum wf_status prepare_vcom(const char *job_path, struct wf_recipe *recipe,
				   struct wf_error *err)
{
	const struct wf_job_vcom *vcom = &recipe->job.vcom;
	struct wf_target *target = &recipe->target;

	if (vcom->source == WF_VCOM_NONE)
		return WF_OK;
	recipe->vcom_limits = (struct wf_vcom_limits){ vcom->min, vcom->max, vcom->spread, true };
	target->has_vcom = true;
	/* Any valid code serves for the checks that come before the first panel. */
	target->vcom_code = wf_voltage_nearest(target->otp.chip, WF_SUPPLY_VCOM, -1, WF_DATASHEET);
	if (vcom->source == WF_VCOM_FIXED)
		return check_fixed_vcom(recipe, err);
	if (vcom->source == WF_VCOM_CSV)
		return load_vcom_table(job_path, recipe, err);
	recipe->sense = (struct wf_sense_request){ vcom->seconds, vcom->readings,
						   room_band(recipe->set), &recipe->panel };
	return wf_sense_check(target->otp.chip, &recipe->sense, err);
}

static enum wf_status read_picture(const char *job_path, const struct wf_recipe *recipe,
				   struct wf_image *image, struct wf_error *err)
{
	const char *name = recipe->job.picture;
	struct wf_buffer path = { 0 };

	if (wf_image_is_pattern(name))
		return wf_image_pattern(name, recipe->picture.width, recipe->picture.height, image,
					err);

	enum wf_status status = path_beside(job_path, name, &path, err);
	if (status == WF_OK)
		status = wf_image_read(path.data, image, err);
	wf_buffer_free(&path);
	return status;
}

static enum wf_status paint_picture(const char *job_path, struct wf_recipe *recipe,
				    struct wf_error *err)
{
	const struct wf_waveform *waveform = main_waveform(recipe->set);
	struct wf_image image = { 0 };

	if (!recipe->job.picture[0])
		return WF_OK;
	if (!waveform)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a test picture needs a full, grey or colour waveform in the OTP");
	recipe->picture_kind = waveform->kind;
	WF_TRY(wf_frame_init(&recipe->picture, &recipe->panel, err));
	WF_TRY(read_picture(job_path, recipe, &image, err));

	const enum wf_status status = wf_frame_paint(&recipe->picture, waveform->kind,
						     room_band(recipe->set), &image, NULL, err);
	wf_image_free(&image);
	return status;
}

static bool is_program(const struct wf_buffer *path)
{
	struct stat status;

	return !path->failed && stat(path->data, &status) == 0 && S_ISREG(status.st_mode) &&
	       access(path->data, X_OK) == 0;
}

/* Beside the job, or else along PATH. */
static enum wf_status find_hook(const char *job_path, const struct wf_job_hook *hook,
				struct wf_buffer *path, struct wf_error *err)
{
	const char *folders = strchr(hook->program, '/') ? NULL : getenv("PATH");

	if (!hook->program[0])
		return WF_OK;
	WF_TRY(path_beside(job_path, hook->program, path, err));
	while (!is_program(path) && folders && *folders) {
		const size_t length = strcspn(folders, ":");

		wf_buffer_free(path);
		wf_buffer_printf(path, "%.*s/%s", (int)length, folders, hook->program);
		folders += length + (folders[length] == ':');
	}
	if (!is_program(path))
		return wf_fail(err, WF_BAD_INPUT, hook->line,
			       "'%s' is no executable file beside the job or on PATH; there is no "
			       "shell, so give each argument as <arg value=\"...\"/>",
			       hook->program);
	return WF_OK;
}

static enum wf_status compile_pattern(struct wf_recipe *recipe, struct wf_error *err)
{
	const struct wf_job *job = &recipe->job;

	if (!job->serial_pattern[0])
		return WF_OK;
	return wf_serial_pattern_compile(job->serial_pattern, job->serial_group,
					 &recipe->serial_pattern, err);
}

static void describe_run(const char *path, struct wf_recipe *recipe)
{
	const struct wf_job *job = &recipe->job;
	const struct wf_otp *otp = &recipe->target.otp;
	struct wf_run *run = &recipe->run;

	snprintf(run->job, sizeof(run->job), "%s", job->name[0] ? job->name : base_name(path));
	snprintf(run->chip, sizeof(run->chip), "%s", otp->chip->name);
	snprintf(run->tool_version, sizeof(run->tool_version), "%s", WF_VERSION);
	wf_sha256(otp->bytes, otp->chip->otp.size, run->image_sha256);
	run->vcom_min = job->vcom.min;
	run->vcom_max = job->vcom.max;
}

static enum wf_status load(const char *path, struct wf_recipe *recipe, struct wf_error *err)
{
	WF_TRY(read_job(path, recipe, err));
	WF_TRY(load_waveforms(path, recipe, err));
	WF_TRY(set_options(recipe, err));
	WF_TRY(at_line(recipe->job.vcom.line, prepare_vcom(path, recipe, err), err));
	WF_TRY(at_line(recipe->job.picture_line, paint_picture(path, recipe, err), err));
	WF_TRY(at_line(recipe->job.serial_line, compile_pattern(recipe, err), err));
	for (size_t i = 0; i < WF_HOOK_TIMES; i++)
		WF_TRY(find_hook(path, &recipe->job.hooks[i], &recipe->hook_paths[i], err));
	describe_run(path, recipe);
	return WF_OK;
}

enum wf_status wf_recipe_load(const char *path, struct wf_recipe *recipe, struct wf_error *err)
{
	const enum wf_status status = load(path, recipe, err);

	if (status != WF_OK)
		wf_error_blame(err, path);
	return status;
}

void wf_recipe_free(struct wf_recipe *recipe)
{
	wf_buffer_free(&recipe->waveforms_path);
	wf_findings_free(&recipe->findings);
	wf_set_free(recipe->set);
	wf_frame_free(&recipe->picture);
	wf_vcom_table_free(&recipe->vcom_table);
	wf_serial_pattern_free(&recipe->serial_pattern);
	for (size_t i = 0; i < WF_HOOK_TIMES; i++)
		wf_buffer_free(&recipe->hook_paths[i]);
}
