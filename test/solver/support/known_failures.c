/*
 * known_failures.c
 *	  The list.
 */
#include "known_failures.h"

#include <stddef.h>

const KnownFailure known_failures[] = {
	{NULL, false, 0, NULL},
};
