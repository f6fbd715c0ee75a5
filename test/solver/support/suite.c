/*
 * suite.c
 *	  Keeps the count of failures and the context that explains them.
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#endif

#include "known_failures.h"
#include "suite.h"

/* One fault tends to fail hundreds of seeds. */
#define MOST_FAILURES_SHOWN 8

Request request = {.effort = 1};

static char context[256];
static int test_failures;
static bool any_failure;

static const char *current_test;
static const KnownFailure *known; /* for the current test and seed, or NULL */
static bool failed_as_known;

bool
expect_true(bool holds, const char *text, const char *file, int line)
{
	failed_as_known |= !holds;
	if (holds || known != NULL)
		return holds;
	any_failure = true;
	if (++test_failures <= MOST_FAILURES_SHOWN)
		printf("# %s:%d: %s [%s]\n", file, line, text, context);
	return false;
}

static void
end_seed(void)
{
	const KnownFailure *ended = known;

	known = NULL;
	if (ended == NULL)
		return;
	set_context("seed %d now passes: take it out of known_failures.c", ended->seed);
	if (EXPECT(failed_as_known))
		printf("# known failure, seed %d: %s\n", ended->seed, ended->fault);
}

void
set_seed(int32_t seed)
{
	end_seed();
	failed_as_known = false;
	for (const KnownFailure *each = known_failures; each->test != NULL; each++)
		if (strcmp(each->test, current_test) == 0 && each->seed == seed &&
			(each->full == request.full || seed == 0) && request.effort == 1)
			known = each;
}

#ifdef __SANITIZE_ADDRESS__
static void
show_context(void)
{
	printf("# stopped by a sanitizer [%s]\n", context);
	(void) fflush(stdout);
}
#endif

void
run_test(void (*test)(void), const char *name)
{
#ifdef __SANITIZE_ADDRESS__
	__sanitizer_set_death_callback(show_context);
#endif
	if (request.word != NULL && strstr(name, request.word) == NULL)
		return;
	test_failures = 0;
	context[0] = '\0';
	current_test = name;
	set_seed(0);
	test();
	end_seed();
	if (test_failures > MOST_FAILURES_SHOWN)
		printf("# and %d more\n", test_failures - MOST_FAILURES_SHOWN);
	printf("%s %s\n", test_failures == 0 ? "ok" : "not ok", name);
	(void) fflush(stdout);
}

void
set_context(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	(void) vsnprintf(context, sizeof(context), format, arguments);
	va_end(arguments);
}

int32_t
seed_count(int32_t usual)
{
	const char *scale = getenv("PAPECP_TEST_SCALE");

	return scale == NULL ? usual : usual * (int32_t) strtol(scale, NULL, 10);
}

static void
read_seeds(const char *text)
{
	char *rest;

	request.first_seed = (int32_t) strtol(text, &rest, 10);
	request.last_seed = *rest == '-' ? (int32_t) strtol(rest + 1, NULL, 10) : request.first_seed;
	request.full = true;
}

void
read_request(int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		if (strcmp(argv[i], "--full") == 0)
			request.full = true;
		else if (strcmp(argv[i], "--show") == 0)
			request.show = true;
		else if (strcmp(argv[i], "--seeds") == 0 && i + 1 < argc)
			read_seeds(argv[++i]);
		else if (strcmp(argv[i], "--effort") == 0 && i + 1 < argc)
			request.effort = strtod(argv[++i], NULL);
		else if (argv[i][0] != '-')
			request.word = argv[i];
		else
		{
			printf("usage: %s [--full | --seeds FIRST[-LAST]] [--effort FACTOR] [--show] "
				   "[PART_OF_A_TESTS_NAME]\n",
				   argv[0]);
			exit(2);
		}
}

Seeds
requested_seeds(int32_t usual, int32_t full)
{
	if (request.first_seed > 0)
		return (Seeds){request.first_seed, request.last_seed};
	return (Seeds){1, seed_count(request.full ? full : usual)};
}

int
suite_status(void)
{
	return any_failure ? EXIT_FAILURE : EXIT_SUCCESS;
}
