# Embeds the pages' templates, styles, scripts, translations and queries in the library.
# Include it after OBJS is set, and before PGXS.

PAGE_FILES := $(sort $(foreach kind,html css js json sql, \
	$(wildcard $(SOURCES)src/pages/*/*.$(kind) $(SOURCES)src/pages/*/*/*.$(kind))))

OBJS += src/pages/embedded.o

src/pages/embedded.o: $(SOURCES)src/pages/embed.sh $(PAGE_FILES)
	sh $(SOURCES)src/pages/embed.sh $(SOURCES)src/pages $(PAGE_FILES:$(SOURCES)src/pages/%=%) \
		| $(CC) $(CFLAGS) $(CPPFLAGS) -x c -c -o $@ -

# The rule above comes before PGXS's first.
.DEFAULT_GOAL := all
