/*
 * tour.h
 *	  One vehicle's jobs in visiting order, with all that prices an insertion in constant time.
 *
 * A tour always keeps the rules on categories, angle and types of vehicle.  It may be over its
 * vehicle's limits or late, and says by how much.
 */
#ifndef PAPECP_TOUR_H
#define PAPECP_TOUR_H

#include "solver/model/tariff.h"
#include "solver/routing/district.h"

/* The jobs of one visit are adjacent drops.  A tour's first and last drops have no job. */
typedef struct Drop
{
	int32_t place;
	int32_t job;
	float gap; /* the road's length, or minus infinity inside a visit, where no job may be put */
	Road road; /* to the next drop */
} Drop;

/* The first drop of a visit has all of its stay, and the others have none. */
typedef struct DropTimes
{
	double travel; /* to the next drop */
	Schedule own;
	Schedule before; /* from the depot through this drop */
	Schedule after;  /* from this drop to the end */
} DropTimes;

/* What a tour comes to on one vehicle. */
typedef struct Bill
{
	Charge charge;
	double price; /* the freight before it is rounded */
	double freight;
	double length;
	double travel;   /* seconds on the road */
	double overload; /* over the limits of load, stops and length, in typical jobs */
	double overtime;
} Bill;

typedef struct Tour
{
	int32_t vehicle; /* NONE while the tour is closed */
	int32_t count;   /* its jobs are drops 1 to count */
	int32_t room;
	Drop *drops;
	DropTimes *times; /* NULL unless the day is timed */
	Cargo cargo;
	double remoteness;
	double soft_reach;
	Bill bill;
} Tour;

/* Makes room for this many jobs. */
extern void tour_reserve(const District *district, Tour *tour, int32_t count);
extern void tour_release(const District *district, Tour *tour);

extern void tour_copy(const District *district, Tour *to, const Tour *from);

/* Sets the roads of a tour whose count, vehicle and jobs are set, and measures it. */
extern void tour_link(const District *district, Tour *tour);

/* Works out all else from the drops and their roads.  The azimuths lie within cargo.arc. */
extern void tour_measure(const District *district, Tour *tour);

/* Puts a job after a drop.  `arc` is the tour's with it. */
extern void tour_insert(const District *district, Tour *tour, int32_t after, int32_t job, Arc arc);

/* The narrowest arc of the tour's jobs and one more, which may be NONE. */
extern Arc tour_narrowest_arc(const District *district, const Tour *tour, int32_t job);

/* The bill on any vehicle that may carry its jobs.  Its times are worked out only if `timing`. */
extern Bill tour_bill_on(const District *district, const Tour *tour, int32_t vehicle, bool timing);

extern void tour_set_vehicle(const District *district, Tour *tour, int32_t vehicle);

static inline void
link_drop(const District *district, Drop *drop, int32_t next_place)
{
	drop->road = district_road(district, drop->place, next_place);
	drop->gap =
		drop->place == next_place && drop->job != NONE ? -INFINITY : (float) drop->road.length;
}

static inline int32_t
tour_find(const District *district, const Tour *tour, int32_t job)
{
	int32_t at = 1;

	while (tour->drops[at].job != job)
		at++;
	spend(district->problem->run, 5 + at);
	return at;
}

static inline bool
bill_is_valid(const Bill *bill)
{
	return bill->overload == 0 && bill->overtime == 0;
}

static inline double
load_excess(const Scales *scales, const Vehicle *vehicle, int64_t quantity, int64_t volume,
			int32_t stops)
{
	return (double) MAX(quantity - vehicle->capacity, 0) * scales->quantity +
		   (double) MAX(volume - vehicle->volume, 0) * scales->volume +
		   MAX(stops - vehicle->max_stops, 0);
}

#endif
