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

/* The usual number of seeds, times PAPECP_TEST_SCALE from the environment for a longer separation.
 */
extern int32_t seed_count(int32_t usual);

/* For main to return. */
extern int suite_status(void);

#endif
