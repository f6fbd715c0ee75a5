# The sources' folder with its final slash, or nothing when building in it.
SOURCES := $(patsubst ./%,%,$(dir $(firstword $(MAKEFILE_LIST))))

EXTENSION = papecp
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(SOURCES)papecp.control)
PGFILEDESC = "papecp - delivery routes priced by their farthest stop"

MODULE_big = papecp
OBJS = $(patsubst $(SOURCES)%.c,%.o,$(sort $(shell find $(SOURCES)src -name '*.c')))
PG_CPPFLAGS = -I$(SOURCES)src -DPAPECP_VERSION='"$(EXTVERSION)"'

# PGXS tracks headers by a file's bare name, which many folders here share, and only if the server
# was built to.
override autodepend = no
DEPENDENCIES = $(OBJS:.o=.d)

# Hidden symbols cannot clash with those of another extension in the same backend.  Without fused
# multiply-add, the same data and seed give the same plan on every processor.
PG_CFLAGS = -Wextra -Wno-unused-parameter -fvisibility=hidden -ffp-contract=off

# The scripts of this version are joined from parts; see docs/maintainers/releases.md.
PREVIOUS = 1.1.0
INSTALL_PARTS = $(sort $(wildcard $(SOURCES)sql/extension/*.sql))
NEW_PARTS = $(wildcard $(SOURCES)sql/extension/[7-9]*.sql $(SOURCES)sql/upgrade/*.sql)
UPGRADE_PARTS = $(foreach name,$(sort $(notdir $(NEW_PARTS))),$(filter %/$(name),$(NEW_PARTS)))
INSTALL_SQL = sql/papecp--$(EXTVERSION).sql
UPGRADE_SQL = sql/papecp--$(PREVIOUS)--$(EXTVERSION).sql
DATA_built = $(INSTALL_SQL) $(UPGRADE_SQL)
DATA = $(filter-out $(DATA_built),$(patsubst $(SOURCES)%,%,$(wildcard $(SOURCES)sql/papecp--*--*.sql)))

DOCS = examples/spreadsheet.sql examples/road_times.sql

REGRESS = $(sort $(basename $(notdir $(wildcard $(SOURCES)expected/*.out))))
REGRESS_OPTS = --load-extension=postgis --load-extension=papecp

EXTRA_CLEAN = papecp-$(EXTVERSION).zip $(DEPENDENCIES)

# No query gains from inlining a solver, so build no LLVM bitcode, and need no clang.
override with_llvm = no

include $(SOURCES)src/pages/pages.mk

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# A build in another folder lacks these.  They are named in full, or VPATH would find the sources'.
ifneq ($(SOURCES),)
FOLDERS = $(addprefix $(CURDIR)/,sql $(sort $(dir $(OBJS))))
$(FOLDERS):
	$(MKDIR_P) $@
endif

$(OBJS): $(SOURCES)papecp.control | $(FOLDERS)
COMPILE.c += -MMD -MP
-include $(DEPENDENCIES)

# A folder is newer than the script once a part has been removed from it.
$(INSTALL_SQL): $(INSTALL_PARTS) $(SOURCES)sql/extension | $(FOLDERS)
	cat $(INSTALL_PARTS) > $@

$(UPGRADE_SQL): $(UPGRADE_PARTS) $(SOURCES)sql/extension $(SOURCES)sql/upgrade | $(FOLDERS)
	cat $(UPGRADE_PARTS) > $@

.PHONY: dist
dist:
	git -C $(SOURCES). archive --format=zip --prefix=papecp-$(EXTVERSION)/ \
		--output='$(CURDIR)/papecp-$(EXTVERSION).zip' HEAD
