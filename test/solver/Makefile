# Builds each *.c here into a test program, with the solver and the checker but no server.
#
#   make                                      under ASan and UBSan, into build/
#   make BUILD=/tmp/fast SANITIZE= OPT=-O2    without them, for a profiler or a long run
#
# The programs of seeded families (optimum, planted, revisions, properties, interruptions) run a
# quick share of their seeds by default, some at --effort 0.2.  Otherwise:
#
#   /tmp/fast/planted --full                  every seed, with the rates and the seeds that fail
#   /tmp/fast/planted clock --seeds 17 --show the tests with "clock" in their names, on one day

SRC = ../../src
BUILD = build
OPT = -O1
SANITIZE = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
CFLAGS = $(OPT) -g -fno-omit-frame-pointer $(SANITIZE) \
	-Wall -Wextra -Werror -Wdeclaration-after-statement
CPPFLAGS = -I$(SRC) -MMD -MP -MT $@

PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(wildcard *.c))
SOLVER = $(shell find $(SRC)/solver $(SRC)/check -name '*.c')
OBJECTS = $(patsubst $(SRC)/%.c,$(BUILD)/%.o,$(SOLVER)) \
	$(patsubst %.c,$(BUILD)/%.o,$(wildcard support/*.c))

vpath %.c $(SRC)

all: $(PROGRAMS)

$(PROGRAMS): %: %.o $(OBJECTS)
	$(CC) $(CFLAGS) -o $@ $^ -lm

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d) $(PROGRAMS:=.d)

.PHONY: all clean
