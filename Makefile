# make          builds build/koch and the library libkoch; installs nothing
# make demo     installs what is missing, builds, and draws three figures
# make test     installs what is missing, and runs the tests
# make manual   installs what is missing, and writes the man pages as HTML, with their pictures
# make test-print, lint, sanitize, fuzz, bench, gallery: see tests/tests.mk
# make install, uninstall, dist, deb, check-macos: see packaging/packaging.mk
# make web, npm, test-web, lint-web: see src/web/web.mk
# V=1 shows the commands.

BUILD  ?= build
CFLAGS ?= -O3 -g
# DejaVu Sans, and the folder that holds stb/stb_truetype.h.
FONT   ?= $(firstword $(wildcard /usr/share/fonts/*/DejaVuSans.ttf /usr/share/fonts/*/*/DejaVuSans.ttf \
    $(HOME)/Library/Fonts/DejaVuSans.ttf))
STB    ?= /usr/include

# Results must not depend on the processor, so no multiplication may be fused with an addition.
# Asked for POSIX alone, macOS hides the number of cores and the size of memory.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -pthread \
            -ffp-contract=off -fno-math-errno -fno-trapping-math
# The command and the library share their objects. src/library/program.h unhides what koch.h names.
SHARING  := -fPIC -fvisibility=hidden
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wmissing-prototypes -Wstrict-prototypes
INCLUDES := -Isrc -I$(BUILD)/gen -idirafter $(STB) $(shell pkg-config --cflags libpng zlib libcjson 2>/dev/null) \
            $(addprefix -idirafter ,$(shell geos-config --includes 2>/dev/null))
COMPILE   = $(CC) $(LANGUAGE) $(SHARING) $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS)
LIBRARIES := $(shell pkg-config --libs libpng minizip zlib libcjson 2>/dev/null) -lm -ldl -pthread

VERSION  := $(shell sed -n 's/.*KOCH_VERSION "\(.*\)"/\1/p' src/base/version.h)
SOURCES  := $(filter-out src/web/%,$(sort $(wildcard src/*/*.c src/*/*/*.c)))
LEXERS   := $(filter-out grammar/common.re,$(wildcard grammar/*.re))
EMBEDDED := $(sort $(wildcard stdlib/*.koch examples/exercises/*.* examples/exercises/*/*.* man/*.[1-9]))

GENERATED := $(LEXERS:grammar/%.re=$(BUILD)/gen/%.c) $(addprefix $(BUILD)/gen/,parser.c embedded.c typeface.c)
OBJECTS   := $(SOURCES:%.c=$(BUILD)/%.o) $(GENERATED:.c=.o)
# Everything but the command line, for the library, the tests and the fuzzers to link.
CORE      := $(filter-out $(BUILD)/src/cli/%,$(OBJECTS))

NEED := env STB='$(STB)' $(if $(FONT),FONT='$(FONT)') sh packaging/need.sh
JOBS := $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
# For a make within this one: every core, unless -j has already chosen.
ON_ALL_CORES = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# $(call step,VERB) goes before a command, to show a short line in its place; under -s, nothing.
SILENT := $(findstring s,$(filter-out --%,$(firstword -$(MAKEFLAGS))))
step    = $(if $(filter 1,$(V)),,@$(if $(SILENT),,printf '  %-7s %s\n' $(1) $@;))

.PHONY: all demo clean tools always
.DELETE_ON_ERROR:
.SECONDARY: $(GENERATED)

all: $(BUILD)/koch

$(BUILD)/koch: $(filter-out $(BUILD)/src/library/%,$(OBJECTS))
	$(call step,link) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

tools:
	@CC='$(CC)' $(NEED) check build

$(OBJECTS): $(BUILD)/flags | $(BUILD)/gen/parser.h

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(call step,compile) $(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/gen/%.o: $(BUILD)/gen/%.c
	$(call step,compile) $(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/gen/%.c: grammar/%.re grammar/common.re | tools
	@mkdir -p $(@D)
	$(call step,re2c) re2c -W -Werror --no-generation-date -Igrammar -o $@ $<

# A pattern with two targets makes both in one run.
$(BUILD)/gen/%.c $(BUILD)/gen/%.h: grammar/%.y | tools
	@mkdir -p $(@D)
	$(call step,bison) bison -Wall -Werror -d -o $(BUILD)/gen/$*.c $<

$(BUILD)/gen/embedded.c: src/base/embed.sh $(EMBEDDED) $(BUILD)/embedded-list
	@mkdir -p $(@D)
	$(call step,embed) sh $< $(EMBEDDED) > $@

$(BUILD)/gen/typeface.c: src/page/typeface.sh $(FONT) | tools
	@mkdir -p $(@D)
	$(call step,embed) sh $< '$(FONT)' $(@:.c=.ttf) > $@

# These two change only when what they record does, so that new flags or a removed file rebuild.
record = @mkdir -p $(@D); echo '$(1)' | cmp -s - $@ || echo '$(1)' > $@
$(BUILD)/flags: always | tools
	$(call record,$(COMPILE))
$(BUILD)/embedded-list: always
	$(call record,$(EMBEDDED))

demo:
	@$(NEED) install build
	@$(MAKE) $(ON_ALL_CORES) all
	@mkdir -p $(BUILD)/demo
	@for figure in snowflake dragon plant; do for format in png svg ps; do \
	    $(BUILD)/koch $$figure -o $(BUILD)/demo/$$figure.$$format || exit 1; done; done
	@echo 'The pictures are in $(BUILD)/demo:'; ls $(BUILD)/demo/*

clean:
	rm -rf $(BUILD)

-include src/library/library.mk tests/tests.mk packaging/packaging.mk src/web/web.mk
-include $(OBJECTS:.o=.d)
