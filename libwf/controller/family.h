/* Between the register model's common part and each chip family's. */
#ifndef WF_CONTROLLER_FAMILY_H
#define WF_CONTROLLER_FAMILY_H

#include "libwf/analysis/timing.h"
#include "libwf/base/buffer.h"
#include "libwf/controller/controller.h"
#include "libwf/controller/digest.h"

struct wf_family_model {
	uint8_t old_plane_opcode, temperature_opcode;
	bool image_resumes; /* image data goes on from the counter; else each command starts again
			     */
	const char *old_image_advice;
	/* The commands with which drivers put the chip to sleep. Sent again in sleep, they do no
	 * harm. */
	uint8_t bedtime[4];
	uint8_t spare_columns; /* that some panels leave unbonded before their first */
	/* Sets the reset values that depend on the chip's size. May be NULL. */
	void (*reset)(struct wf_controller *controller);
	/* Acts on a command once its parameters are in; on an image command, before its data. */
	void (*execute)(struct wf_controller *controller, uint8_t opcode);
	/* Takes an image whose size has only now become known. May be NULL. */
	void (*size_image)(struct wf_controller *controller, struct wf_open_command *open);
	/* Reports what the registers, about to be lost, have left undone. May be NULL. */
	void (*conclude)(struct wf_controller *controller);
	struct wf_ram_view (*view)(const struct wf_controller *controller);
	enum wf_table_id (*table)(const struct wf_controller *controller, unsigned x, unsigned y);
	/* The tables, as bits, that the host's way of using the planes never selects. */
	unsigned (*idle_tables)(const struct wf_controller *controller, const struct wf_band *band);
	/* Whether an option hides what the plane holds. May be NULL. */
	bool (*bypasses)(const struct wf_controller *controller, enum wf_plane plane);
	/* Whether a refresh would use the chip's second layout: display mode 2, or colour. */
	bool (*second_layout)(const struct wf_controller *controller);
	/* Whether the host has said which, in a way that holds for a LUT that has yet to play. */
	bool (*layout_chosen)(const struct wf_registers *registers, bool played);
	/* Whether the second plane stands for the old image, and not for red or grey. */
	bool (*sees_old_image)(const struct wf_controller *controller);
	void (*check_length)(struct wf_controller *controller, size_t index,
			     struct wf_lut_write write);
	/* `data` is padded with zeros to the longest that any command has. */
	void (*explain)(const struct wf_chip *chip, uint8_t opcode, const uint8_t *data,
			size_t size, struct wf_buffer *out);
	/* What speaks against the chip, beyond its table of commands, in enum wf_misfit's units. */
	unsigned (*misfit)(const struct wf_chip *chip, const struct wf_digest *digest);
	/* The name of a chip that is not supported, if the traffic bears its marks; or NULL. */
	const char *(*stranger)(const struct wf_digest *digest);
};

bool wf_has_bits(const uint8_t *bytes, size_t from, size_t to);

/* Reports at the line of the present command. */
#define wf_complain(controller, check, severity, ...)                                              \
	wf_traffic_report(&(controller)->log, check, severity, (controller)->line, __VA_ARGS__)

void wf_controller_notify(struct wf_controller *controller, struct wf_event event);
void wf_controller_clear_registers(struct wf_controller *controller);
void wf_controller_begin_busy(struct wf_controller *controller, uint8_t opcode, double ms,
			      bool guessed);
void wf_controller_sense(struct wf_controller *controller, uint8_t opcode, double seconds);
void wf_controller_burn(struct wf_controller *controller, uint8_t opcode, double ms,
			bool needs_vpp);

/* Which of the chip's LUT registers an opcode writes. */
size_t wf_lut_index(const struct wf_chip *chip, uint8_t opcode);
/* Lets the handler see a LUT that has not played, and then forgets that it has not. */
void wf_controller_lose_lut(struct wf_controller *controller);
/* The line of a LUT that has not played, or 0. */
int wf_controller_unplayed_line(const struct wf_controller *controller);
/* Records that the LUT and the settings have served a purpose. */
void wf_controller_use_settings(struct wf_controller *controller);
void wf_controller_check_lut(struct wf_controller *controller);
void wf_controller_load(struct wf_controller *controller);
/* Of the waveform in the registers, with both power ramps. */
struct wf_timing wf_controller_timing(const struct wf_controller *controller);
/* Whether a band moves changed pixels, and leaves the others much as they are. */
bool wf_band_is_differential(const struct wf_band *band);
/* Reports a plane that the refresh about to play needs, and that is stale or hidden. */
void wf_controller_check_planes(struct wf_controller *controller, const struct wf_band *band);
/* Returns how long BUSY lasts, `ramps_ms` included. */
double wf_controller_refresh(struct wf_controller *controller, double ramps_ms);

#endif
