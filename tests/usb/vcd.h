/* A dump of the panel's pins, as a logic analyser would take it. */
#ifndef WF_TESTS_USB_VCD_H
#define WF_TESTS_USB_VCD_H

#include "tests/usb/rig.h"

struct vcd {
	FILE *file; /* NULL if the rig asks for no dump */
	const struct rig *rig;
	uint16_t levels;
	uint64_t start_ns, stamp_ns;
};

/* In `levels` a switch's pin is high when the switch is on. */
void vcd_open(struct vcd *vcd, const struct rig *rig, uint16_t levels, uint64_t now_ns);
void vcd_record(struct vcd *vcd, uint16_t levels, uint64_t now_ns);
void vcd_close(struct vcd *vcd);

#endif
