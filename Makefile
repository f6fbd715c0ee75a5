# The sources' folder with its final slash, or nothing when building in it.
SOURCES := $(patsubst ./%,%,$(dir $(firstword $(MAKEFILE_LIST))))

EXTENSION = papecp
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(SOURCES)papecp.control)
PGFILEDESC = "papecp - delivery routes priced by their farthest stop"

MODULE_big = papecp
OBJS = $(patsubst $(SOURCES)%.c,%.o,$(sort $(wildcard $(SOURCES)src/*/*.c $(SOURCES)src/*/*/*.c)))
PG_CPPFLAGS = -I$(SOURCES)src -DPAPECP_VERSION='"$(EXTVERSION)"'

# Hidden symbols cannot clash with those of another extension in the same backend.  Without fused
# multiply-add, the same data and seed give the same plan on every processor.
PG_CFLAGS = -Wextra -Wno-unused-parameter -fvisibility=hidden -ffp-contract=off

# The install script is put together from sql/extension.  Upgrade scripts are written by hand.
DATA_built = sql/papecp--$(EXTVERSION).sql
DATA = $(patsubst $(SOURCES)%,%,$(wildcard $(SOURCES)sql/papecp--*--*.sql))

DOCS = examples/spreadsheet.sql

REGRESS = $(sort $(basename $(notdir $(wildcard $(SOURCES)expected/*.out))))
REGRESS_OPTS = --load-extension=postgis --load-extension=papecp

EXTRA_CLEAN = papecp-$(EXTVERSION).zip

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

HEADERS_USED = $(wildcard $(SOURCES)src/*/*.h $(SOURCES)src/*/*/*.h)
$(OBJS): $(HEADERS_USED) $(SOURCES)papecp.control | $(FOLDERS)

$(DATA_built): $(sort $(wildcard $(SOURCES)sql/extension/*.sql)) | $(FOLDERS)
	cat $^ > $@

.PHONY: dist
dist:
	git -C $(SOURCES). archive --format=zip --prefix=papecp-$(EXTVERSION)/ \
		--output='$(CURDIR)/papecp-$(EXTVERSION).zip' HEAD
