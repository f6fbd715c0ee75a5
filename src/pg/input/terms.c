/*
 * terms.c
 *	  What an order or its customer asks of a delivery, besides its place and its load.
 */
#include "postgres.h"

#include <math.h>

#include "pg/input/terms.h"

const Terms no_terms = {.window_start = -INFINITY, .window_end = INFINITY};
