/*
 * tolls.h
 *	  A vehicle's limits beside its capacity, and the parts of its price that depend on the load.
 *
 * A route pays a toll for what it uses, and is paid it for the room that it has.  A valid route
 * gains by that whatever the toll, so the best load need only fit the capacity.  Where the tariff
 * sells more room, at a price for each stop or kilometre, the toll is a fraction of that price.
 */
#ifndef PAPECP_TOLLS_H
#define PAPECP_TOLLS_H

#include "solver/prices/ranking.h"
#include "solver/prices/workload.h"

#define MOST_TOLLS (8 + MOST_PERIODS)

typedef struct Toll
{
	double use[MOST_MEASURES]; /* for each unit of each measure */
	double room;
	double room_per_reach;
	double typical; /* about how much a route uses */
	double loads;   /* how many vehicles all the items would fill, by this limit alone */
	bool billed;    /* it is in money, and a route may overdraw it at that price */
} Toll;

typedef struct Tolls
{
	Measure size; /* the one that loads must fit exactly: quantity, unless volume is scarcer */
	double capacity;
	double per_capacity;
	double loads; /* as for a toll */
	int32_t count;
	Toll tolls[MOST_TOLLS];
	double cost_per_reach; /* what the way out and back is billed */
} Tolls;

/* Those that some route of this vehicle could have to pay. */
extern Tolls list_tolls(const Lanes *lanes, const Ranking *ranking, const Workload *workload,
						int32_t vehicle);

/* As a part of the vehicle. */
static inline double
size_of(const Workload *workload, const Tolls *tolls, int32_t item)
{
	return workload->own[(size_t) item * workload->measure_count + tolls->size] *
		   tolls->per_capacity;
}

static inline double
toll_room(const Toll *toll, const Level *level)
{
	return toll->room + toll->room_per_reach * level->reach;
}

#endif
