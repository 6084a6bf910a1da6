# A libFuzzer target is tests/fuzz/fuzz_NAME.c. Its seeds are the files in tests/fixtures/NAME.
#   make fuzz [ONLY=NAME] [FUZZ_SECONDS=300]    explore, keeping what is found under build/fuzz
#   make fuzz-brief                             a fixed number of runs from a fixed seed

FUZZ_NAMES = $(or $(ONLY),$(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c)))
FUZZ_SECONDS ?= 300
FUZZ_MAKE = $(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g' \
	VARIANT='-fsanitize=fuzzer-no-link $(SANITIZERS)' $(addprefix run-fuzz-,$(FUZZ_NAMES))

.PHONY: fuzz fuzz-brief
.PRECIOUS: $(BUILD)/fuzz_% $(BUILD)/obj/%.o

fuzz:
	+@$(FUZZ_MAKE) FUZZ_FLAGS='-max_total_time=$(FUZZ_SECONDS)' FOUND=found

fuzz-brief:
	@rm -rf $(BUILD)/fuzz/brief
	+@$(FUZZ_MAKE) FUZZ_FLAGS='-seed=1 -runs=5000' FOUND=brief

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(LIBPROGRAMMER) $(LIBWF)
	$(Q)$(LINK) -fsanitize=fuzzer $^ -o $@ \
		$(call libraries,$(LIB_PACKAGES) $(PROGRAMMER_PACKAGES))

run-fuzz-%: $(BUILD)/fuzz_%
	@mkdir -p $(BUILD)/$(FOUND)/$*
	@$< $(FUZZ_FLAGS) -timeout=25 -max_len=20000 -artifact_prefix=$(BUILD)/$*- \
		$(BUILD)/$(FOUND)/$* tests/fixtures/$* >$(BUILD)/$*.log 2>&1 || \
		{ tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"
