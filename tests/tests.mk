# Tests and lint. Each folder here that builds something more has a .mk file of its own, which adds
# what the tests need to the `test-programs` target.

UNIT_OBJECTS := $(call objects,tests/unit)
UNIT := $(BUILD)/tests/unit
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
	-fno-omit-frame-pointer

.PHONY: test test-install bench test-programs run-tests test-sanitized test-arm all-objects lint format

$(BUILD)/gen/suites.h: FORCE
	$(call list,SUITE,$(wildcard tests/unit/test_*.c))

$(BUILD)/obj/tests/unit/main.o: $(BUILD)/gen/suites.h

$(UNIT): $(UNIT_OBJECTS) $(LIBPROGRAMMER) $(LIBWF)
	@mkdir -p $(@D)
	$(Q)$(LINK) $^ -o $@ $(call libraries,$(LIB_PACKAGES) $(PROGRAMMER_PACKAGES) cunit) $(LDLIBS)

test-programs: all $(UNIT)

test:
	@tools/setup/packages.sh build run test
	+@$(AGAIN) run-tests

test-install:
	@tools/setup/packages.sh build run package
	@tests/install.sh

bench:
	@tools/setup/packages.sh build run test bench
	+@$(AGAIN) test-programs
	@WF_BUILD='$(abspath $(BUILD))' tests/bench.sh $(ONLY)

# ONLY=NAME runs tests/unit/test_NAME.c and tests/cli/NAME.sh alone.
run-tests: test-programs
	@WF_BUILD='$(abspath $(BUILD))' tests/run.sh $(ONLY)

test-sanitized:
	+@WF_SANITIZED=1 $(AGAIN) BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g' \
		VARIANT='$(SANITIZERS)' run-tests

# Compiles every source for 32-bit ARM, where long and size_t are narrow and char is unsigned. The
# libraries' headers are this computer's. Linking would need their ARM builds, so nothing is linked.
test-arm:
	@tools/setup/packages.sh build test arm
	+@$(AGAIN) BUILD=$(BUILD)/arm CC=arm-linux-gnueabihf-gcc CFLAGS=-O0 all-objects

all-objects: $(LIB_OBJECTS) $(PROGRAMMER_OBJECTS) $(CLI_OBJECTS) $(WF_OBJECTS) $(WFPROG_OBJECTS) \
	$(UNIT_OBJECTS)

SOURCE_FOLDERS := $(wildcard libwf formats programmer tools tests)
# FILES=... narrows `make lint` and `make format`.
FILES ?= $(filter-out tests/fixtures/%,$(shell find $(SOURCE_FOLDERS) -name '*.[ch]' -o -name '*.sh')) \
	$(wildcard .ci/run)
C_FILES = $(filter %.c %.h,$(FILES))
SCRIPTS = $(filter %.sh .ci/run,$(FILES))
GENERATED := $(addprefix $(BUILD)/gen/,suites.h wf_commands.h wfprog_commands.h)

$(BUILD)/tidy/%.ok: %.c .clang-tidy | $(GENERATED)
	@mkdir -p $(@D)
	$(Q)clang-tidy --quiet $< -- $(WF_CPPFLAGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=30000
	@touch $@

format:
	$(Q)clang-format -i $(C_FILES)

lint:
	$(Q)$(if $(C_FILES),clang-format --dry-run --Werror $(C_FILES))
	$(Q)$(if $(SCRIPTS),shellcheck -x $(SCRIPTS))
	@$(MAKE) --no-print-directory -s -k $(GENERATED) \
		$(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(FILES)))
