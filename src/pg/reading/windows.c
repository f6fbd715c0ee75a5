/*
 * windows.c
 *	  Reads several windows from a text, as people type them.
 *
 * A time is 8, 0830, 8:30, 8:30:15, 8.30, 8h, 8h30, 8h30min or 8:30 pm.  The words and signs
 * between times are those of English and Portuguese, in any letter case.
 */
#include "postgres.h"

#include <math.h>

#include "datatype/timestamp.h"

#include "pg/reading/windows.h"

/* Where one begins another, the longer stands first.  The escapes are UTF-8. */
static const char *const spaces[] = {" ", "\t", "\xc2\xa0", NULL};
static const char *const from_words[] = {"from", "das", "de", NULL};
static const char *const to_words[] = {
	"-",   "\xe2\x80\x93", "\xe2\x80\x94", "to", "until", "at\xc3\xa9",
	"ate", "\xc3\xa0s",    "\xc3\x80s",    "as", "a",     NULL};
static const char *const separators[] = {",",  ";",   "/",  "|",  "&", "\r",
										 "\n", "and", "or", "ou", "e", NULL};
static const char *const hour_words[] = {"horas", "hrs", "hs", "h", NULL};
static const char *const minute_words[] = {"min", NULL};
static const char *const morning_words[] = {"am", "a.m.", NULL};
static const char *const afternoon_words[] = {"pm", "p.m.", NULL};

static bool
take_one_of(const char **text, const char *const *words)
{
	for (; *words != NULL; words++)
		if (pg_strncasecmp(*text, *words, strlen(*words)) == 0)
		{
			*text += strlen(*words);
			return true;
		}
	return false;
}

static void
skip_spaces(const char **text)
{
	while (take_one_of(text, spaces))
		;
}

/* Spaces before and after the word go with it. */
static bool
take_word(const char **text, const char *const *words)
{
	bool found;

	skip_spaces(text);
	found = take_one_of(text, words);
	skip_spaces(text);
	return found;
}

static size_t
count_digits(const char *text)
{
	return strspn(text, "0123456789");
}

static int
take_number(const char **text, size_t digits)
{
	int number = 0;

	for (; digits > 0; digits--)
		number = 10 * number + *(*text)++ - '0';
	return number;
}

/* The two digits after one of these signs, or 0 if there are none. */
static int
take_sixtieths(const char **text, const char *signs)
{
	if (**text == '\0' || strchr(signs, **text) == NULL || count_digits(*text + 1) != 2)
		return 0;
	(*text)++;
	return take_number(text, 2);
}

/* Returns NaN where no time stands. */
static double
take_time(const char **text)
{
	size_t digits = count_digits(*text);
	int hours;
	int minutes;
	int seconds = 0;
	bool is_morning;

	if (digits == 0 || digits > 4)
		return NAN;
	hours = take_number(text, digits > 2 ? digits - 2 : digits);
	minutes = digits > 2 ? take_number(text, 2) : take_sixtieths(text, ":.hH");
	if (digits <= 2)
		seconds = take_sixtieths(text, ":");
	if (minutes >= MINS_PER_HOUR || seconds >= SECS_PER_MINUTE || count_digits(*text) > 0)
		return NAN;
	if (!take_word(text, minute_words))
		take_word(text, hour_words);

	is_morning = take_word(text, morning_words);
	if (is_morning || take_word(text, afternoon_words))
	{
		if (hours < 1 || hours > 12)
			return NAN;
		hours = hours % 12 + (is_morning ? 0 : 12);
	}
	return (double) hours * SECS_PER_HOUR + minutes * SECS_PER_MINUTE + seconds;
}

static bool
has_any_of(const char *start, const char *end, const char *letters)
{
	return strcspn(start, letters) < (size_t) (end - start);
}

/* In "2-6 pm", the word holds for both times. */
static Window
take_window(const char **text)
{
	const double half_day = 12.0 * SECS_PER_HOUR;
	const char *start;
	const char *end;
	Window window;

	take_word(text, from_words);
	start = *text;
	window.start = take_time(text);
	end = *text;
	window.end = take_word(text, to_words) ? take_time(text) : NAN;
	if (!has_any_of(start, end, "mM") && has_any_of(end, *text, "pP") &&
		window.start + half_day <= window.end)
		window.start += half_day;
	return window;
}

static int
compare_starts(const void *a, const void *b)
{
	double left = ((const Window *) a)->start;
	double right = ((const Window *) b)->start;

	return (left > right) - (left < right);
}

static int32
merge_overlaps(Window *windows, int32 count)
{
	int32 last = 0;

	qsort(windows, count, sizeof(Window), compare_starts);
	for (int32 i = 1; i < count; i++)
	{
		if (windows[i].start <= windows[last].end)
			windows[last].end = fmax(windows[last].end, windows[i].end);
		else
			windows[++last] = windows[i];
	}
	return last + 1;
}

int32
parse_windows(const char *text, Window *windows)
{
	int32 count = 0;

	for (;;)
	{
		while (take_word(&text, separators))
			;
		if (*text == '\0')
			return count > 0 ? merge_overlaps(windows, count) : 0;
		if (count == MAX_WINDOWS)
			return 0;
		windows[count] = take_window(&text);
		if (!(windows[count].start <= windows[count].end))
			return 0;
		count++;
	}
}
