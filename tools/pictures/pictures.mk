# The manual's pictures. They are kept in docs/pictures, so that the manual reads without a build.

.PHONY: pictures

pictures:
	@tools/setup/packages.sh build run manual
	+@$(AGAIN) -s $(TOOLS)
	@tools/pictures/pictures.sh $(BUILD) docs/pictures
