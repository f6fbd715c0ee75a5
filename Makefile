EXTENSION = papecp
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" papecp.control)
PGFILEDESC = "papecp - delivery routes priced by their farthest stop"

MODULE_big = papecp
OBJS = $(patsubst %.c,%.o,$(sort $(wildcard src/*/*.c)))
PG_CPPFLAGS = -Isrc -DPAPECP_VERSION='"$(EXTVERSION)"'

# Hidden symbols cannot clash with those of another extension in the same backend.  Without fused
# multiply-add, the same data and seed give the same plan on every processor.
PG_CFLAGS = -Wextra -Wno-unused-parameter -fvisibility=hidden -ffp-contract=off

# The install script is put together from sql/extension.  Upgrade scripts are written by hand.
DATA_built = sql/papecp--$(EXTVERSION).sql
DATA = $(wildcard sql/papecp--*--*.sql)

REGRESS = $(sort $(basename $(notdir $(wildcard expected/*.out))))
REGRESS_OPTS = --load-extension=postgis --load-extension=papecp

EXTRA_CLEAN = papecp-$(EXTVERSION).zip

# No query gains from inlining a solver, so build no LLVM bitcode, and need no clang.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): $(wildcard src/*/*.h) papecp.control

$(DATA_built): $(sort $(wildcard sql/extension/*.sql))
	cat $^ > $@

.PHONY: dist
dist:
	git archive --format=zip --prefix=papecp-$(EXTVERSION)/ --output=papecp-$(EXTVERSION).zip HEAD
