#include "programmer/bus/linux/shifter.h"

#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "programmer/bus/linux/devices.h"

enum {
	USUAL_BUFFER_SIZE = 4096 /* spidev's bufsiz */
};

enum wf_status wf_shifter_open(struct wf_shifter *shifter, const char *path, struct wf_error *err)
{
	shifter->largest = USUAL_BUFFER_SIZE;
	WF_TRY(wf_device_open(WF_DEVICE_SPI, path, &shifter->spi, err));
	if (ioctl(shifter->spi, SPI_IOC_RD_MODE32, &shifter->mode_found) < 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s is not an SPI device", path);
	return WF_OK;
}

static bool set_mode(struct wf_shifter *shifter, uint32_t mode)
{
	const bool taken = ioctl(shifter->spi, SPI_IOC_WR_MODE32, &mode) == 0;

	shifter->mode_changed |= taken;
	return taken;
}

/* The mode is set once, since setting it raises CS#. */
enum wf_status wf_shifter_start(struct wf_shifter *shifter, const struct wf_linux_wiring *wiring,
				struct wf_error *err)
{
	/* Some kernels show SPI_CS_HIGH for an ordinary CS# on a GPIO line, and need it kept. */
	uint32_t mode = SPI_MODE_0 | (shifter->mode_found & SPI_CS_HIGH);

	if (shifter->spi < 0)
		return WF_OK;
	if (!set_mode(shifter, mode))
		return wf_fail(err, WF_NO_ANSWER, 0, "%s: cannot set SPI mode 0: %s", wiring->spi,
			       strerror(errno));
	/* Where that is refused, the device's own CS# merely goes on moving beside ours. */
	if (wiring->lines[WF_LINE_CS] != WF_NO_LINE && set_mode(shifter, mode | SPI_NO_CS))
		mode |= SPI_NO_CS;
	if (!wiring->write_only && !set_mode(shifter, mode | SPI_3WIRE))
		return wf_fail(
			err, WF_NO_ANSWER, 0,
			"%s cannot read SDA: its controller has no three-wire mode, as on a "
			"Raspberry Pi 5. Add read=no to -p, or switch SPI off and read on GPIO "
			"lines with spi=none",
			wiring->spi);
	return WF_OK;
}

/*
 * One of `out` and `in` is NULL, as three-wire mode demands. spidev refuses more than its buffer
 * holds before it sends anything, so the limit is found by halving. On the last transfer of a
 * message, cs_change leaves CS# low.
 */
static enum wf_status transfer(struct wf_shifter *shifter, const uint8_t *out, void *in,
			       size_t size, uint32_t hz, bool stay_selected, struct wf_error *err)
{
	for (size_t done = 0; done < size;) {
		const size_t part = size - done < shifter->largest ? size - done : shifter->largest;
		struct spi_ioc_transfer message = {
			.tx_buf = out ? (uintptr_t)out + done : 0,
			.rx_buf = in ? (uintptr_t)in + done : 0,
			.len = (uint32_t)part,
			.speed_hz = hz,
			.bits_per_word = 8,
			.cs_change = stay_selected || done + part < size,
		};

		WF_TRY(wf_lines_status(shifter->lines, err));
		if (ioctl(shifter->spi, SPI_IOC_MESSAGE(1), &message) >= 0)
			done += part;
		else if (errno == EMSGSIZE && shifter->largest > 1)
			shifter->largest /= 2;
		else
			return wf_fail(err, WF_NO_ANSWER, 0,
				       "the SPI device has stopped answering: %s", strerror(errno));
	}
	return WF_OK;
}

/*
 * Returns SDA as it is with SCL high. A read before each edge waits until the last change has
 * reached the pin, which a write need not, and so keeps each phase of the clock well over 180 ns.
 */
static bool raise_clock(struct wf_lines *lines)
{
	wf_line_is_high(lines, WF_LINE_SDA);
	wf_line_set(lines, WF_LINE_SCL, WF_LINE_HIGH);
	return wf_line_is_high(lines, WF_LINE_SDA);
}

/* The panel starts to drive SDA on the falling edge that ends a question, so SDA is let go first.
 */
static void shift_out(struct wf_lines *lines, uint8_t byte, bool let_go)
{
	for (unsigned bit = 0x80; bit; bit >>= 1) {
		wf_line_set(lines, WF_LINE_SDA, wf_line_level(byte & bit));
		raise_clock(lines);
		if (let_go && bit == 1)
			wf_line_set(lines, WF_LINE_SDA, WF_LINE_INPUT);
		wf_line_set(lines, WF_LINE_SCL, WF_LINE_LOW);
	}
}

static uint8_t shift_in(struct wf_lines *lines)
{
	unsigned byte = 0;

	for (int i = 0; i < 8; i++) {
		byte = byte << 1 | raise_clock(lines);
		wf_line_set(lines, WF_LINE_SCL, WF_LINE_LOW);
	}
	return (uint8_t)byte;
}

static enum wf_status deselect(struct wf_shifter *shifter, struct wf_error *err)
{
	wf_line_set(shifter->lines, WF_LINE_CS, WF_LINE_HIGH);
	return wf_lines_status(shifter->lines, err);
}

enum wf_status wf_shifter_send(struct wf_shifter *shifter, const uint8_t *bytes, size_t size,
			       uint32_t hz, bool reply_follows, struct wf_error *err)
{
	wf_line_set(shifter->lines, WF_LINE_CS, WF_LINE_LOW);
	if (shifter->spi >= 0)
		WF_TRY(transfer(shifter, bytes, NULL, size, hz, reply_follows, err));
	else
		for (size_t i = 0; i < size; i++)
			shift_out(shifter->lines, bytes[i], reply_follows && i + 1 == size);
	return reply_follows ? wf_lines_status(shifter->lines, err) : deselect(shifter, err);
}

enum wf_status wf_shifter_receive(struct wf_shifter *shifter, uint8_t *bytes, size_t size,
				  uint32_t hz, struct wf_error *err)
{
	wf_line_set(shifter->lines, WF_LINE_SDA, WF_LINE_INPUT);
	wf_line_set(shifter->lines, WF_LINE_CS, WF_LINE_LOW);
	if (shifter->spi >= 0)
		WF_TRY(transfer(shifter, NULL, bytes, size, hz, false, err));
	else
		for (size_t i = 0; i < size; i++)
			bytes[i] = shift_in(shifter->lines);
	return deselect(shifter, err);
}

/* The mode outlives the descriptor, and three-wire mode would fail the next program's transfers. */
void wf_shifter_close(struct wf_shifter *shifter)
{
	if (shifter->spi < 0)
		return;
	if (shifter->mode_changed)
		set_mode(shifter, shifter->mode_found);
	close(shifter->spi);
	shifter->spi = -1;
}
