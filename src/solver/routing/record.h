/*
 * record.h
 *	  The best tours that a search has met in a district.
 */
#ifndef PAPECP_RECORD_H
#define PAPECP_RECORD_H

#include "solver/routing/routing.h"

typedef struct Record
{
	Routing *routing;
	Totals totals;
	int64_t *left;
	double excess; /* of all limits, where a tour breaks any */
	int32_t tour_limit;
	int32_t *vehicles; /* of each tour, as is the next */
	int32_t *counts;
	int32_t *jobs; /* tour after tour */
} Record;

/* It starts from the tours as they are. */
extern Record record_open(Routing *routing);
extern void record_close(Record *record);

/*
 * Takes the tours in if they are better: valid first, then serving the most, then cheapest with
 * their moves, then shortest.  Returns whether they were.
 */
extern bool record_offer(Record *record);

/* Puts the recorded tours back. */
extern void record_restore(const Record *record);

#endif
