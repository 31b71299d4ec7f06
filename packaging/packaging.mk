# Installing and shipping. Included by the Makefile.

PREFIX  ?= /usr/local
DESTDIR ?=
# The folder for libraries, under PREFIX.
LIB     ?= lib
# Debian's shells look for completions in folders of their own.
ZSH_COMPLETIONS ?= site-functions

COMPLETIONS := $(addprefix $(BUILD)/koch.,bash fish zsh)
SYNTAXES    := $(addprefix $(BUILD)/koch.,vim tmLanguage.json)
C_FILES     += packaging/completions.c

# Each is SOURCE:PLACE under PREFIX.
INSTALLED := man/koch.1:share/man/man1/koch.1 man/koch.5:share/man/man5/koch.5 \
    $(BUILD)/koch.3:share/man/man3/koch.3 src/library/koch.h:include/koch.h \
    $(foreach file,$(SONAME) libkoch.a,$(BUILD)/$(file):$(LIB)/$(file)) $(BUILD)/koch.pc:$(LIB)/pkgconfig/koch.pc \
    $(foreach page,$(wildcard man/*.7),$(page):share/man/man7/$(notdir $(page))) \
    $(BUILD)/koch.bash:share/bash-completion/completions/koch \
    $(BUILD)/koch.zsh:share/zsh/$(ZSH_COMPLETIONS)/_koch \
    $(BUILD)/koch.fish:share/fish/vendor_completions.d/koch.fish \
    $(BUILD)/koch.vim:share/vim/vimfiles/syntax/koch.vim \
    grammar/koch-filetype.vim:share/vim/vimfiles/ftdetect/koch.vim \
    $(BUILD)/koch.tmLanguage.json:share/koch/koch.tmLanguage.json \
    packaging/font-licence.txt:share/doc/koch/font-licence.txt \
    README.md:share/doc/koch/README.md \
    $(foreach file,$(wildcard examples/*.* examples/*/*.* examples/*/*/*.*),$(file):share/koch/$(file))

ROOT    = $(DESTDIR)$(PREFIX)
SHIPPED := Makefile README.md .ci .biome.json .clang-format .clang-tidy .gitignore \
    docs examples grammar man packaging src stdlib tests

.PHONY: install uninstall dist deb check-macos manual gallery pictures

all run-tests: $(COMPLETIONS) $(SYNTAXES)

# A small program fills in each shell's template from the tables of commands and options.
$(COMPLETIONS): $(BUILD)/koch.%: packaging/koch.%.in $(BUILD)/completions
	$(call step,fill) $(BUILD)/completions < $< > $@

# It also fills in the editors' lists of keywords and functions.
$(SYNTAXES): $(BUILD)/koch.%: grammar/koch.%.in $(BUILD)/completions
	$(call step,fill) $(BUILD)/completions < $< > $@

$(BUILD)/completions: $(BUILD)/packaging/completions.o $(CORE)
	$(call step,link) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/packaging/completions.o: $(BUILD)/flags | $(BUILD)/gen/parser.h
-include $(BUILD)/packaging/completions.d

# In a pkg-config file, a space in a path needs a backslash.
$(BUILD)/koch.pc: packaging/koch.pc.in always
	@sed -e 's|@PREFIX@|$(PREFIX)|; /^prefix=/ s/ /\\ /g' \
	    -e 's|@LIB@|$(LIB)|; s|@VERSION@|$(VERSION)|; s|@LIBRARIES@|$(LIBRARIES)|' $< > $@.new && mv -f $@.new $@

install: $(BUILD)/koch $(LIBKOCH) $(BUILD)/koch.pc $(COMPLETIONS) $(SYNTAXES)
	install -d "$(ROOT)/bin"
	install -m 755 $(BUILD)/koch "$(ROOT)/bin/koch"
	@for pair in $(INSTALLED); do place="$(ROOT)/$${pair#*:}"; \
	    install -d "$${place%/*}" && install -m 644 "$${pair%%:*}" "$$place" || exit 1; done
	ln -sf $(SONAME) "$(ROOT)/$(LIB)/$(LINK_NAME)"
	@[ -n "$(DESTDIR)" ] || [ "$$(id -u)" != 0 ] || ! command -v ldconfig >/dev/null || ldconfig

uninstall:
	rm -f "$(ROOT)/bin/koch" "$(ROOT)/$(LIB)/$(LINK_NAME)"
	@for pair in $(INSTALLED); do rm -f "$(ROOT)/$${pair#*:}"; done
	@for folder in "$(ROOT)/share/koch" "$(ROOT)/share/doc/koch"; do \
	    [ ! -d "$$folder" ] || find "$$folder" -depth -type d -empty -delete; done

dist:
	rm -rf $(BUILD)/koch-$(VERSION)
	mkdir -p $(BUILD)/koch-$(VERSION)
	cp -RL $(SHIPPED) $(BUILD)/koch-$(VERSION)
	tar -C $(BUILD) --owner=0 --group=0 -czf $(BUILD)/koch-$(VERSION).tar.gz koch-$(VERSION)
	rm -rf $(BUILD)/koch-$(VERSION)

deb:
	@$(NEED) install build deb
	rm -rf $(BUILD)/deb
	$(MAKE) $(ON_ALL_CORES) install DESTDIR=$(BUILD)/deb/debian/koch PREFIX=/usr \
	    ZSH_COMPLETIONS=vendor-completions LIB=lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	sh packaging/deb.sh $(BUILD) $(VERSION)

check-macos:
	@$(NEED) install build macos
	@$(MAKE) -s $(GENERATED)
	@sh packaging/check-macos.sh $(BUILD)/macos $(JOBS) \
	    '$(LANGUAGE) $(WARNINGS) -Isrc -I$(BUILD)/gen' $(SOURCES) $(GENERATED)

# The pages that a newcomer needs come first.
FIRST_PAGES := man/koch-tutorial.7 man/koch.5 man/koch.1

manual:
	@$(NEED) install build manual
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/koch $(BUILD)/koch.3
	@bash packaging/manual/manual.sh $(BUILD)/koch $(BUILD)/manual \
	    $(FIRST_PAGES) $(filter-out $(FIRST_PAGES),$(sort $(wildcard man/*))) $(BUILD)/koch.3

gallery: $(BUILD)/koch
	sh packaging/gallery.sh $(BUILD)/koch $(BUILD)/gallery

# The README's pictures. The first is drawn from the script that stands beside it.
pictures: $(BUILD)/koch
	@$(NEED) install films
	awk '/^```/ { on = /koch/; next } on' README.md | \
	    $(BUILD)/koch -s 260 --animate grow --frames 70 --fps 20 -o docs/plant.gif
	for figure in dragon dahlia penrose fern mandelbrot; do \
	    $(BUILD)/koch $$figure -s 320x320 -o docs/$$figure.png || exit 1; done
