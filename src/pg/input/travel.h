/*
 * travel.h
 *	  The legs of the `travel` relation that join the depots and the customers of the call.
 */
#ifndef PAPECP_PG_INPUT_TRAVEL_H
#define PAPECP_PG_INPUT_TRAVEL_H

#include "instance/driving.h"

/* The legs from one site, by rising destination. */
typedef struct Departures
{
	Leg *legs;
	int32 count;
	int32 room;
} Departures;

/* The sites are the depots by rank, and then the customers in the order of their keys. */
typedef struct Travel
{
	int32 site_count;
	int32 *customer_sites; /* by the index of a customer's Key */
	Departures *from;      /* for each site */
} Travel;

#endif
