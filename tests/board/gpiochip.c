/* Version 2 of the GPIO character device, for requests of one line each. */
#include <errno.h>
#include <linux/gpio.h>
#include <string.h>

#include "tests/board/board.h"

enum {
	CALL_NS = 300, /* less than any Raspberry Pi takes */
	EXPANDER_LINES = 8,
};

static void drive(struct board *board, uint32_t line, bool driven, bool high)
{
	if (line == SCLK && driven && high && !board->lines[line].high)
		board_step(board, 0, BEFORE_RISE);
	board->lines[line].driven = driven;
	board->lines[line].high = high;
	board_step(board, CALL_NS, PINS_CHANGED);
}

/* With no direction the line stays as it is. An output with no value is low. */
static int configure(struct board *board, uint32_t line, const struct gpio_v2_line_config *config)
{
	const bool input = config->flags & GPIO_V2_LINE_FLAG_INPUT;
	const bool output = config->flags & GPIO_V2_LINE_FLAG_OUTPUT;
	bool high = false;

	if ((input && output) || config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX)
		return -EINVAL;
	if (config->flags & ~(uint64_t)(GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT))
		rig_die("only the direction of a line is modelled");
	for (size_t i = config->num_attrs; i-- > 0;)
		if (config->attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES &&
		    (config->attrs[i].mask & 1))
			high = config->attrs[i].attr.values & 1;
	if (input || output)
		drive(board, line, output, high);
	return 0;
}

static int describe_line(const struct board *board, struct gpio_v2_line_info *info)
{
	if (info->offset >= LINE_COUNT)
		return -EINVAL;

	const struct line *line = &board->lines[info->offset];

	snprintf(info->name, sizeof(info->name), "GPIO%u", info->offset);
	memcpy(info->consumer, line->consumer, sizeof(info->consumer));
	info->flags = line->driven ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT;
	if (line->consumer[0])
		info->flags |= GPIO_V2_LINE_FLAG_USED;
	return 0;
}

static int request_line(struct board *board, struct gpio_v2_line_request *request)
{
	const uint32_t offset = request->offsets[0];

	if (request->num_lines > 1)
		rig_die("only requests of one line are modelled");
	if (request->num_lines == 0 || offset >= LINE_COUNT)
		return -EINVAL;
	if (board->lines[offset].consumer[0])
		return -EBUSY;
	if (board->settings[SPI_ON] && (offset == MOSI || offset == SCLK))
		rig_violation(&board->rig, "spi-pin-taken", board->host.now_ns);
	rig_log(&board->rig, "claim %u", offset);

	const int result = configure(board, offset, &request->config);

	if (result < 0)
		return result;
	snprintf(board->lines[offset].consumer, sizeof(board->lines[0].consumer), "%.31s",
		 request->consumer[0] ? request->consumer : "?");
	request->fd = descriptor_for_line(offset);
	return 0;
}

/* Only the header's chip has lines that lead anywhere. */
int gpio_chip_ioctl(struct board *board, const char *label, unsigned long request, void *argument)
{
	const bool is_header = strncmp(label, "pinctrl-", strlen("pinctrl-")) == 0;
	struct gpiochip_info *chip = argument;

	if (request == GPIO_GET_CHIPINFO_IOCTL) {
		*chip = (struct gpiochip_info){ .name = "gpiochip",
						.lines = is_header ? LINE_COUNT : EXPANDER_LINES };
		snprintf(chip->label, sizeof(chip->label), "%s", label);
		return 0;
	}
	if (is_header && request == GPIO_V2_GET_LINEINFO_IOCTL)
		return describe_line(board, argument);
	if (is_header && request == GPIO_V2_GET_LINE_IOCTL)
		return request_line(board, argument);
	return -EINVAL;
}

int gpio_line_ioctl(struct board *board, uint32_t line, unsigned long request, void *argument)
{
	struct gpio_v2_line_values *values = argument;

	if (line == board->settings[LINE_DC] && board_suffers(board, DC_FAILS))
		return -EIO;
	if (request == GPIO_V2_LINE_SET_CONFIG_IOCTL)
		return configure(board, line, argument);
	if (request != GPIO_V2_LINE_GET_VALUES_IOCTL && request != GPIO_V2_LINE_SET_VALUES_IOCTL)
		return -EINVAL;
	if (!(values->mask & 1))
		return -EINVAL;
	if (request == GPIO_V2_LINE_GET_VALUES_IOCTL) {
		board_step(board, CALL_NS, PINS_CHANGED);
		values->bits = board_level(board, line);
		return 0;
	}
	if (!board->lines[line].driven)
		return -EPERM;
	drive(board, line, true, values->bits & 1);
	return 0;
}

void gpio_line_release(struct board *board, uint32_t line)
{
	board->lines[line].consumer[0] = '\0';
	if (board->settings[STRICT])
		drive(board, line, false, false);
}
