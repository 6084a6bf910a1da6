/* The Solomon Systech family: SSD1680, SSD1681, SSD1680A and SSD1683. */
#ifndef WF_PROGRAMMER_FLOW_SSD_H
#define WF_PROGRAMMER_FLOW_SSD_H

#include "programmer/flow/family.h"

enum ssd_command {
	SSD_GATE_COUNT = 0x01,
	SSD_GATE_VOLTAGE = 0x03,
	SSD_SOURCE_VOLTAGES = 0x04,
	SSD_BURN_INITIAL_CODE = 0x08,
	SSD_READ_INITIAL_CODE = 0x0A,
	SSD_ENTRY_MODE = 0x11,
	SSD_SOFT_RESET = 0x12,
	SSD_DETECT_HIGH_VOLTAGE = 0x14,
	SSD_DETECT_SUPPLY = 0x15,
	SSD_BURN_PASSWORD = 0x16,
	SSD_BURN_AUTOMATIC = 0x17, /* its parameter is another burn command */
	SSD_SENSOR = 0x18,
	SSD_WRITE_TEMPERATURE = 0x1A,
	SSD_READ_TEMPERATURE = 0x1B,
	SSD_READ_REVISION = 0x1F,
	SSD_ACTIVATE = 0x20,
	SSD_RAM_OPTIONS = 0x21,
	SSD_UPDATE_STEPS = 0x22,
	SSD_WRITE_NEW_RAM = 0x24,
	SSD_WRITE_OLD_RAM = 0x26,
	SSD_READ_RAM = 0x27,
	SSD_SENSE_VCOM = 0x28,
	SSD_SENSE_DURATION = 0x29,
	SSD_BURN_VCOM = 0x2A,
	SSD_WRITE_VCOM = 0x2C,
	SSD_READ_OPTIONS = 0x2D,
	SSD_READ_USER_ID = 0x2E,
	SSD_READ_STATUS = 0x2F,
	SSD_BURN_IMAGE = 0x30,
	SSD_LOAD_IMAGE = 0x31,
	SSD_WRITE_LUT = 0x32,
	SSD_READ_LUT = 0x33,
	SSD_BURN_OPTIONS = 0x36,
	SSD_WRITE_OPTIONS = 0x37,
	SSD_WRITE_USER_ID = 0x38,
	SSD_PROGRAM_MODE = 0x39,
	SSD_BORDER = 0x3C,
	SSD_END_OPTION = 0x3F,
	SSD_READ_RAM_PLANE = 0x41,
	SSD_X_WINDOW = 0x44,
	SSD_Y_WINDOW = 0x45,
	SSD_FILL_NEW_RAM = 0x47,
	SSD_X_COUNTER = 0x4E,
	SSD_Y_COUNTER = 0x4F,
};

/* The bits of SSD_UPDATE_STEPS, which run from the top down. */
enum {
	SSD_CLOCK_ON = 0x80,
	SSD_ANALOG_ON = 0x40,
	SSD_SAMPLE_TEMPERATURE = 0x20,
	SSD_LOAD_FROM_OTP = 0x10,
	SSD_MODE_2 = 0x08,
	SSD_DISPLAY = 0x04,
	SSD_ANALOG_OFF = 0x02,
	SSD_CLOCK_OFF = 0x01,
};

enum {
	SSD_OPTIONS_SIZE = 10
};

/* A hardware reset, then a software one. */
enum wf_status wf_ssd_restart(struct wf_session *session, struct wf_error *err);
/* Runs update steps that display nothing. */
enum wf_status wf_ssd_run(struct wf_session *session, uint8_t steps, struct wf_error *err);
/* RAM is then filled row by row from the top left. */
enum wf_status wf_ssd_set_window(struct wf_session *session, size_t row_bytes, size_t rows,
				 struct wf_error *err);
enum wf_status wf_ssd_home(struct wf_session *session, struct wf_error *err);
/* The VCOM register, which holds the cell after a reset and the result after sensing. */
enum wf_status wf_ssd_read_vcom(struct wf_session *session, uint8_t *code, struct wf_error *err);
void wf_ssd_pack_options(const struct wf_state *state, uint8_t options[SSD_OPTIONS_SIZE]);

enum wf_status wf_ssd_identify(struct wf_session *session, const struct wf_chip *expected,
			       struct wf_identity *identity, struct wf_error *err);

/* From the counters' place in the new plane. A dry run leaves `bytes` as they are. */
enum wf_status wf_ssd_read_ram(struct wf_session *session, uint8_t *bytes, size_t size,
			       struct wf_error *err);

enum wf_status wf_ssd_read_state(struct wf_session *session, struct wf_state *state,
				 struct wf_error *err);
enum wf_status wf_ssd_stage(struct wf_session *session, const struct wf_plan *plan,
			    enum wf_area area, struct wf_error *err);
enum wf_status wf_ssd_unstage(struct wf_session *session, struct wf_error *err);

#endif
