# Stand-ins for libusb, chosen by LD_LIBRARY_PATH. Every test runs with the one in usb/empty, which
# has no devices. It is never sanitized, so that other people's programs can load it too.

USB := $(BUILD)/tests/usb
USB_SONAME := libusb-1.0.so.0

$(USB)/empty/$(USB_SONAME): tests/usb/empty.c
	@mkdir -p $(@D)
	$(Q)$(CC) $(WF_CPPFLAGS) $(WARNINGS) $(CFLAGS) -fPIC -shared -Wl,-soname,$(USB_SONAME) $< -o $@

test-programs: $(USB)/empty/$(USB_SONAME)
