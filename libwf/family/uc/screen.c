/* Which pixels a UC command reaches, and which table each of them gets. */
#include "libwf/family/uc/model.h"

enum {
	SCAN_UP = 0x08, /* in UC_PANEL */
	SHIFT_RIGHT = 0x04,
	ONE_IS_WHITE = 0x01, /* DDX */
	ZERO_IS_RED = 0x02,  /* in black/white mode: the old image plays no part */
};

bool wf_uc_has_long_interval(const struct wf_chip *chip)
{
	return chip->command_set == UC_SET_8179;
}

bool wf_uc_has_areas(const struct wf_chip *chip)
{
	return chip->command_set == UC_SET_91874;
}

static unsigned polarity(const struct wf_controller *controller)
{
	const unsigned byte = controller->registers.values[UC_DATA_INTERVAL][0];

	return wf_uc_has_long_interval(controller->chip) ? byte : byte >> 4;
}

/*
 * Without 0x61 the resolution is the OTP's, not the preset of 0x00: Adafruit's UC8151D driver sends
 * the same preset to glass of three sizes. { 0 } while nothing has told it.
 */
static struct wf_extent stated_screen(const struct wf_controller *controller)
{
	const uint8_t *given = controller->registers.values[UC_RESOLUTION];
	const struct wf_panel *panel = controller->panel;
	const struct wf_chip *chip = controller->chip;
	const struct wf_extent sent = { wf_uc_x(chip, given) / 8,
					wf_uc_row(chip, given + chip->addressing.x_size) };

	if (sent.columns > 0 && sent.rows > 0)
		return sent;
	if (panel && panel->width > 0 && panel->height > 0)
		return (struct wf_extent){ (panel->width + 7U) / 8, panel->height };
	return controller->ram.drawn;
}

static struct wf_extent screen(const struct wf_controller *controller)
{
	const struct wf_extent stated = stated_screen(controller);

	return stated.rows > 0
		       ? stated
		       : (struct wf_extent){ controller->ram.columns, controller->ram.rows };
}

static struct wf_window window_between(unsigned first_x, unsigned last_x, unsigned first_y,
				       unsigned last_y)
{
	return (struct wf_window){ .x = { first_x / 8, last_x / 8, first_x / 8, false },
				   .y = { first_y, last_y, first_y, false } };
}

/* The pixels that a command writes or refreshes. */
static struct wf_window window_of(const struct wf_controller *controller, uint8_t opcode)
{
	const struct wf_registers *registers = &controller->registers;
	const struct wf_chip *chip = controller->chip;
	const uint8_t *given = registers->values[UC_WINDOW];
	const size_t x_size = chip->addressing.x_size;

	if (opcode >= UC_WINDOW_OLD && opcode <= UC_WINDOW_REFRESH) { /* IL91874 p33-35 */
		const uint8_t *area = registers->values[opcode];
		const unsigned x = wf_uc_x(chip, area) & ~7U, y = wf_uc_row(chip, area + 2);

		return window_between(x, x + (wf_uc_x(chip, area + 4) & ~7U) - 1, y,
				      y + wf_uc_row(chip, area + 6) - 1);
	}
	if (registers->program_mode)
		return wf_window_of(controller->ram.columns, controller->ram.rows);
	if (registers->partial)
		return window_between(wf_uc_x(chip, given), wf_uc_x(chip, given + x_size),
				      wf_uc_row(chip, given + 2 * x_size),
				      wf_uc_row(chip, given + 2 * x_size + 2));

	const struct wf_extent whole = screen(controller);

	return wf_window_of(whole.columns, whole.rows);
}

void wf_uc_begin_image(struct wf_controller *controller, uint8_t opcode)
{
	const struct wf_registers *registers = &controller->registers;
	const bool whole = opcode == UC_WRITE_OLD || opcode == UC_WRITE_NEW;

	controller->ram.window = window_of(controller, opcode);
	controller->open.unsized = whole && !registers->program_mode && !registers->partial &&
				   stated_screen(controller).rows == 0;
	if (opcode == UC_WINDOW_OLD)
		controller->open.plane = WF_PLANE_OLD;
}

void wf_uc_size_image(struct wf_controller *controller, struct wf_open_command *open)
{
	const struct wf_extent glass = wf_usual_glass(controller->chip, open->size);
	struct wf_ram *ram = &controller->ram;

	if (glass.rows == 0)
		return;
	wf_ram_rewrap(ram, open->plane, glass);
	ram->drawn = glass;
	ram->window = wf_window_of(glass.columns, glass.rows);
	controller->registers.columns_written = glass.columns;
	controller->registers.rows_written = glass.rows;
	open->unsized = false;
}

/* UC8151d p11. */
struct wf_ram_view wf_uc_view(const struct wf_controller *controller)
{
	const uint8_t setting = controller->registers.values[UC_PANEL][0];

	return (struct wf_ram_view){ window_of(controller, controller->registers.refresh_opcode),
				     screen(controller), !(setting & SHIFT_RIGHT),
				     !(setting & SCAN_UP) };
}

/* Later chips can do without the old image, and then drive every pixel as a change. */
bool wf_uc_sees_old_image(const struct wf_controller *controller)
{
	return !wf_controller_colour(controller) &&
	       !((controller->chip->command_set & (UC_SET_8151D | UC_SET_8179 | UC_SET_8253)) &&
		 (polarity(controller) & ZERO_IS_RED));
}

unsigned wf_uc_idle_tables(const struct wf_controller *controller, const struct wf_band *band)
{
	(void)band;
	if (wf_controller_colour(controller) || wf_uc_sees_old_image(controller))
		return 0;
	return 1U << WF_B2B | 1U << WF_W2W;
}

enum wf_table_id wf_uc_table(const struct wf_controller *controller, unsigned x, unsigned y)
{
	const struct wf_registers *registers = &controller->registers;
	const bool white_is = polarity(controller) & ONE_IS_WHITE;
	const bool red_is = !(polarity(controller) & ZERO_IS_RED);
	const bool first = wf_ram_bit(&controller->ram, WF_PLANE_OLD, x, y);
	const bool second = wf_ram_bit(&controller->ram, WF_PLANE_NEW, x, y);

	if (wf_controller_colour(controller) && second == red_is)
		return WF_RED;
	if (wf_controller_colour(controller))
		return first == white_is ? WF_WHITE : WF_BLACK;
	if (!wf_uc_sees_old_image(controller))
		return second == white_is ? WF_B2W : WF_W2B;
	if (first == second && registers->refresh_opcode == UC_WINDOW_REFRESH &&
	    (registers->values[UC_WINDOW_REFRESH][0] & UC_SPARE_UNCHANGED))
		return WF_TABLE_COUNT;
	return (enum wf_table_id)(2 * (first == white_is) + (second == white_is));
}

/*
 * The UC8179 has a bit for this (p27). The others' datasheets are silent, but GxEPD2 writes only
 * the new plane for their partial updates.
 */
void wf_uc_keep_picture(struct wf_controller *controller)
{
	const struct wf_window window = wf_uc_view(controller).driven;
	struct wf_ram *ram = &controller->ram;

	if (!wf_uc_sees_old_image(controller) ||
	    (wf_uc_has_long_interval(controller->chip) &&
	     !(controller->registers.values[UC_DATA_INTERVAL][0] & UC_COPY_NEW_TO_OLD)))
		return;
	wf_ram_copy(ram, &window, ram->planes[WF_PLANE_NEW], ram->planes[WF_PLANE_OLD]);
	ram->old_image = WF_OLD_USED;
}
