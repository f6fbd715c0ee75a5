/*
 * picking.h
 *	  The best load of a few items under all of a vehicle's limits at once, by branch and bound.
 *
 * A toll keeps a limit only on average, which gains a short route a good part of an item.
 */
#ifndef PAPECP_PICKING_H
#define PAPECP_PICKING_H

#include "solver/prices/family.h"

#define MOST_PICKED 24
#define MOST_PICKING_LIMITS 4

typedef struct Pick
{
	int32_t count;
	int32_t places[MOST_PICKED];
	double value;
} Pick;

/* A member of the lane. */
typedef struct Ware
{
	double value;
	double fee;                      /* for its visit, as is `shared` */
	double own[MOST_PICKING_LIMITS]; /* of each limit; the first is the size */
	double shared[MOST_PICKING_LIMITS];
	double ratio; /* of its value to its bulk */
	int32_t place;
	int32_t visit;
} Ware;

typedef struct Picker
{
	const Market *market;
	int32_t limit_count;
	const Toll *limits[MOST_PICKING_LIMITS];
	double bulks[MOST_PICKING_LIMITS]; /* of a unit of each: one measure for all, to prune by */
	int64_t work_left;                 /* it gives up when this falls below zero */
	int32_t ware_count;
	Ware *wares;    /* by falling ratio */
	int32_t listed; /* of the members */
} Picker;

/*
 * How many vehicles the items would fill by the tightest limit, or 0 if picking is no use: no other
 * limit comes near the capacity, or there is a price by quantity.
 */
extern double loads_to_pick(const Tolls *tolls, const Ranking *ranking);

/* For a lane of the open market.  The wares have room for any. */
extern void picker_restart(Picker *picker, const Market *market);

/*
 * Finds the best load that has one of the last `leaders` members, if that is worth more than
 * pick->value.  The table has all the members.  Returns false if it gives up.
 */
extern bool pick_load(Picker *picker, const int32_t *members, int32_t count, int32_t leaders,
					  const Level *level, const Table *table, double cell, Pick *pick);

/* Puts it in the draft for market_offer(), and returns its size. */
extern double draft_pick(Market *market, const Pick *pick);

#endif
