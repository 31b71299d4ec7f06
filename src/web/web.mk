# The playground and the npm package. Included by the Makefile. Their tools and all that they make go to $(WEB).
#
# make web              builds $(WEB)/index.html
# make web COURSE=DIR   also builds $(WEB)/course.html, which opens on that packed course
# make npm              packs $(BUILD)/koch-VERSION.tgz

WEB         := $(BUILD)/web
WEB_SOURCES := $(wildcard src/web/engine/*.c)
# The browser supplies what these files get from zlib, libpng, minizip and GEOS.
LIBRARY_USERS := src/base/unzip.c src/raster/compressor.c src/import/data/greys.c src/formats/chunk_writer.c \
    src/solid/polygon_union.c
WASM_SOURCES := $(filter-out src/cli/% $(LIBRARY_USERS),$(SOURCES)) $(WEB_SOURCES)
WASM_OBJECTS := $(WASM_SOURCES:%.c=$(WEB)/%.o) $(GENERATED:$(BUILD)/%.c=$(WEB)/%.o)

EMCC       := NODE_PATH=/usr/share/nodejs emcc
WASM_FLAGS := -O2 -sSUPPORT_LONGJMP=wasm
WASM_COMPILE = $(EMCC) $(filter-out -pthread,$(LANGUAGE)) $(WARNINGS) $(WASM_FLAGS) \
    -Isrc -I$(BUILD)/gen -isystem $(WEB)/include -MMD -MP -c -o $@ $<
# The npm package's module calls these functions of libkoch.
WASM_EXPORTS := _malloc,_free$(shell sed -n 's/^  \(koch_[a-z_]*\).*/,_\1/p' src/web/npm/library.ts | tr -d '\n')

NPM_TOOLS := $(abspath $(WEB))/node_modules
# $(call node_program,SOURCE,RESULT) makes TypeScript into a program for Node.
node_program = $(NPM_TOOLS)/.bin/esbuild $(1) --bundle --platform=node --format=esm \
    --packages=external --tsconfig-raw={} --log-level=warning --out-extension:.js=.mjs --outdir=$(2)

.PHONY: web npm test-web lint-web bench-web screenshot

web:
	@$(NEED) install build web
	@$(MAKE) $(ON_ALL_CORES) $(WEB)/index.html
	$(if $(COURSE),@node $(WEB)/build.mjs $(WEB) '$(COURSE)')

$(WEB)/index.html: $(WEB)/koch.wasm $(WEB)/installed $(wildcard man/* packaging/manual/*) \
    $(wildcard $(addprefix src/web/ui/*.,ts css html) src/web/ui/*/* src/web/tools/*.ts)
	@$(call node_program,src/web/tools/build.ts,$(WEB))
	$(call step,bundle) node $(WEB)/build.mjs $(WEB)

npm:
	@$(NEED) install build web
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/koch-$(VERSION).tgz
	@echo 'Install it with: npm install $(abspath $(BUILD))/koch-$(VERSION).tgz'

$(BUILD)/koch-$(VERSION).tgz: $(WEB)/koch.wasm $(WEB)/installed \
    $(wildcard src/web/npm/* src/web/ui/*.ts src/web/tools/*.ts)
	@rm -rf $(WEB)/package && $(call node_program,src/web/tools/package.ts,$(WEB))
	@node $(WEB)/package.mjs $(WEB) $(VERSION)
	@$(NPM_TOOLS)/.bin/tsc -p src/web --noEmit false --noCheck --declaration --emitDeclarationOnly \
	    --rootDir src/web --outDir $(WEB)/types && cp $(WEB)/types/npm/index.d.ts $(WEB)/package
	$(call step,pack) cd $(WEB)/package && npm pack --silent --pack-destination '$(abspath $(BUILD))' >/dev/null

$(WEB)/installed: src/web/package.json src/web/package-lock.json
	@mkdir -p $(@D) && cp $^ $(@D)
	$(call step,npm) npm ci --silent --ignore-scripts --no-audit --no-fund --prefix $(@D) && touch $@

$(WEB)/koch.wasm: $(WASM_OBJECTS)
	$(call step,link) $(EMCC) $(WASM_FLAGS) --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH \
	    -sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB -sEXPORTED_FUNCTIONS=$(WASM_EXPORTS) \
	    -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 -o $@ $^

$(WASM_OBJECTS): src/web/web.mk | $(BUILD)/gen/parser.h $(WEB)/include/cJSON.h

# Copied, so that none of this system's other headers are seen.
$(WEB)/include/cJSON.h: src/web/web.mk
	@mkdir -p $(@D)/stb && cp $(STB)/stb/stb_truetype.h $(@D)/stb
	@cp "$$(pkg-config --variable=includedir libcjson)/cjson/cJSON.h" $@

$(WEB)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(call step,emcc) $(WASM_COMPILE)

$(WEB)/gen/%.o: $(BUILD)/gen/%.c
	@mkdir -p $(@D)
	$(call step,emcc) $(WASM_COMPILE)

test-web: web
	@$(NEED) install browser test
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/koch $(BUILD)/image-tool
	@rm -rf $(WEB)/tests && $(call node_program,tests/web/*.test.ts,$(WEB)/tests)
	@BUILD='$(abspath $(BUILD))' node --test --test-reporter=spec --test-concurrency=$(JOBS) $(WEB)/tests/*$(ONLY)*.mjs

lint-web:
	@$(NEED) install web
	@$(MAKE) -s $(WEB)/installed
	@echo tsc; $(NPM_TOOLS)/.bin/tsc -p src/web
	@echo biome; $(NPM_TOOLS)/.bin/biome ci --error-on-warnings src/web tests/web tests/npm

bench-web: web
	@$(NEED) install browser
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/koch
	@$(call node_program,tests/web/bench.ts,$(WEB))
	@BUILD='$(abspath $(BUILD))' node $(WEB)/bench.mjs

screenshot: web
	@$(NEED) install browser
	@$(call node_program,tests/web/screenshot.ts,$(WEB))
	@BUILD='$(abspath $(BUILD))' node $(WEB)/screenshot.mjs

-include $(WASM_OBJECTS:.o=.d)
