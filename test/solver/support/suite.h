/*
 * suite.h
 *	  Named tests and expectations.  Each test prints one line, "ok" or "not ok" and its name.
 */
#ifndef PAPECP_TEST_SUITE_H
#define PAPECP_TEST_SUITE_H

#include <stdbool.h>
#include <stdint.h>

/* A failure is printed with the current context, and the test goes on. */
#define EXPECT(condition) expect_true(condition, #condition, __FILE__, __LINE__)
#define RUN(test) run_test(test, #test)

extern bool expect_true(bool holds, const char *text, const char *file, int line);
extern void run_test(void (*test)(void), const char *name);

/* What reproduces the expectations that follow, such as a seed. */
extern void set_context(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* In a family whose cases may be in known_failures.c: before each, and with 0 after the last. */
extern void set_seed(int32_t seed);

/* The usual number of seeds, times PAPECP_TEST_SCALE from the environment for a longer run. */
extern int32_t seed_count(int32_t usual);

/* What the command line asks for, in a program that reads it. */
typedef struct Request
{
	const char *word;   /* run only the tests that have this in their names */
	bool full;          /* every seed of a family, and not the share that is quick to run */
	int32_t first_seed; /* or just these; 0 if they are not given */
	int32_t last_seed;
	double effort; /* scales the solver's work */
	bool show;     /* print each day and plan */
} Request;

extern Request request;

extern void read_request(int argc, char **argv);

typedef struct Seeds
{
	int32_t first;
	int32_t last;
} Seeds;

extern Seeds requested_seeds(int32_t usual, int32_t full);

/* For main to return. */
extern int suite_status(void);

#endif
