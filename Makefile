# Everything is written under $(BUILD). `make help` lists the targets.

VERSION := 0.1.0
SOVERSION := 0
BUILD ?= build

CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
# Empty by default, so that a newer compiler's new warning does not stop a user's build.
WERROR ?=
# Flags of a whole variant build, such as the sanitizers.
VARIANT ?=

# What wf.h reaches, and what the rest of libwf/ and formats/ needs.
PUBLIC_PACKAGES := libxml-2.0
LIB_PACKAGES := $(PUBLIC_PACKAGES) gsl jansson libpng
PROGRAMMER_PACKAGES := libftdi1 libusb-1.0 sqlite3 libpq nettle
PACKAGES := $(LIB_PACKAGES) $(PROGRAMMER_PACKAGES) ncursesw

# Libraries' headers count as system headers, so that the warnings are about this source alone.
includes = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(1) 2>/dev/null))
libraries = $(shell $(PKG_CONFIG) --libs $(1)) -lm
PACKAGE_INCLUDES := $(call includes,$(PACKAGES))

# On a 32-bit system, stat() and readdir() otherwise fail on large files and file systems.
LARGE_FILES := $(if $(findstring 64,$(shell $(CC) -dumpmachine 2>/dev/null)),,-D_FILE_OFFSET_BITS=64)
WF_CPPFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DWF_VERSION='"$(VERSION)"' \
	-I. -I$(BUILD)/gen $(PACKAGE_INCLUDES) $(LARGE_FILES) $(CPPFLAGS)
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
COMPILE = $(CC) $(WF_CPPFLAGS) $(WARNINGS) -pthread -fPIC -fvisibility=hidden $(CFLAGS) $(VARIANT)
LINK = $(CC) -pthread $(CFLAGS) $(VARIANT) -Wl,--as-needed $(LDFLAGS)
Q := $(if $(V),,@)

sources = $(sort $(wildcard $(foreach d,$(1),$(d)/*.c $(d)/*/*.c $(d)/*/*/*.c)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$(1)))

LIB_OBJECTS := $(call objects,libwf formats)
PROGRAMMER_OBJECTS := $(call objects,programmer)
CLI_OBJECTS := $(call objects,tools/cli)
WF_OBJECTS := $(call objects,tools/wf)
WFPROG_OBJECTS := $(call objects,tools/wfprog)

LIBWF := $(BUILD)/libwf.a
LIBPROGRAMMER := $(BUILD)/obj/libprogrammer.a
SHARED := $(BUILD)/libwf.so.$(VERSION)
TOOLS := $(BUILD)/wf $(BUILD)/wfprog

.PHONY: all help libraries clean FORCE
.DELETE_ON_ERROR:

all: $(TOOLS) $(LIBWF) $(SHARED) manuals

help:
	@echo 'make                 build wf, wfprog and libwf under $(BUILD)/'
	@echo 'make demo            install what is missing, then run the main job on the simulator'
	@echo 'make test            install what is missing, then run the tests'
	@echo 'make install         and uninstall; both honour PREFIX and DESTDIR'
	@echo 'make deb, make dist  a Debian package, a source tarball'
	@echo 'make lint, format, test-sanitized, test-install, test-arm, fuzz, bench, pictures'

libraries:
	@$(PKG_CONFIG) --exists $(PACKAGES) 2>/dev/null || tools/setup/packages.sh --list build

$(BUILD)/obj/%.o: %.c | libraries
	@mkdir -p $(@D)
	$(Q)$(COMPILE) -MMD -MP -c $< -o $@

$(LIBWF): $(LIB_OBJECTS)
$(LIBPROGRAMMER): $(PROGRAMMER_OBJECTS)
$(LIBWF) $(LIBPROGRAMMER):
	@mkdir -p $(@D) && rm -f $@
	$(Q)$(AR) rcs $@ $^

# The archive gives only the objects that the public calls reach. That leaves out GSL, and its GPL.
$(SHARED): $(call objects,formats/api) $(LIBWF)
	$(Q)$(LINK) -shared -Wl,-soname,libwf.so.$(SOVERSION) $(if $(VARIANT),,-z defs) $^ -o $@ \
		$(call libraries,$(PUBLIC_PACKAGES)) $(LDLIBS)
	@ln -sf $(@F) $(BUILD)/libwf.so.$(SOVERSION) && ln -sf $(@F) $(BUILD)/libwf.so

$(BUILD)/wf: $(WF_OBJECTS) $(CLI_OBJECTS) $(LIBWF)
	$(Q)$(LINK) $^ -o $@ $(call libraries,$(LIB_PACKAGES) ncursesw) $(LDLIBS)

$(BUILD)/wfprog: $(WFPROG_OBJECTS) $(CLI_OBJECTS) $(LIBPROGRAMMER) $(LIBWF)
	$(Q)$(LINK) $^ -o $@ $(call libraries,$(PACKAGES)) $(LDLIBS)

# $(call list,MACRO,FILES) writes MACRO(name) for each file, and touches the list only on a change.
define list
	@mkdir -p $(@D)
	@for name in $(basename $(notdir $(sort $(2)))); do echo "$(1)($$name)"; done >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi
endef

$(BUILD)/gen/%_commands.h: FORCE
	$(call list,COMMAND,$(wildcard tools/$*/cmd_*.c))

$(BUILD)/obj/tools/wf/tool.o: $(BUILD)/gen/wf_commands.h
$(BUILD)/obj/tools/wfprog/tool.o: $(BUILD)/gen/wfprog_commands.h

clean:
	rm -rf $(BUILD)

# For targets that install packages first: a second make then sees the new libraries.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 1))
AGAIN = $(MAKE) --no-print-directory $(JOBS)

include tests/tests.mk
include $(wildcard tests/*/*.mk tools/*/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
