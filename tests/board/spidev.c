/* spidev over the SPI0 controller: the rules of drivers/spi/spidev.c and of the SPI core. */
#include <errno.h>
#include <linux/spi/spidev.h>

#include "tests/board/board.h"

enum {
	NS_PER_SECOND = 1000000000,
	SELECT_NS = 1000,
	DMA_ALIGNMENT = 128, /* on arm64; each transfer takes a multiple of it from the buffer */
};

static void select_target(struct board *board, bool selected)
{
	if (board->settings[KERNEL_CS] && !(board->spi_mode & SPI_NO_CS))
		board->lines[CE0].high = selected == !!(board->spi_mode & SPI_CS_HIGH);
	board_step(board, SELECT_NS, PINS_CHANGED);
}

/*
 * When a real controller lets MOSI go in three-wire mode is not documented. This one does so before
 * a transfer's last falling edge, so it cannot show contention at that moment.
 */
static uint8_t shift(struct board *board, const uint8_t *out, bool last, uint64_t half_period_ns)
{
	const bool three_wire = board->spi_mode & SPI_3WIRE;
	struct line *data = &board->lines[MOSI], *clock = &board->lines[SCLK];
	unsigned in = 0;

	for (unsigned bit = 0x80; bit; bit >>= 1) {
		data->driven = out || !three_wire;
		data->high = out && (*out & bit);
		board_step(board, 0, PINS_CHANGED);
		if (board_step(board, half_period_ns, BEFORE_RISE) & DATA_IN)
			in |= bit;
		clock->high = true;
		board_step(board, 0, PINS_CHANGED);
		data->driven &= !(three_wire && last && bit == 1);
		clock->high = false;
		board_step(board, half_period_ns, PINS_CHANGED);
	}
	/* A flash chip is on MISO, and a panel is not. */
	return three_wire != !!board->rig.settings[FLASH] ? (uint8_t)in : 0;
}

static void run_transfer(struct board *board, const struct spi_ioc_transfer *transfer)
{
	const uint8_t *out = (const uint8_t *)(uintptr_t)transfer->tx_buf;
	uint8_t *in = (uint8_t *)(uintptr_t)transfer->rx_buf;
	const uint32_t hz = transfer->speed_hz ? transfer->speed_hz : board->spi_hz;

	for (size_t i = 0; i < transfer->len; i++) {
		const uint8_t byte = shift(board, out ? out + i : NULL, i + 1 == transfer->len,
					   NS_PER_SECOND / 2 / hz);

		if (in)
			in[i] = byte;
	}
}

/* The bytes in the message, or why it is refused. */
static int check_message(const struct board *board, const struct spi_ioc_transfer *transfers,
			 size_t count)
{
	uint64_t total = 0, out = 0, in = 0;

	for (const struct spi_ioc_transfer *transfer = transfers; count-- > 0; transfer++) {
		const uint64_t room = ((uint64_t)transfer->len + DMA_ALIGNMENT - 1) /
				      DMA_ALIGNMENT * DMA_ALIGNMENT;

		total += transfer->len;
		out += transfer->tx_buf ? room : 0;
		in += transfer->rx_buf ? room : 0;
		if (out > board->settings[BUFFER_SIZE] || in > board->settings[BUFFER_SIZE])
			return -EMSGSIZE;
		if ((board->spi_mode & SPI_3WIRE) && transfer->tx_buf && transfer->rx_buf)
			return -EINVAL;
		if (transfer->bits_per_word != 0 && transfer->bits_per_word != 8)
			return -EINVAL;
	}
	return board_suffers(board, SPI_FAILS) ? -ESHUTDOWN : (int)total;
}

/* cs_change raises CS# after a transfer; but after the last it leaves CS# low. */
static int run_message(struct board *board, const struct spi_ioc_transfer *transfers, size_t count)
{
	const int total = check_message(board, transfers, count);

	if (board->spi_mode & (SPI_CPOL | SPI_CPHA))
		rig_violation(&board->rig, "not-mode-0", board->host.now_ns);
	for (size_t i = 0; total >= 0 && i < count; i++) {
		select_target(board, true);
		run_transfer(board, &transfers[i]);
		if (!!transfers[i].cs_change != (i + 1 == count))
			select_target(board, false);
	}
	board->lines[MOSI].high = false;
	board_step(board, SELECT_NS, PINS_CHANGED);
	return total;
}

static int set_mode(struct board *board, uint32_t mode)
{
	const uint32_t offered = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH |
				 (board->settings[THREE_WIRE] ? SPI_3WIRE | SPI_NO_CS : 0);

	if (mode & ~offered)
		return -EINVAL;
	board->spi_mode = mode;
	select_target(board, false);
	return 0;
}

int spi_ioctl(struct board *board, unsigned long request, void *argument)
{
	switch (request) {
	case SPI_IOC_RD_MODE32:
		*(uint32_t *)argument = board->spi_mode;
		return 0;
	case SPI_IOC_WR_MODE32:
		return set_mode(board, *(uint32_t *)argument);
	case SPI_IOC_WR_MODE:
		return set_mode(board, *(uint8_t *)argument);
	case SPI_IOC_WR_BITS_PER_WORD:
		return *(uint8_t *)argument == 8 ? 0 : -EINVAL;
	case SPI_IOC_WR_MAX_SPEED_HZ:
		if (*(uint32_t *)argument == 0)
			return -EINVAL;
		board->spi_hz = *(uint32_t *)argument;
		return 0;
	default:
		if (_IOC_TYPE(request) != SPI_IOC_MAGIC || _IOC_NR(request) != 0)
			return -ENOTTY;
		return run_message(board, argument,
				   _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
	}
}
