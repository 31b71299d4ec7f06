# Tests and the other checks. Included by the Makefile.

TEST_SOURCES := $(wildcard tests/unit/*.c)
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
C_FILES      := $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] tests/tools/*/*.h examples/programs/*.c)
SANITIZERS   := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
REPORTS      := $(BUILD)/unit-reports
FUZZ_SECONDS ?= 600
# Tracing comparisons makes fuzzing several times slower, and the dictionaries do its work.
UNTRACED     := -fno-sanitize-coverage=trace-cmp

# All that the tests run or read.
TESTED       := koch unit-tests image-tool $(LINK_NAME) libkoch.a koch.3
LOCALES      := $(abspath $(BUILD))/locales

.PHONY: test test-print test-films run-tests lint sanitize sanitize-threads fuzz fuzzers bench

test:
	@$(NEED) install build test
	@$(MAKE) $(ON_ALL_CORES) $(addprefix $(BUILD)/,$(TESTED))
	@$(MAKE) --no-print-directory run-tests

run-tests: $(addprefix $(BUILD)/,$(TESTED)) $(LOCALES)/tr_TR
	@rm -rf $(REPORTS) && mkdir $(REPORTS)
	@. tests/sanitizers.sh; keep_sanitizer_reports '$(abspath $(REPORTS))'; \
	    LOCPATH='$(LOCALES)' $(BUILD)/unit-tests; status=$$?; has_no_reports $(REPORTS) && exit $$status
	@JOBS=$(JOBS) BUILD='$(abspath $(BUILD))' bash tests/run.sh $(ONLY)

test-print:
	@$(NEED) install build print
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/koch
	@BUILD='$(abspath $(BUILD))' bash tests/print.sh

test-films:
	@$(NEED) install build films
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/koch $(BUILD)/image-tool
	@BUILD='$(abspath $(BUILD))' bash tests/films.sh

$(TEST_OBJECTS): $(BUILD)/flags | $(BUILD)/gen/parser.h
-include $(TEST_OBJECTS:.o=.d)

$(BUILD)/unit-tests: $(TEST_OBJECTS) $(CORE)
	$(call step,link) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$(pkg-config --libs criterion) $(LIBRARIES)

# tests/tools/criterion/criterion.h says why these do without Criterion itself.
$(BUILD)/library-tests: tests/unit/library_test.c tests/tools/criterion/criterion.h $(BUILD)/libkoch.a
	$(call step,link) $(COMPILE) -Itests/tools -o $@ $< $(BUILD)/libkoch.a $(LIBRARIES)

$(LOCALES)/tr_TR:
	@mkdir -p $(@D)
	$(call step,locale) localedef -i tr_TR -f ISO-8859-9 $@

$(BUILD)/image-tool: tests/tools/image_tool.c $(BUILD)/flags
	$(call step,link) $(COMPILE) -o $@ $< $(LIBRARIES)

sanitize:
	@$(NEED) install build test
	@$(MAKE) $(ON_ALL_CORES) BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)' \
	    $(addprefix $(BUILD)/sanitize/,$(TESTED))
	@SANITIZED=1 $(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)' run-tests
	@$(MAKE) --no-print-directory sanitize-threads

# Any report ends the run.
sanitize-threads: $(LOCALES)/tr_TR
	@$(MAKE) $(ON_ALL_CORES) BUILD=$(BUILD)/threads CFLAGS='-O1 -g -fsanitize=thread' $(BUILD)/threads/library-tests
	@LOCPATH='$(LOCALES)' TSAN_OPTIONS=halt_on_error=1:abort_on_error=1 $(BUILD)/threads/library-tests

lint:
	@$(NEED) install build test lint
	@$(MAKE) $(ON_ALL_CORES) $(OBJECTS)
	@echo folder order; sh tests/folder_order.sh
	@echo call order; sh tests/call_order.sh $(OBJECTS)
	@echo clang-format; clang-format --dry-run --Werror $(C_FILES)
	@for cc in gcc clang; do echo "$$cc -Werror"; printf '%s\n' $(filter %.c,$(C_FILES)) $(GENERATED) | \
	    xargs -P$(JOBS) -n16 $$cc $(LANGUAGE) $(WARNINGS) $(INCLUDES) -Isrc/library -Werror -fsyntax-only || exit 1; done
	@echo clang-tidy; printf '%s\n' $(filter %.c,$(C_FILES)) | \
	    xargs -P$(JOBS) -I{} clang-tidy --quiet --extra-arg=-fno-caret-diagnostics {} -- $(LANGUAGE) $(INCLUDES) -Isrc/library
	@echo mypy; mypy --strict --cache-dir=$(BUILD)/mypy examples/programs

# One program serves every reader; FUZZ_READER chooses. Findings land in $(BUILD)/fuzz.
fuzz:
	@$(NEED) install build fuzz
	@$(MAKE) $(ON_ALL_CORES) BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(UNTRACED) $(SANITIZERS)' $(BUILD)/fuzz/fuzzer $(BUILD)/fuzz/koch
	@sh tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(READERS)

$(BUILD)/fuzzer: $(wildcard tests/fuzz/*.c) $(CORE)
	$(call step,link) $(COMPILE) -fsanitize=fuzzer $(UNTRACED) -o $@ $^ $(LIBRARIES)

bench:
	@$(NEED) install build bench
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/koch
	@mkdir -p $(BUILD)/bench
	@cp tests/bench/work/* $(BUILD)/koch $(BUILD)/bench
	@$(BUILD)/koch snowflake -n 8 -e 'fill none' -s 4000x4000 -o $(BUILD)/bench/scan.png
	@$(BUILD)/koch hilbert-3d -n 6 -f csv --xyz | awk -f tests/bench/work/scene.awk >$(BUILD)/bench/hilbert.pov
	@for program in bench peers; do \
	    $(CC) -std=c11 -D_XOPEN_SOURCE=700 -O2 -o $(BUILD)/bench/$$program tests/bench/$$program.c || exit 1; done
	@test -d $(BUILD)/bench/node_modules/lindenmayer || \
	    npm install --silent --no-save --prefix $(BUILD)/bench lindenmayer@1.5
	@cd $(BUILD)/bench && ./bench $(if $(ONLY),'$(ONLY)')
	$(if $(filter-out playground,$(ONLY)),,@$(MAKE) -s bench-web)
