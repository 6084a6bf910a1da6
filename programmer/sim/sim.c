/* The simulated chip's life and pins, and the faults that strike at a step. */
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/file.h"
#include "programmer/sim/private.h"

#define DEFAULT_VCOM_VOLTS (-1.2)
/* Room for the largest glass, with each pixel unlike the one before. */
#define STATE_LIMIT ((size_t)8 << 20)

/* Keeps the first failure of the host, for wf_sim_status(). */
static void latch(struct wf_sim *sim, enum wf_status status, const struct wf_error *err)
{
	if (status != WF_OK && sim->failure == WF_OK) {
		sim->failure = status;
		sim->error = *err;
	}
}

static void save(struct wf_sim *sim)
{
	struct wf_error err;

	latch(sim, wf_sim_state_write(sim, &err), &err);
}

static enum wf_status record_refresh(struct wf_sim *sim, const struct wf_refresh *refresh,
				     struct wf_error *err)
{
	struct wf_sim_record *record = &sim->record;
	struct wf_sim_refresh *list =
		wf_array_grow(record->refreshes, record->refresh_count, sizeof(*list));

	if (!list)
		return wf_no_memory(err);
	record->refreshes = list;
	list[record->refresh_count++] = (struct wf_sim_refresh){
		.from_otp = refresh->source != WF_LUT_HOST && refresh->source != WF_LUT_NONE,
		.slot = refresh->slot,
		.mode = refresh->mode,
		.frames = refresh->frames,
		.busy_ms = refresh->busy_ms,
		.step = (uint32_t)refresh->line,
		.start_ns = sim->controller.now_ns,
	};
	return WF_OK;
}

/* Gives the glass to the picture file and to the watcher. */
static enum wf_status publish(struct wf_sim *sim, struct wf_error *err)
{
	const struct wf_sim_record *record = &sim->record;
	enum wf_status status = WF_OK;
	struct wf_image image;

	if (!sim->options.picture[0] && !sim->watcher)
		return WF_OK;
	WF_TRY(wf_glass_image(&sim->glass, sim->controller.panel, &image, err));
	if (sim->options.picture[0])
		status = wf_image_write_png(sim->options.picture, &image, err);
	if (sim->watcher)
		sim->watcher(sim->watcher_context, &record->refreshes[record->refresh_count - 1],
			     &image);
	else
		wf_image_free(&image);
	return status;
}

static enum wf_status show(struct wf_sim *sim, const struct wf_event *event, struct wf_error *err)
{
	const struct wf_controller *controller = &sim->controller;
	struct wf_ink ink = wf_ink_of(controller->panel);

	WF_TRY(record_refresh(sim, event->refresh, err));
	ink.vcom_volts = sim->options.vcom_volts;
	if (event->refresh->frames > 0) {
		WF_TRY(wf_glass_refresh(&sim->glass, controller, event->band, &ink,
					sim->options.temperature_c, err));
		sim->glass.refreshed_ns =
			controller->now_ns + (uint64_t)(event->refresh->drive_ms * WF_NS_PER_MS);
	}
	return publish(sim, err);
}

static void handle(void *context, const struct wf_event *event)
{
	struct wf_sim *sim = context;
	struct wf_error err;

	if (event->type == WF_EVENT_LOAD && sim->from_factory &&
	    sim->controller.chip->otp.slots == 0)
		latch(sim, wf_sim_load_unmapped(sim, &err), &err);
	else
		sim->silicon->handle(sim, event);
	if (event->type == WF_EVENT_RESET && sim->from_factory)
		wf_sim_factory_defaults(sim);
	if (event->type == WF_EVENT_REFRESH)
		latch(sim, show(sim, event, &err), &err);
	if (event->type == WF_EVENT_CUT && sim->controller.now_ns < sim->burn_until_ns) {
		wf_sim_halve_burn(sim);
		sim->burn_until_ns = 0;
		save(sim);
	}
	if (event->type == WF_EVENT_BURN)
		save(sim);
}

enum wf_status wf_sim_fit_chip(struct wf_sim *sim, const struct wf_chip *chip, struct wf_error *err)
{
	static const struct wf_sim_silicon *const silicon[WF_FAMILY_COUNT] = { &wf_sim_ssd,
									       &wf_sim_uc };
	struct wf_controller *controller = &sim->controller;

	if (!silicon[chip->family->id]->otp_size(chip))
		return wf_fail(err, WF_BAD_INPUT, 0, "the simulator has no row for the %s",
			       chip->name);
	if (sim->options.chip && sim->options.chip != chip)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"this is the state of a simulated %s, not of a %s; name another file",
			chip->name, sim->options.chip->name);
	sim->options.chip = chip;
	sim->silicon = silicon[chip->family->id];
	memset(&sim->cells, sim->silicon->blank, sizeof(sim->cells));
	if (!wf_controller_init(controller, chip))
		return wf_no_memory(err);
	controller->knows_otp = true;
	controller->handler = handle;
	controller->context = sim;
	controller->log.findings = &sim->record.complaints;
	controller->deaf_while_busy = true;
	controller->line_is = "step";
	sim->glass.width = 8 * controller->ram.columns;
	sim->glass.height = controller->ram.rows;
	return WF_OK;
}

static enum wf_status read_state(struct wf_sim *sim, struct wf_error *err)
{
	struct wf_buffer text = { 0 };
	enum wf_status status = wf_file_read(sim->options.state, STATE_LIMIT, &text, err);

	/* An empty file, as mktemp leaves it, is as good as none. */
	if (status == WF_OK && text.size > 0)
		status = wf_sim_state_parse(sim, text.data, text.size, err);
	if (status != WF_OK)
		wf_error_blame(err, sim->options.state);
	wf_buffer_free(&text);
	return status;
}

static enum wf_status start(struct wf_sim *sim, struct wf_error *err)
{
	struct wf_sim_options *options = &sim->options;

	if (!options->chip)
		options->chip = options->panel.chip;
	if (options->panel.chip && options->panel.chip != options->chip)
		return wf_fail(err, WF_BAD_INPUT, 0, "panel %s has the %s, not the %s",
			       options->panel.name, options->panel.chip->name, options->chip->name);
	if (options->panel.chip && (options->width > 0 || options->red))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "panel %s has its own glass; size= and red= are for any other",
			       options->panel.name);
	if (options->state[0] && (access(options->state, F_OK) == 0 || errno != ENOENT))
		WF_TRY(read_state(sim, err));
	if (!options->chip)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the simulator needs a chip, as in sim:chip=ssd1680,state=chip.sim");

	const bool is_new = !sim->silicon;

	if (is_new)
		WF_TRY(wf_sim_fit_chip(sim, options->chip, err));
	WF_TRY(wf_sim_make_panel(sim, is_new, err));
	if (isnan(options->temperature_c))
		options->temperature_c = WF_ROOM_C;
	return wf_sim_state_write(sim, err);
}

enum wf_status wf_sim_open(const struct wf_sim_options *options, struct wf_sim **sim,
			   struct wf_error *err)
{
	*sim = calloc(1, sizeof(**sim));
	if (!*sim)
		return wf_no_memory(err);
	(*sim)->options = *options;

	const enum wf_status status = start(*sim, err);

	if (status != WF_OK) {
		wf_sim_free(*sim);
		*sim = NULL;
	}
	return status;
}

void wf_sim_free(struct wf_sim *sim)
{
	wf_controller_free(&sim->controller);
	wf_glass_free(&sim->glass);
	wf_set_free(sim->unmapped);
	wf_findings_free(&sim->record.complaints);
	free(sim->record.refreshes);
	free(sim);
}

enum wf_status wf_sim_close(struct wf_sim *sim, struct wf_error *err)
{
	wf_controller_finish(&sim->controller);

	const enum wf_status status = wf_sim_state_write(sim, err);

	wf_sim_free(sim);
	return status;
}

enum wf_status wf_sim_status(const struct wf_sim *sim, struct wf_error *err)
{
	if (sim->unplugged)
		return wf_fail(err, WF_NO_ANSWER, 0, "the simulated adapter was unplugged");
	if (sim->failure != WF_OK)
		*err = sim->error;
	return sim->failure;
}

bool wf_sim_suffers(const struct wf_sim *sim, enum wf_sim_fault fault)
{
	return sim->options.faults[fault].seeded &&
	       sim->record.steps >= sim->options.faults[fault].at;
}

static bool strikes(const struct wf_sim *sim, enum wf_sim_fault fault)
{
	const uint32_t at = sim->options.faults[fault].at;

	return sim->options.faults[fault].seeded && sim->record.steps == (at > 0 ? at : 1);
}

/* The host is not to blame for what a seeded fault does, so none of it is a complaint. */
static void set_supplies_quietly(struct wf_sim *sim, bool power, bool vpp)
{
	const struct wf_traffic_log log = sim->controller.log;

	sim->controller.log.findings = NULL;
	wf_controller_set_power(&sim->controller, power);
	wf_controller_set_vpp(&sim->controller, vpp);
	sim->controller.log = log;
}

static void strike(struct wf_sim *sim)
{
	const bool powered = sim->controller.powered;

	if (strikes(sim, WF_SIM_KILL)) {
		save(sim);
		raise(SIGKILL);
	}
	if (strikes(sim, WF_SIM_INTERRUPT))
		raise(SIGINT);
	if (strikes(sim, WF_SIM_BROWN_OUT)) {
		set_supplies_quietly(sim, false, sim->controller.vpp);
		set_supplies_quietly(sim, powered, sim->controller.vpp);
	}
	sim->unplugged = strikes(sim, WF_SIM_UNPLUG);
	if (sim->unplugged || strikes(sim, WF_SIM_POWER_LOSS) || strikes(sim, WF_SIM_NO_PANEL)) {
		sim->dead = true;
		set_supplies_quietly(sim, false, sim->controller.vpp && !sim->unplugged);
	}
}

/* Returns whether the chip is there to see the step. */
static bool begin_step(struct wf_sim *sim)
{
	if (sim->unplugged)
		return false;
	sim->controller.line = (int)(++sim->record.steps & INT32_MAX);
	sim->looked_at_busy = false;
	strike(sim);
	return !sim->dead;
}

void wf_sim_command(struct wf_sim *sim, uint8_t command)
{
	sim->replied = 0;
	if (begin_step(sim))
		wf_controller_command(&sim->controller, command);
}

void wf_sim_data(struct wf_sim *sim, uint8_t byte)
{
	wf_controller_data(&sim->controller, byte);
}

bool wf_sim_replying(const struct wf_sim *sim)
{
	const struct wf_command *command = sim->controller.open.command;

	return command && (command->flags & WF_READS);
}

/* The same bits for the same seed and the same two numbers. */
static uint32_t scramble(const struct wf_sim *sim, uint32_t first, uint32_t second)
{
	uint32_t mix = sim->options.seed * 0x9E3779B1U + first * 0x85EBCA6BU + second * 0xC2B2AE35U;

	mix = (mix ^ mix >> 15) * 0x2C1B3C6DU;
	return mix ^ mix >> 13;
}

/* One wrong bit in the first byte, and in about one in 64 of the rest; never the same for long. */
static uint8_t noise(const struct wf_sim *sim, size_t at)
{
	const uint32_t mix = scramble(sim, sim->record.steps, (uint32_t)at);

	return (uint8_t)(at == 0 || mix % 64 == 0 ? 1U << (mix >> 8) % 8 : 0);
}

uint8_t wf_sim_read(struct wf_sim *sim)
{
	if (!wf_sim_replying(sim))
		return 0xFF;

	const size_t at = sim->replied++;
	const uint8_t byte = sim->silicon->reply(sim, sim->controller.open.command->opcode, at);

	return wf_sim_suffers(sim, WF_SIM_CORRUPT_READ) ? byte ^ noise(sim, at) : byte;
}

void wf_sim_reset(struct wf_sim *sim)
{
	if (begin_step(sim))
		wf_controller_reset(&sim->controller);
}

bool wf_sim_busy_level(struct wf_sim *sim)
{
	const struct wf_controller *controller = &sim->controller;
	const bool busy_is_high = sim->silicon->busy_high;

	if (!sim->looked_at_busy)
		begin_step(sim);
	sim->looked_at_busy = true;
	/* The pin is pulled up. Asleep, both families leave it high. */
	if (!controller->powered || controller->registers.asleep)
		return true;
	if (wf_controller_busy(controller) || wf_sim_suffers(sim, WF_SIM_STUCK_BUSY))
		return busy_is_high;
	return !busy_is_high;
}

void wf_sim_set_power(struct wf_sim *sim, bool on)
{
	if (on != sim->controller.powered && begin_step(sim))
		wf_controller_set_power(&sim->controller, on);
}

void wf_sim_set_vpp(struct wf_sim *sim, bool on)
{
	if (on == sim->controller.vpp)
		return;
	if (begin_step(sim))
		wf_controller_set_vpp(&sim->controller, on);
	else
		set_supplies_quietly(sim, false, on && !sim->unplugged);
	save(sim);
}

void wf_sim_advance(struct wf_sim *sim, uint64_t ns)
{
	sim->controller.now_ns += ns;
}

uint64_t wf_sim_now_ns(const struct wf_sim *sim)
{
	return sim->controller.now_ns;
}

double wf_sim_true_vcom_volts(const struct wf_sim *sim)
{
	return isnan(sim->options.vcom_volts) ? DEFAULT_VCOM_VOLTS : sim->options.vcom_volts;
}

void wf_sim_watch(struct wf_sim *sim, wf_sim_watcher *watcher, void *context)
{
	sim->watcher = watcher;
	sim->watcher_context = context;
}

void wf_sim_label(struct wf_sim *sim, const char *serial)
{
	for (sim->label = 0; *serial; serial++)
		sim->label = scramble(sim, sim->label, (unsigned char)*serial);
}

double wf_sim_sense_volts(struct wf_sim *sim)
{
	const double volts = wf_sim_true_vcom_volts(sim);
	const double share = 2.0 * scramble(sim, sim->label, ++sim->sensings) / UINT32_MAX - 1;

	return fmin(0, volts + share * sim->options.noise_volts);
}

const struct wf_chip *wf_sim_chip(const struct wf_sim *sim)
{
	return sim->controller.chip;
}

const struct wf_sim_record *wf_sim_record(const struct wf_sim *sim)
{
	return &sim->record;
}

const uint8_t *wf_sim_otp(const struct wf_sim *sim)
{
	return sim->cells.waveforms;
}

bool wf_sim_vpp(const struct wf_sim *sim)
{
	return sim->controller.vpp;
}
