# The virtual Linux board, for LD_PRELOAD; see board.h. Its panel and clock are the virtual adapter's.

BOARD := $(BUILD)/tests/board.so
BOARD_OBJECTS := $(call objects,tests/board) \
	$(patsubst %,$(BUILD)/obj/tests/usb/%.o,clock flash panel rig vcd)

$(BOARD): $(BOARD_OBJECTS) $(LIBPROGRAMMER) $(LIBWF)
	@mkdir -p $(@D)
	$(Q)$(LINK) -shared -Wl,--exclude-libs,ALL $^ -o $@ $(call libraries,$(LIB_PACKAGES))

test-programs: $(BOARD)
