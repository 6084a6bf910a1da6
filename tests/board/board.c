/* The board's lines, and the wires from them to the target. */
#include "tests/board/board.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/bus/options.h"
#include "tests/usb/clock.h"

enum {
	LAST_PULLED_UP = 8,
	RIG_VPP = 1 << 7,
	RIG_POWER = 1 << 8,
};

static const char *const setting_names[BOARD_SETTING_COUNT] = {
	"cs",	"dc",	     "busy",	   "reset",    "power",	  "vpp",
	"spi",	"kernel-cs", "three-wire", "bufsiz",   "one-way", "strict",
	"used", "left-on",   "spi-fails",  "dc-fails", "sigterm"
};

static struct board only_board = {
	.settings = { [LINE_CS] = CE0,
		      [LINE_DC] = 25,
		      [LINE_BUSY] = 24,
		      [LINE_RESET] = 17,
		      [LINE_POWER] = UNWIRED,
		      [LINE_VPP] = UNWIRED,
		      [SPI_ON] = 1,
		      [KERNEL_CS] = 1,
		      [THREE_WIRE] = 1,
		      [BUFFER_SIZE] = 4096,
		      [USED_LINE] = UNWIRED },
	.host.mpsse = true,
	.spi_hz = 125000000,
};

static enum wf_status take(void *target, const char *key, const char *value, struct wf_error *err)
{
	struct board *board = target;
	size_t setting;
	uint64_t number;

	WF_TRY(wf_choose(key, setting_names, BOARD_SETTING_COUNT, "setting", 0, &setting, err));
	WF_TRY(wf_option_unsigned(key, value, 0, UINT32_MAX, &number, err));
	board->settings[setting] = (uint32_t)number;
	return WF_OK;
}

/* The target's pin that a line leads to, or 0. */
static uint32_t pin_of(const struct board *board, uint32_t line)
{
	for (size_t wire = LINE_CS; wire <= LINE_VPP; wire++)
		if (board->settings[wire] == line)
			return board->rig.settings[PIN_CS + wire];
	return line == SCLK ? SCL : line == MOSI ? DATA_OUT : 0;
}

static bool own_level(const struct board *board, uint32_t line)
{
	return board->lines[line].driven ? board->lines[line].high : line <= LAST_PULLED_UP;
}

static void show_line(struct board *board, uint32_t line, uint32_t pin)
{
	if (line >= LINE_COUNT)
		return;
	board->host.levels = with_level(board->host.levels, pin, own_level(board, line));
	board->host.driven = with_level(board->host.driven, pin, board->lines[line].driven);
}

static void show_lines(struct board *board)
{
	const uint32_t *pins = board->rig.settings;

	show_line(board, SCLK, SCL);
	show_line(board, MOSI, DATA_OUT);
	for (size_t wire = LINE_CS; wire <= LINE_VPP; wire++)
		show_line(board, board->settings[wire], pins[PIN_CS + wire]);
	if (board->settings[ONE_WAY] && pins[PIN_POWER] && !(board->host.levels & RIG_POWER))
		board->host.driven = 0;
}

uint16_t board_step(struct board *board, uint64_t ns, enum moment moment)
{
	clock_meet(&board->host.now_ns);
	board->host.now_ns += ns;
	clock_meet(&board->host.now_ns);
	if (moment == PINS_CHANGED)
		show_lines(board);

	const uint16_t levels = board->target->react(board->target, &board->host, moment);

	if (board_suffers(board, TERMINATE)) {
		board->settings[TERMINATE] = 0;
		raise(SIGTERM);
	}
	return with_level(levels, DATA_IN, (levels & DATA_IN) && !board->settings[ONE_WAY]);
}

bool board_level(struct board *board, uint32_t line)
{
	const uint32_t pin = pin_of(board, line);

	if (board->lines[line].driven || !pin)
		return own_level(board, line);
	return board_step(board, 0, PINS_READ) & (pin == DATA_OUT ? DATA_IN : pin);
}

bool board_suffers(const struct board *board, enum board_setting fault)
{
	return board->settings[fault] && board->rig.vpp_has_been_on;
}

static void set_up_lines(struct board *board)
{
	const uint32_t *settings = board->settings;

	board->lines[SCLK].driven = board->lines[MOSI].driven = settings[SPI_ON];
	if (settings[SPI_ON] && settings[KERNEL_CS])
		board->lines[CE0] = (struct line){ true, true, "spi0 CS0" };
	if (settings[USED_LINE] < LINE_COUNT)
		strcpy(board->lines[settings[USED_LINE]].consumer, "another");
	if (settings[LINE_VPP] < LINE_COUNT) {
		board->rig.settings[PIN_VPP] = RIG_VPP;
		board->lines[settings[LINE_VPP]].driven = settings[VPP_LEFT_ON];
	}
	if (settings[LINE_POWER] < LINE_COUNT)
		board->rig.settings[PIN_POWER] = board->rig.settings[ACTIVE_HIGH] = RIG_POWER;
}

static void shut_down(void)
{
	struct board *board = &only_board;

	rig_log(&board->rig, "spi mode %02X at exit", board->spi_mode);
	board->target->close(board->target, &board->host);
	if (board->rig.log)
		fclose(board->rig.log);
}

struct board *the_board(void)
{
	struct board *board = &only_board;
	const char *wiring = getenv("WF_BOARD"), *target = getenv("WF_PANEL");
	struct wf_error err;

	if (board->target)
		return board;
	if (wf_bus_options_read(wiring ? wiring : "", take, board, &err) != WF_OK)
		rig_die(err.message);
	rig_read(target ? target : "", &board->rig);
	set_up_lines(board);
	show_lines(board);
	clock_meet(&board->host.now_ns);
	board->target = board->rig.settings[FLASH] ? flash_open(&board->rig)
						   : panel_open(&board->rig, &board->host);
	atexit(shut_down);
	return board;
}
