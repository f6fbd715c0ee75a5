/*
 * terms.c
 *	  What an order or its customer asks of a delivery, besides its place and its load.
 */
#include "postgres.h"

#include <math.h>

#include "pg/input/terms.h"

const Terms no_terms = {.window_start = -INFINITY, .window_end = INFINITY};

int32
count_windows(const Terms *terms)
{
	return Max(terms->window_count, 1);
}

Window
true_window(const Terms *terms, int32 index)
{
	return terms->window_count > 0 ? terms->windows[index]
								   : (Window){terms->window_start, terms->window_end};
}

Window
planned_window(const Terms *terms, int32 index, double margin)
{
	Window window = true_window(terms, index);
	double start = fmax(window.start, 0);

	return (Window){start, fmax(window.end - margin, start)};
}

Window
window_served(const Terms *terms, double service_start, double margin)
{
	int32 index = 0;

	while (index < count_windows(terms) - 1 &&
		   service_start > planned_window(terms, index, margin).end + TIME_TOLERANCE)
		index++;
	return true_window(terms, index);
}
