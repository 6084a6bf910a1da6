/* Commands and their data, reset and the supplies: what both chip families have in common. */
#include <string.h>

#include "libwf/base/words.h"
#include "libwf/controller/family.h"

/* Drivers keep the rails up through a run of partial updates, but not for this long between two. */
#define RAILS_IDLE_SECONDS 60.0

void wf_controller_notify(struct wf_controller *controller, struct wf_event event)
{
	if (controller->handler)
		controller->handler(controller->context, &event);
}

/* Panel datasheets ask for sleep or power-off after a refresh, since the rails stress the ink. */
static void check_rails(struct wf_controller *controller)
{
	struct wf_busy *busy = &controller->busy;

	if (!controller->registers.analog || busy->rails_reported || wf_controller_busy(controller))
		return;

	const double seconds =
		(double)(controller->now_ns - busy->until_ns) / (1000.0 * WF_NS_PER_MS);

	if (seconds < RAILS_IDLE_SECONDS)
		return;
	busy->rails_reported = true;
	wf_traffic_report(&controller->log, WF_TRAFFIC_RAILS_LEFT_ON, WF_WARNING, busy->line,
			  "the high voltages stay on for %.0f s after this with nothing to do, "
			  "which can harm the panel; switch them off between refreshes",
			  seconds);
}

static void conclude(struct wf_controller *controller)
{
	check_rails(controller);
	if (controller->chip->family->model->conclude)
		controller->chip->family->model->conclude(controller);
}

void wf_controller_clear_registers(struct wf_controller *controller)
{
	const struct wf_family_model *model = controller->chip->family->model;
	struct wf_registers *registers = &controller->registers;
	conclude(controller);
	wf_controller_lose_lut(controller);
	memset(registers, 0, sizeof(*registers));
	for (const struct wf_command *command = controller->chip->family->commands; command->sets;
	     command++)
		if (command == wf_command_find(controller->chip, command->opcode))
			memcpy(registers->values[command->opcode], command->reset,
			       WF_PARAMETERS_MAX);
	controller->ram.window = wf_window_of(controller->ram.columns, controller->ram.rows);
	if (model->reset)
		model->reset(controller);
	wf_controller_notify(controller, (struct wf_event){ .type = WF_EVENT_RESET });
}

bool wf_controller_init(struct wf_controller *controller, const struct wf_chip *chip)
{
	memset(controller, 0, sizeof(*controller));
	controller->chip = chip;
	controller->line_is = "line";
	controller->empty_otp_advice = "";
	controller->powered = true;
	if (!wf_ram_init(&controller->ram, chip))
		return false;
	wf_controller_clear_registers(controller);
	return true;
}

void wf_controller_free(struct wf_controller *controller)
{
	wf_ram_free(&controller->ram);
}

bool wf_controller_busy(const struct wf_controller *controller)
{
	return controller->now_ns < controller->busy.until_ns;
}

void wf_controller_begin_busy(struct wf_controller *controller, uint8_t opcode, double ms,
			      bool guessed)
{
	controller->busy = (struct wf_busy){
		.from_ns = controller->now_ns,
		.until_ns = controller->now_ns + (uint64_t)(ms * WF_NS_PER_MS),
		.opcode = opcode,
		.line = controller->line,
		.guessed = guessed,
	};
}

void wf_controller_sense(struct wf_controller *controller, uint8_t opcode, double seconds)
{
	if (controller->vpp)
		wf_complain(controller, WF_TRAFFIC_VPP, WF_ERROR, "VPP is on while VCOM is sensed");
	wf_controller_use_settings(controller);
	wf_controller_begin_busy(controller, opcode, 1000 * seconds, false);
}

void wf_controller_burn(struct wf_controller *controller, uint8_t opcode, double ms, bool needs_vpp)
{
	if (needs_vpp && !controller->vpp)
		wf_complain(
			controller, WF_TRAFFIC_VPP, WF_WARNING,
			"0x%02X burns nothing unless VPP is on, and it has not been switched on",
			opcode);
	if (!needs_vpp && controller->vpp)
		wf_complain(controller, WF_TRAFFIC_VPP, WF_ERROR,
			    "VPP is on while the chip makes its own programming voltage");
	memset(controller->registers.unused, 0, sizeof(controller->registers.unused));
	wf_controller_begin_busy(controller, opcode, ms, true);
	wf_controller_notify(controller, (struct wf_event){ .type = WF_EVENT_BURN,
							    .opcode = opcode,
							    .needs_vpp = needs_vpp });
}

static void report_unknown(struct wf_controller *controller, uint8_t opcode)
{
	const struct wf_chip *chip = controller->chip;

	for (size_t i = 0; i < wf_chip_count(); i++) {
		const struct wf_command *theirs = wf_command_find(wf_chip_at(i), opcode);

		if (theirs) {
			wf_complain(controller, WF_TRAFFIC_UNKNOWN_COMMAND, WF_WARNING,
				    "the %s has no command 0x%02X; on the %s it is %s", chip->name,
				    opcode, wf_chip_at(i)->name, theirs->name);
			return;
		}
	}
	wf_complain(controller, WF_TRAFFIC_UNKNOWN_COMMAND, WF_WARNING,
		    "the %s has no command 0x%02X", chip->name, opcode);
}

static bool is_awake(struct wf_controller *controller, uint8_t opcode)
{
	const struct wf_family_model *model = controller->chip->family->model;
	const bool harmless = opcode != 0 && memchr(model->bedtime, opcode, sizeof(model->bedtime));

	if (!controller->powered)
		wf_complain(controller, WF_TRAFFIC_NOT_POWERED, WF_ERROR,
			    "0x%02X is sent while the panel's power is off", opcode);
	else if (controller->registers.asleep)
		wf_complain(controller, WF_TRAFFIC_ASLEEP, harmless ? WF_NOTE : WF_ERROR,
			    "0x%02X is sent in deep sleep, which only a hardware reset ends",
			    opcode);
	return controller->powered && !controller->registers.asleep;
}

static bool is_burning(const struct wf_controller *controller)
{
	const struct wf_command *command =
		wf_command_find(controller->chip, controller->busy.opcode);

	return wf_controller_busy(controller) && command && (command->flags & WF_BURNS);
}

static bool is_listening(struct wf_controller *controller, const struct wf_command *command)
{
	struct wf_busy *busy = &controller->busy;

	if (!wf_controller_busy(controller) || (command->flags & WF_WHILE_BUSY))
		return true;
	if (!busy->reported)
		wf_complain(
			controller, WF_TRAFFIC_WHILE_BUSY, WF_WARNING,
			"0x%02X follows 0x%02X with no wait for BUSY, so the chip may ignore it",
			command->opcode, busy->opcode);
	busy->reported = true;
	return !controller->deaf_while_busy;
}

static bool has_rails(struct wf_controller *controller, const struct wf_command *command)
{
	const char *lacking = NULL;

	if ((command->flags & WF_NEEDS_ANALOG) && !controller->registers.analog)
		lacking = "analog supplies";
	if ((command->flags & WF_NEEDS_CLOCK) && !controller->registers.clock)
		lacking = "clock";
	if (lacking)
		wf_complain(controller, WF_TRAFFIC_NOT_POWERED, WF_ERROR,
			    "0x%02X (%s) does nothing with the %s off", command->opcode,
			    command->name, lacking);
	return !lacking;
}

static void execute(struct wf_controller *controller, uint8_t opcode)
{
	controller->chip->family->model->execute(controller, opcode);
	wf_controller_notify(controller,
			     (struct wf_event){ .type = WF_EVENT_EXECUTED, .opcode = opcode });
}

void wf_controller_command(struct wf_controller *controller, uint8_t opcode)
{
	const struct wf_command *command = wf_command_find(controller->chip, opcode);
	struct wf_registers *registers = &controller->registers;

	wf_controller_end_command(controller);
	check_rails(controller);
	if (!is_awake(controller, opcode))
		return;
	if (!command) {
		report_unknown(controller, opcode);
		return;
	}
	if (!is_listening(controller, command) || !has_rails(controller, command))
		return;
	controller->open = (struct wf_open_command){ .command = command, .line = controller->line };
	if (opcode == controller->chip->family->model->old_plane_opcode)
		controller->open.plane = WF_PLANE_OLD;
	memcpy(controller->open.before, registers->values[opcode], WF_PARAMETERS_MAX);
	if ((command->flags & WF_LUT) &&
	    registers->lut_writes[wf_lut_index(controller->chip, opcode)].unplayed)
		wf_controller_lose_lut(controller);
	/* A value that is read back was written to test the chip. */
	if (command->flags & WF_READS)
		memset(registers->unused, 0, sizeof(registers->unused));
	if (command->size == 0)
		execute(controller, opcode);
}

static uint8_t reversed(uint8_t byte)
{
	unsigned result = 0;

	for (unsigned bit = 0; bit < 8; bit++)
		result = result << 1 | ((unsigned)byte >> bit & 1U);
	return (uint8_t)result;
}

static void take_image_byte(struct wf_controller *controller, uint8_t byte)
{
	const bool old = controller->open.plane == WF_PLANE_OLD;
	struct wf_registers *registers = &controller->registers;
	const unsigned column = controller->ram.window.x.at, row = controller->ram.window.y.at;
	uint8_t *cell = wf_ram_next(&controller->ram, controller->open.plane);

	if (!cell) {
		controller->open.outside_ram = true;
		return;
	}
	/* A falling X mirrors each byte too: Zephyr and bb_epaper turn a picture by that alone. */
	*cell = controller->ram.window.x.falling ? reversed(byte) : byte;
	if (old)
		wf_ram_note_old(&controller->ram, byte);
	if (old && registers->program_mode)
		registers->staged++;
	if (controller->open.unsized)
		return;
	registers->first_column_written |= column == 0;
	if (column >= registers->columns_written)
		registers->columns_written = column + 1;
	if (row >= registers->rows_written)
		registers->rows_written = row + 1;
}

static void take_lut_byte(struct wf_controller *controller, uint8_t opcode, size_t at, uint8_t byte)
{
	const struct wf_chip *chip = controller->chip;
	const size_t index = wf_lut_index(chip, opcode);
	const size_t room = wf_lut_is_split(chip) ? WF_REGISTER_STRIDE : chip->layouts[0]->size;
	struct wf_registers *registers = &controller->registers;

	if (at < room)
		registers->lut[index * WF_REGISTER_STRIDE + at] = byte;
	registers->lut_writes[index] = (struct wf_lut_write){ at + 1, controller->open.line, true };
	registers->lut_source = WF_LUT_HOST;
	registers->lut_read_back = false;
}

void wf_controller_data(struct wf_controller *controller, uint8_t byte)
{
	const struct wf_command *command = controller->open.command;

	if (!command)
		return;

	const size_t at = controller->open.size++;

	/* An image may follow parameters of its own. */
	if ((command->flags & WF_IMAGE) && at >= command->size) {
		if (!controller->open.discarded)
			take_image_byte(controller, byte);
	} else if (command->flags & WF_LUT) {
		take_lut_byte(controller, command->opcode, at, byte);
	} else if (at < command->size) {
		controller->registers.values[command->opcode][at] = byte;
		controller->registers.given[command->opcode] = (uint8_t)(at + 1);
		if (at + 1 == command->size)
			execute(controller, command->opcode);
	}
}

static void check_image_size(struct wf_controller *controller, const struct wf_open_command *open)
{
	const size_t window = wf_window_size(&controller->ram.window);
	const size_t size = open->size - open->command->size;
	const uint8_t opcode = open->command->opcode;

	if (open->discarded)
		return;
	if (open->outside_ram)
		wf_complain(controller, WF_TRAFFIC_RAM_RANGE, WF_WARNING,
			    "0x%02X writes outside the %u x %u RAM of the %s", opcode,
			    8 * controller->ram.columns, controller->ram.rows,
			    controller->chip->name);
	else if (size > window)
		wf_complain(controller, WF_TRAFFIC_RAM_RANGE, WF_WARNING,
			    "0x%02X sends %zu bytes to a window of %zu", opcode, size, window);
	else if (open->unsized)
		wf_complain(controller, WF_TRAFFIC_RAM_RANGE, WF_NOTE,
			    "no command gives the resolution, and %zu bytes fit no usual glass; "
			    "rows are taken to be %u pixels long",
			    size, 8 * controller->ram.columns);
	else if (size < window && !controller->chip->family->model->image_resumes &&
		 !controller->registers.program_mode)
		wf_complain(controller, WF_TRAFFIC_MISSING_DATA, WF_WARNING,
			    "0x%02X sends %zu of the image's %zu bytes", opcode, size, window);
}

static void check_size(struct wf_controller *controller, const struct wf_open_command *open)
{
	const struct wf_command *command = open->command;

	if (open->size == 0 && command->min_size > 0)
		wf_complain(controller, WF_TRAFFIC_MISSING_DATA, WF_WARNING,
			    "0x%02X (%s) has no data; is D/C# low for the byte after it?",
			    command->opcode, command->name);
	else if (open->size < command->min_size)
		wf_complain(controller, WF_TRAFFIC_MISSING_DATA, WF_WARNING,
			    "0x%02X (%s) has %zu of its %u data bytes", command->opcode,
			    command->name, open->size, command->size);
	else if (command->flags & WF_IMAGE)
		check_image_size(controller, open);
	else if (open->size > command->size && !(command->flags & WF_LUT))
		wf_complain(controller, WF_TRAFFIC_SURPLUS_DATA, WF_NOTE,
			    "0x%02X (%s) has %zu data byte%s; the datasheet gives it %u",
			    command->opcode, command->name, open->size, wf_plural(open->size),
			    command->size);
}

static void record_write(struct wf_controller *controller, const struct wf_open_command *open)
{
	struct wf_registers *registers = &controller->registers;
	const uint8_t opcode = open->command->opcode;

	if ((open->command->flags & WF_SETTING) && registers->unused[opcode] &&
	    memcmp(open->before, registers->values[opcode], WF_PARAMETERS_MAX) != 0)
		wf_traffic_report(&controller->log, WF_TRAFFIC_SETTING_OVERWRITTEN, WF_WARNING,
				  registers->lines[opcode],
				  "0x%02X (%s) is set here, then overwritten at %s %d "
				  "before any refresh",
				  opcode, open->command->name, controller->line_is, open->line);
	registers->lines[opcode] = open->line;
	registers->unused[opcode] = true;
}

void wf_controller_end_command(struct wf_controller *controller)
{
	struct wf_open_command open = controller->open;
	const int next_line = controller->line;

	if (!open.command)
		return;
	controller->open.command = NULL;
	controller->line = open.line;
	if (open.unsized)
		controller->chip->family->model->size_image(controller, &open);
	check_size(controller, &open);
	if (open.size > 0)
		record_write(controller, &open);
	if (open.size > 0 && open.size < open.command->size)
		execute(controller, open.command->opcode);
	controller->line = next_line;
}

static void cut_short(struct wf_controller *controller, const char *cause)
{
	if (!wf_controller_busy(controller))
		return;
	wf_complain(controller, WF_TRAFFIC_INTERRUPTED,
		    is_burning(controller) ? WF_ERROR : WF_WARNING,
		    "%s while the chip is still busy with 0x%02X", cause, controller->busy.opcode);
	wf_controller_notify(controller, (struct wf_event){ .type = WF_EVENT_CUT });
	controller->busy.until_ns = controller->now_ns;
}

void wf_controller_reset(struct wf_controller *controller)
{
	wf_controller_end_command(controller);
	cut_short(controller, "a reset comes");
	wf_controller_clear_registers(controller);
	wf_ram_age(&controller->ram, WF_OLD_RESET);
}

void wf_controller_set_power(struct wf_controller *controller, bool on)
{
	wf_controller_end_command(controller);
	if (on == controller->powered)
		return;
	if (!on && controller->vpp)
		wf_complain(controller, WF_TRAFFIC_VPP, WF_ERROR, "power goes off while VPP is on");
	cut_short(controller, "power goes off");
	controller->powered = on;
	wf_controller_clear_registers(controller);
	wf_ram_lose(&controller->ram);
}

void wf_controller_set_vpp(struct wf_controller *controller, bool on)
{
	wf_controller_end_command(controller);
	if (on == controller->vpp)
		return;
	if (on && !controller->powered)
		wf_complain(controller, WF_TRAFFIC_VPP, WF_ERROR, "VPP comes on before the power");
	if (!on && is_burning(controller))
		cut_short(controller, "VPP goes off");
	controller->vpp = on;
	controller->vpp_from_ns = controller->now_ns;
}

void wf_controller_finish(struct wf_controller *controller)
{
	wf_controller_end_command(controller);
	if (controller->vpp)
		wf_complain(controller, WF_TRAFFIC_VPP, WF_ERROR, "VPP is left on");
	conclude(controller);
	if (!controller->registers.lut_read_back)
		wf_controller_check_lut(controller);
	controller->registers.lut_read_back = false;
	wf_controller_lose_lut(controller);
}

struct wf_ram_view wf_controller_view(const struct wf_controller *controller)
{
	return controller->chip->family->model->view(controller);
}

enum wf_table_id wf_controller_table(const struct wf_controller *controller, unsigned x, unsigned y)
{
	return controller->chip->family->model->table(controller, x, y);
}
