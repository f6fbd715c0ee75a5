/*
 * sample.h
 *	  An instance with the arrays behind it, and the rules that a generated one may have.
 */
#ifndef PAPECP_TEST_SAMPLE_H
#define PAPECP_TEST_SAMPLE_H

#include "instance/instance.h"

/* Rules that an instance may have.  The seed decides whether it does. */
typedef enum Feature
{
	WITH_MIXED_FLEET = 1 << 0,
	WITH_FEES = 1 << 1, /* fixed costs, stop fees and minimums */
	WITH_BANDS = 1 << 2,
	WITH_VOLUME = 1 << 3,
	WITH_STOP_LIMITS = 1 << 4,
	WITH_LIMITED_FLEET = 1 << 5,
	WITH_LOCKS = 1 << 6, /* valid ones, mostly */
	WITH_BUNDLES = 1 << 7,
	WITH_CONTRACT_DISTANCES = 1 << 8,
	WITH_ODD_ORDERS = 1 << 9,         /* of zero quantity, too large, or at the depot */
	WITH_BASIC_RULES = (1 << 10) - 1, /* all of the above: those that the paper's methods take */

	WITH_REQUIREMENTS = 1 << 10,
	WITH_LOADED_TRUCKS = 1 << 11, /* locks that are closed, or keep their vehicle */
	WITH_PRIORITIES = 1 << 12,
	WITH_ZONES = 1 << 13,
	WITH_WEIGHT_PRICES = 1 << 14,
	WITH_FREE_STOPS = 1 << 15,
	WITH_SLOPED_BANDS = 1 << 16,
	WITH_SPOT = 1 << 17,
	WITH_ROUNDING = 1 << 18,
	WITH_EVERYTHING = (1 << 19) - 1, /* that does not depend on the order of the visits */

	WITH_CLOCK = 1 << 19,
	WITH_HOURS = 1 << 20, /* of the depot, and a limit on the duration */
	WITH_ROADS = 1 << 21, /* one-way, incomplete, and at times slower than a detour */
	WITH_LENGTH_LIMITS = 1 << 22,
	WITH_PAY_BY_KM = 1 << 23,
	WITH_DRIVING = (1 << 24) - 1 - WITH_EVERYTHING,

	WITH_SHIFTS = 1 << 24, /* with second trips, breaks and pay by the hour */
	WITH_READY_TIMES = 1 << 25,
	WITH_SEVERAL_WINDOWS = 1 << 26, /* for one order, and unlike ones for the orders of one stop */
	WITH_PICKUPS = 1 << 27,
	WITH_PLACES = 1 << 28,
	WITH_BLOCKED_LEGS = 1 << 29,
	WITH_EVERY_RULE = (1 << 30) - 1
} Feature;

#define MOST_BANDS 4
#define MOST_ZONES 24
#define MOST_PRIORITIES 4
#define MOST_SAMPLE_SHIFTS 8
#define MOST_WINDOWS 3 /* of one order */

#define MINUTE 60.0
#define HOUR 3600.0

typedef struct Sample
{
	Instance instance; /* points into the arrays below, which a test may alter */
	Order *orders;
	Stop *stops;
	Lock *locks;
	Vehicle vehicles[MAX_VEHICLES];
	Band bands[MAX_VEHICLES][MOST_BANDS];
	ZoneRate zones[MAX_VEHICLES][MOST_ZONES];

	Driving driving;
	Driver drivers[MAX_VEHICLES];
	Location *locations;
	Timing *timings;
	Window *windows;
	Pickup *pickups;
	Shift shifts[MOST_SAMPLE_SHIFTS];
	int64_t *first_leg;
	Leg *legs;
} Sample;

/*
 * For building by hand: each order is its own bundle at its own stop, 10 km due north, of quantity
 * 1.  There is one category, a limit of 60 degrees, and one plain type of vehicle of capacity 10.
 */
extern Sample *plain_sample(int32_t order_count);

extern void place_stop(Stop *stop, int32_t azimuth, double distance);

/* Moves an order's stop, east and north of the depot, and bills the straight line to it. */
extern void place_order(Sample *sample, int32_t order, double x, double y);

/*
 * Gives the day `driving` once its stops are placed: with no limits, and every driver returning.
 * A speed above zero, in km an hour, starts the clock.
 */
extern void start_driving(Sample *sample, double speed);

/* Once for an order at most, if there are several.  They are rising and apart. */
extern void set_windows(Sample *sample, int32_t order, const Window *windows, int32_t count);

/* One driver for one trip, at any time and no cost.  After changing those, call count_trips. */
extern Shift *add_shift(Sample *sample, int32_t type);
extern void count_trips(Sample *sample);

/* Makes two stops one parking place, and so one key in the table of legs. */
extern void share_place(Sample *sample, int32_t stop, int32_t with);

extern void free_sample(Sample *sample);

#endif
