/* Drives the simulator through its bus, with traces whose reads are the expected replies. */
#ifndef WF_TESTS_UNIT_SIM_STEPS_H
#define WF_TESTS_UNIT_SIM_STEPS_H

#include <stdio.h>

#include "formats/trace/trace.h"
#include "programmer/bus/open.h"
#include "programmer/sim/sim.h"
#include "tests/unit/unit.h"

#define CLOCK_ON "cmd 22 80\ncmd 20\nwait\n"
#define ANALOG_ON "cmd 22 C0\ncmd 20\nwait\n"
#define HOME "cmd 4E 00\ncmd 4F 00 00\n"
#define BURN(opcode) "vpp on\ncmd " opcode "\nwait\nvpp off\n"
#define SHOW_FROM_OTP(stages) "cmd 22 " stages "\ncmd 20\nwait\n"

static struct wf_bus *bus;
static uint8_t image[WF_OTP_MAX];

static inline void begin(const char *spec)
{
	struct wf_error err;

	REQUIRE_OK(wf_bus_open(spec, &bus, &err), err);
	memset(image, wf_bus_named_chip(bus)->family->id == WF_FAMILY_SSD ? 0x00 : 0xFF,
	       sizeof(image));
}

static inline const struct wf_sim_record *record(void)
{
	return wf_sim_record(wf_sim_behind(bus));
}

static inline const uint8_t *otp(void)
{
	return wf_sim_otp(wf_sim_behind(bus));
}

/* `complaints` are the checks that should have fired, in order, each followed by a space. */
static inline void end(const char *complaints)
{
	struct wf_buffer names = { 0 };
	struct wf_error err;

	for (size_t i = 0; i < record()->complaints.count; i++)
		wf_buffer_printf(&names, "%s ", record()->complaints.items[i].check);
	ASSERT_HAS(complaints, wf_buffer_text(&names));
	ASSERT_HAS(wf_buffer_text(&names), complaints);
	wf_buffer_free(&names);
	REQUIRE_OK(bus->ops->close(bus, &err), err);
}

static inline bool busy(void)
{
	struct wf_error err;
	bool high;

	REQUIRE_OK(bus->ops->busy_level(bus, &high, &err), err);
	return high == wf_bus_named_chip(bus)->family->busy_high;
}

static inline enum wf_status take_step(const struct wf_step *step, struct wf_error *err)
{
	uint8_t reply[WF_OTP_MAX];

	switch (step->type) {
	case WF_STEP_RESET:
		return bus->ops->reset(bus, err);
	case WF_STEP_WAIT:
		for (int ms = 0; ms < 60000 && busy(); ms++)
			WF_TRY(bus->ops->delay(bus, 1000, err));
		return busy() ? wf_fail(err, WF_NO_ANSWER, 0, "line %d: busy", step->line) : WF_OK;
	case WF_STEP_DELAY:
		return bus->ops->delay(bus, step->us, err);
	case WF_STEP_COMMAND:
		return bus->ops->write(bus, step->command, step->data, step->size, err);
	case WF_STEP_READ:
		WF_TRY(bus->ops->read(bus, step->command, reply, step->size, err));
		for (size_t i = 0; i < step->size; i++)
			if (reply[i] != step->data[i])
				return wf_fail(err, WF_FOUND, 0, "line %d: byte %zu is %02X",
					       step->line, i, reply[i]);
		return WF_OK;
	case WF_STEP_POWER:
		return bus->ops->set_power(bus, step->on, err);
	default:
		return bus->ops->set_vpp(bus, step->on, err);
	}
}

/* Frees the trace. */
static inline enum wf_status take_steps(struct wf_trace *trace, struct wf_error *err)
{
	enum wf_status status = WF_OK;

	for (size_t i = 0; i < trace->count && status == WF_OK; i++)
		status = take_step(&trace->steps[i], err);
	wf_trace_free(trace);
	return status;
}

static inline enum wf_status attempt(const char *text, struct wf_error *err)
{
	const struct wf_bytes values[WF_PLACEHOLDER_COUNT] = {
		[WF_PLACEHOLDER_IMAGE] = { image, wf_bus_named_chip(bus)->otp.size },
	};
	struct wf_trace sequence = { 0 }, trace = { 0 };

	REQUIRE_OK(wf_trace_parse(text, strlen(text), &sequence, err), *err);
	REQUIRE_OK(wf_trace_fill(&sequence, values, &trace, err), *err);
	wf_trace_free(&sequence);
	return take_steps(&trace, err);
}

static inline void run(const char *text)
{
	struct wf_error err;

	CU_ASSERT(unit_ok(attempt(text, &err), &err));
}

static inline void burn_image(void)
{
	if (wf_bus_named_chip(bus)->family->id == WF_FAMILY_SSD)
		run("reset\n" CLOCK_ON "cmd 24 {image}\n" HOME BURN("30") "reset\n");
	else
		run("reset\ncmd A0 A5\ncmd 10 {image}\n" BURN("A1") "reset\n");
}

static inline const struct wf_sim_refresh *last_refresh(void)
{
	REQUIRE(record()->refresh_count > 0);
	return &record()->refreshes[record()->refresh_count - 1];
}

#endif
