/*
 * times.c
 *	  Settles each order's windows and times, once its customer's are known.
 */
#include "postgres.h"

#include <math.h>

#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "pg/reading/times.h"
#include "pg/reading/windows.h"

#define BYTES_QUOTED 100

static bool
is_duration(double seconds)
{
	return seconds >= 0 && seconds <= MAX_SECONDS;
}

/* Keeps the parts of the listed windows that lie between window_start and window_end. */
static bool
narrow_to_list(Terms *terms, const Window *listed, int32 count)
{
	Window *kept = palloc(sizeof(Window) * count);
	int32 kept_count = 0;

	for (int32 i = 0; i < count; i++)
	{
		kept[kept_count] = (Window){fmax(listed[i].start, terms->window_start),
									fmin(listed[i].end, terms->window_end)};
		kept_count += kept[kept_count].start <= kept[kept_count].end;
	}
	if (kept_count == 0)
		return false;
	terms->window_start = kept[0].start;
	terms->window_end = kept[kept_count - 1].end;
	terms->windows = kept;
	terms->window_count = kept_count > 1 ? kept_count : 0;
	return true;
}

static bool
makes_sense(const Terms *terms)
{
	return terms->window_start <= MAX_SECONDS &&
		   terms->window_end >= fmax(terms->window_start, 0) && is_duration(terms->service) &&
		   is_duration(terms->customer_service) && is_duration(terms->ready_at);
}

static void
take_times_away(Delivery *delivery, Terms *terms)
{
	delivery->reasons |= BECAUSE(REASON_INVALID_WINDOW);
	terms->window_start = no_terms.window_start;
	terms->window_end = no_terms.window_end;
	terms->window_count = 0;
	terms->service = is_duration(terms->service) ? terms->service : 0;
	terms->customer_service = is_duration(terms->customer_service) ? terms->customer_service : 0;
	terms->ready_at = is_duration(terms->ready_at) ? terms->ready_at : 0;
}

/* Converting from SQL_ASCII would only raise an error for bytes that are no part of a window. */
static const char *
as_utf8(const char *text)
{
	return GetDatabaseEncoding() == PG_SQL_ASCII
			   ? text
			   : pg_server_to_any(text, (int) strlen(text), PG_UTF8);
}

/* Returns false if its text of windows cannot be read. */
static bool
settle_order(Delivery *delivery)
{
	Terms *terms = unconstify(Terms *, delivery->terms);
	Window listed[MAX_WINDOWS];
	const char *text = terms->window_text;
	int32 count = text != NULL ? parse_windows(as_utf8(text), listed) : NONE;

	/* What lies years away, as an infinite interval does, is no limit. */
	if (terms->window_start < -MAX_SECONDS)
		terms->window_start = no_terms.window_start;
	if (terms->window_end > MAX_SECONDS)
		terms->window_end = no_terms.window_end;
	terms->ready_at = fmax(terms->ready_at, 0);

	if (!makes_sense(terms) || (count != NONE && !narrow_to_list(terms, listed, count)))
		take_times_away(delivery, terms);
	return count != 0;
}

void
settle_times(Input *input)
{
	const Delivery *first = NULL;
	int32 unread = 0;
	const char *text;

	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (delivery->terms == &no_terms || settle_order(delivery))
			continue;
		unread++;
		if (first == NULL || compare_keys(delivery->key, first->key) < 0)
			first = delivery;
	}
	if (first == NULL)
		return;

	text = first->terms->window_text;
	tell_caller(input->call, WARNING,
				psprintf("the windows \"%s\" of order \"%s\" cannot be read",
						 pnstrdup(text, pg_mbcliplen(text, (int) strlen(text), BYTES_QUOTED)),
						 first->key->text),
				unread > 1 ? psprintf("That is so for %d orders.", unread) : NULL,
				"Write them as 08:00-12:00, 14:00-18:00. Each ends after it starts, so two the "
				"next morning is 26:00.");
}
