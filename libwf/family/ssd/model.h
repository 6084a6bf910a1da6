/* The parts of the SSD chips' register model, for one another and for the simulator. */
#ifndef WF_FAMILY_SSD_MODEL_H
#define WF_FAMILY_SSD_MODEL_H

#include "libwf/family/ssd/ssd.h"

/* The byte of the display option (0x37) that holds SSD_PING_PONG. */
size_t wf_ssd_ping_pong_at(const struct wf_chip *chip);
/* The SSD1608 has one write command, and its planes change places at every update. */
bool wf_ssd_writes_one_plane(const struct wf_chip *chip);

unsigned wf_ssd_misfit(const struct wf_chip *chip, const struct wf_digest *digest);
const char *wf_ssd_stranger(const struct wf_digest *digest);

#endif
