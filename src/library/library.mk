# The library libkoch, with its man page. Included by the Makefile.

# This rises only if a program that was linked to an earlier release would stop working.
ABI := 1

ifeq ($(shell uname),Darwin)
LINK_NAME := libkoch.dylib
SONAME    := libkoch.$(ABI).dylib
AS_SHARED  = -dynamiclib -install_name '@rpath/$(SONAME)'
# Apple's linker has already made the hidden symbols local.
LOCALISE  := true
else
LINK_NAME := libkoch.so
SONAME    := libkoch.so.$(ABI)
AS_SHARED  = -shared -Wl,-soname,$(SONAME)
LOCALISE  := objcopy --localize-hidden
endif

LIBKOCH := $(addprefix $(BUILD)/,$(SONAME) $(LINK_NAME) libkoch.a koch.3)

all: $(LIBKOCH)

$(BUILD)/$(SONAME): $(CORE)
	$(call step,link) $(CC) $(CFLAGS) $(LDFLAGS) $(AS_SHARED) -o $@ $^ $(LIBRARIES)

$(BUILD)/$(LINK_NAME): $(BUILD)/$(SONAME)
	@ln -sf $(SONAME) $@

# In an archive even hidden symbols can clash with a program's own, such as png_write. So the
# objects are first joined into one, in which those symbols can be made local.
$(BUILD)/libkoch.a: $(CORE)
	$(call step,archive) $(LD) -r -o $(@:.a=.o) $^ && $(LOCALISE) $(@:.a=.o) && \
	    rm -f $@ && $(AR) rcs $@ $(@:.a=.o)

$(BUILD)/koch.3: src/library/koch.h src/library/man_page.awk
	@mkdir -p $(@D)
	$(call step,manual) awk -f src/library/man_page.awk $< > $@
