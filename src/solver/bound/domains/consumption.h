/*
 * consumption.h
 *	  What each item takes up of a route: room, stops, road and time.
 *
 * Each figure is at most what the item adds to any route.  An item has some of its own, and some
 * that it shares with the other items of its visit, which a route pays once for all of them.
 */
#ifndef PAPECP_BOUND_DOMAINS_CONSUMPTION_H
#define PAPECP_BOUND_DOMAINS_CONSUMPTION_H

#include "solver/bound/domains/domains.h"

#define MOST_PERIODS 6

typedef enum RouteMeasure
{
	MEASURE_QUANTITY,
	MEASURE_VOLUME,
	MEASURE_STOPS,
	MEASURE_LOCKS,
	MEASURE_WAY,      /* its part of the straight ways to the nearest other stops */
	MEASURE_SERVICE,  /* without the driver's stop_time */
	MEASURE_PARKINGS, /* the stops that surely take the driver's stop_time */
	MEASURE_PERIOD,   /* and on: the time that must fall within each period */
	MOST_MEASURES = MEASURE_PERIOD + MOST_PERIODS
} RouteMeasure;

/* A stretch of the day that the windows crowd. */
typedef struct Period
{
	double start;
	double end;
} Period;

typedef struct Consumption
{
	int32_t measure_count;
	int32_t *visit; /* for each item; NONE if it shares nothing.  A visit's items are neighbours */
	double *own;    /* measure_count for each item, as has the next */
	double *shared;

	/* For each unit of straight line, no given road has less length, or takes less time. */
	double least_length;
	double least_pace;

	int32_t period_count;
	Period periods[MOST_PERIODS];
} Consumption;

extern Consumption consumption_create(const Domains *domains);
extern void consumption_free(Run *run, Consumption *consumption);

/* The least time that a driver takes for each unit of straight line. */
static inline double
least_pace(const Consumption *consumption, const Driver *driver)
{
	return MIN(consumption->least_pace, consumption->least_length / driver->speed);
}

#endif
