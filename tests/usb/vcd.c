#include "tests/usb/vcd.h"

#include <inttypes.h>

#include "tests/usb/target.h"

/* The two fixed wires, then those of enum setting. */
static const char *const names[] = { "SCL", "SDA", "CS", "DC", "BUSY", "RES", "POWER", "VPP" };

static uint32_t pin_of(const struct vcd *vcd, size_t wire)
{
	static const uint32_t fixed[] = { SCL, DATA_IN };

	return wire < WF_COUNT(fixed) ? fixed[wire] : vcd->rig->settings[wire - WF_COUNT(fixed)];
}

static void write_levels(struct vcd *vcd, uint16_t levels, uint32_t changed, uint64_t stamp_ns)
{
	for (size_t wire = 0; wire < WF_COUNT(names); wire++) {
		if (!(changed & pin_of(vcd, wire)))
			continue;
		if (stamp_ns != vcd->stamp_ns)
			fprintf(vcd->file, "#%" PRIu64 "\n", stamp_ns);
		vcd->stamp_ns = stamp_ns;
		fprintf(vcd->file, "%d%c\n", !!(levels & pin_of(vcd, wire)), (int)('a' + wire));
	}
	vcd->levels = levels;
}

void vcd_open(struct vcd *vcd, const struct rig *rig, uint16_t levels, uint64_t now_ns)
{
	*vcd = (struct vcd){ .rig = rig, .start_ns = now_ns };
	if (!rig->vcd_path[0])
		return;
	vcd->file = fopen(rig->vcd_path, "w");
	if (!vcd->file)
		rig_die("cannot write the pin dump");
	fputs("$timescale 1 ns $end\n$scope module panel $end\n", vcd->file);
	for (size_t wire = 0; wire < WF_COUNT(names); wire++)
		if (pin_of(vcd, wire))
			fprintf(vcd->file, "$var wire 1 %c %s $end\n", (int)('a' + wire),
				names[wire]);
	fputs("$upscope $end\n$enddefinitions $end\n#0\n", vcd->file);
	write_levels(vcd, levels, UINT16_MAX, 0);
}

void vcd_record(struct vcd *vcd, uint16_t levels, uint64_t now_ns)
{
	if (vcd->file)
		write_levels(vcd, levels, levels ^ vcd->levels, now_ns - vcd->start_ns);
}

void vcd_close(struct vcd *vcd)
{
	if (!vcd->file)
		return;
	/* sigrok drops the last change unless a later time follows it. */
	fprintf(vcd->file, "#%" PRIu64 "\n", vcd->stamp_ns + 1000);
	if (fclose(vcd->file) != 0)
		rig_die("cannot write the pin dump");
}
