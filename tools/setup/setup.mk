# Manual pages, installation, packages and the demonstration.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/wf
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
INSTALL ?= install

MANUALS := $(BUILD)/wf.1 $(BUILD)/wfprog.1
COMPLETIONS := $(BUILD)/completions/wf $(BUILD)/completions/wfprog
MANUAL_OBJECTS := $(BUILD)/obj/tools/setup/manual.o $(filter-out %/main.o,$(CLI_OBJECTS))
TOP_LEVEL := Makefile README.md libwf formats programmer tools waveforms docs tests .ci \
	.clang-format .clang-tidy

.PHONY: manuals install uninstall deb dist demo

manuals: $(MANUALS) $(COMPLETIONS)

$(BUILD)/gen/wf-manual: $(WF_OBJECTS) $(MANUAL_OBJECTS) $(LIBWF)
$(BUILD)/gen/wfprog-manual: $(WFPROG_OBJECTS) $(MANUAL_OBJECTS) $(LIBPROGRAMMER) $(LIBWF)
$(BUILD)/gen/wf-manual $(BUILD)/gen/wfprog-manual:
	$(Q)$(LINK) $^ -o $@ $(call libraries,$(PACKAGES)) $(LDLIBS)

$(MANUALS): $(BUILD)/%.1: $(BUILD)/gen/%-manual
	$(Q)$< >$@

$(COMPLETIONS): $(BUILD)/completions/%: $(BUILD)/gen/%-manual
	@mkdir -p $(@D)
	$(Q)$< bash >$@

$(BUILD)/libwf.pc: formats/api/libwf.pc.in FORCE
	@mkdir -p $(@D) && rm -f $@
	$(Q)sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(VERSION)|; s|@PACKAGES@|$(PUBLIC_PACKAGES)|' $< >$@

# $(call each_file,ACTION) calls ACTION(mode, files, folder) for all that is installed.
define each_file
	$(call $(1),755,$(TOOLS),$(BINDIR))
	$(call $(1),644,$(SHARED) $(LIBWF),$(LIBDIR))
	$(call $(1),644,$(BUILD)/libwf.pc,$(LIBDIR)/pkgconfig)
	$(call $(1),644,libwf/wf.h,$(INCLUDEDIR))
	$(call $(1),644,$(wildcard formats/*/*.xsd),$(DATADIR)/wf/schemas)
	$(call $(1),644,$(wildcard waveforms/*.xml),$(DATADIR)/wf/waveforms)
	$(call $(1),644,$(MANUALS),$(MANDIR)/man1)
	$(call $(1),644,$(COMPLETIONS),$(DATADIR)/bash-completion/completions)
	$(call $(1),644,$(wildcard programmer/bus/*.rules),$(UDEVDIR))
	$(call $(1),644,README.md,$(DOCDIR))
	$(call $(1),644,$(wildcard docs/*.md),$(DOCDIR)/docs)
	$(call $(1),644,$(wildcard docs/guides/*),$(DOCDIR)/docs/guides)
	$(call $(1),644,$(wildcard docs/reference/*),$(DOCDIR)/docs/reference)
	$(call $(1),644,$(wildcard docs/pictures/*),$(DOCDIR)/docs/pictures)
endef
put = $(INSTALL) -d '$(DESTDIR)$(3)' && $(INSTALL) -m $(1) $(2) '$(DESTDIR)$(3)'
take = rm -f $(foreach file,$(notdir $(2)),'$(DESTDIR)$(3)/$(file)')
LINKS = libwf.so.$(SOVERSION) libwf.so
# Only root can refresh the loader's cache, and a staged install must not.
LDCONFIG ?= $(if $(DESTDIR),true,[ "$$(id -u)" != 0 ] || ldconfig)

install: all $(BUILD)/libwf.pc
	$(call each_file,put)
	for link in $(LINKS); do ln -sf $(notdir $(SHARED)) '$(DESTDIR)$(LIBDIR)'/$$link; done
	-$(LDCONFIG)

uninstall:
	$(call each_file,take)
	$(call take,,$(LINKS),$(LIBDIR))
	@for folder in '$(DATADIR)/wf/schemas' '$(DATADIR)/wf/waveforms' '$(DATADIR)/wf' \
		'$(DOCDIR)/docs/guides' '$(DOCDIR)/docs/reference' '$(DOCDIR)/docs/pictures' \
		'$(DOCDIR)/docs' '$(DOCDIR)'; do rmdir '$(DESTDIR)'"$$folder" 2>/dev/null || true; done
	-$(LDCONFIG)

deb:
	@tools/setup/packages.sh build package
	@rm -rf $(BUILD)/deb
	+@$(AGAIN) -s install DESTDIR='$(abspath $(BUILD))/deb/root' PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@tools/setup/deb.sh $(BUILD) $(VERSION)

dist:
	@mkdir -p $(BUILD)
	$(Q)tar --sort=name --owner=0 --group=0 --numeric-owner --transform 's|^|wf-$(VERSION)/|S' \
		-czf $(BUILD)/wf-$(VERSION).tar.gz $(TOP_LEVEL)
	@echo $(BUILD)/wf-$(VERSION).tar.gz

demo:
	@tools/setup/packages.sh build run
	@echo 'Building...'
	+@$(AGAIN) -s all
	@tools/setup/demo.sh $(BUILD)
