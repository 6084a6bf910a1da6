# Stand-ins for libusb, chosen by LD_LIBRARY_PATH. Every test runs with the one in usb/empty, which
# has no devices. It is never sanitized, so that other people's programs can load it too.
# usb/virtual has FTDI adapters with simulated panels; see rig.h.

USB := $(BUILD)/tests/usb
USB_SONAME := libusb-1.0.so.0

$(USB)/empty/$(USB_SONAME): tests/usb/empty.c
	@mkdir -p $(@D)
	$(Q)$(CC) $(WF_CPPFLAGS) $(WARNINGS) $(CFLAGS) -fPIC -shared -Wl,-soname,$(USB_SONAME) $< -o $@

$(USB)/virtual/$(USB_SONAME): $(filter-out %/send.o,$(call objects,tests/usb)) $(LIBPROGRAMMER) $(LIBWF)
	@mkdir -p $(@D)
	$(Q)$(LINK) -shared -Wl,-soname,$(USB_SONAME),--exclude-libs,ALL $^ -o $@ \
		$(call libraries,$(LIB_PACKAGES))

$(USB)/send: $(BUILD)/obj/tests/usb/send.o $(LIBWF)
	@mkdir -p $(@D)
	$(Q)$(LINK) $^ -o $@ $(call libraries,libftdi1)

test-programs: $(USB)/empty/$(USB_SONAME) $(USB)/virtual/$(USB_SONAME) $(USB)/send
