/*
 * screening.h
 *	  Which types of vehicle can take an order alone, and why the others cannot.
 */
#ifndef PAPECP_SCREENING_H
#define PAPECP_SCREENING_H

#include "solver/model/rules.h"

typedef struct Screening
{
	const Instance *instance;
	uint64_t in_service; /* the types of which there is any vehicle */
	uint64_t *barred;    /* for each order: the types that no route with it can have */
	uint8_t
		*unassigned;  /* for each order: ASSIGNED if a type in service may take it, or the reason */
	uint8_t *if_left; /* for each order: its reason if it ends on no route */
	double least_freight[MAX_VEHICLES]; /* no route on that type costs less */
} Screening;

extern Screening screen_orders(Run *run, const Instance *instance);

/* Of these types, those that keep their hours and limits on a route with this one visit. */
extern uint64_t types_that_reach(Run *run, const Driving *driving, uint64_t types, int32_t stop,
								 const Timing *timing);

/*
 * Whether other visits may help a route to one that it cannot make alone: by quicker roads, by
 * parking for it, or by giving a break its time.
 */
extern bool company_may_help(const Driving *driving, int32_t stop);

#endif
