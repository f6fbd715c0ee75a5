/*
 * unassigned.h
 *	  Reports how many orders have no route, and why.
 */
#ifndef PAPECP_PG_PRICING_UNASSIGNED_H
#define PAPECP_PG_PRICING_UNASSIGNED_H

#include "pg/input/input.h"

/* Raises one warning with the counts, or under `strict` an error. */
extern void report_unassigned(Input *input);

#endif
