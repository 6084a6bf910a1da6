/* The parts of the UC chips' register model, for one another. */
#ifndef WF_FAMILY_UC_MODEL_H
#define WF_FAMILY_UC_MODEL_H

#include "libwf/family/uc/uc.h"

/* The IL91874's windows: x, y, width and height, in two bytes each. */
enum {
	UC_AREA_SIZE = 8
};

/* Bits of UC_DATA_INTERVAL and UC_WINDOW_REFRESH, in the first byte. */
enum {
	UC_COPY_NEW_TO_OLD = 0x08, /* on the UC8179 */
	UC_SPARE_UNCHANGED = 0x80,
};

/* The UC8179's 0x50 has two bytes, and other bits in the first. */
bool wf_uc_has_long_interval(const struct wf_chip *chip);
bool wf_uc_has_areas(const struct wf_chip *chip);

/* screen.c: which pixels a command reaches, and which table each gets. */
void wf_uc_begin_image(struct wf_controller *controller, uint8_t opcode);
void wf_uc_size_image(struct wf_controller *controller, struct wf_open_command *open);
struct wf_ram_view wf_uc_view(const struct wf_controller *controller);
enum wf_table_id wf_uc_table(const struct wf_controller *controller, unsigned x, unsigned y);
bool wf_uc_sees_old_image(const struct wf_controller *controller);
unsigned wf_uc_idle_tables(const struct wf_controller *controller, const struct wf_band *band);
/* What a refresh that has played does to the old plane. */
void wf_uc_keep_picture(struct wf_controller *controller);

/* marks.c */
unsigned wf_uc_misfit(const struct wf_chip *chip, const struct wf_digest *digest);
const char *wf_uc_stranger(const struct wf_digest *digest);

#endif
