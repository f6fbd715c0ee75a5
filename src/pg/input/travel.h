/*
 * travel.h
 *	  The legs of the `travel` relation that join the depots and the customers of the call.
 */
#ifndef PAPECP_PG_INPUT_TRAVEL_H
#define PAPECP_PG_INPUT_TRAVEL_H

#include "pg/input/delivery.h"

/* The legs from one site, by rising destination. */
typedef struct Departures
{
	Leg *legs;
	int32 count;
	int32 room;
} Departures;

/* The sites are the depots by rank, and then the customers and the places, each by key. */
typedef struct Travel
{
	int32 site_count;
	int32 *customer_sites; /* by the index of a customer's Key */
	int32 *place_sites;    /* likewise */
	Departures *from;      /* for each site */
} Travel;

/* NONE for an order with no customer and no place. */
static inline int32
travel_site(const Travel *travel, const Delivery *delivery)
{
	if (delivery->terms->place != NULL)
		return travel->place_sites[delivery->terms->place->index];
	return delivery->customer != NULL ? travel->customer_sites[delivery->customer->index] : NONE;
}

#endif
