/*
 * travel.h
 *	  Reads the relation of road times, and keeps the legs that the orders can use.
 */
#ifndef PAPECP_PG_READING_TRAVEL_H
#define PAPECP_PG_READING_TRAVEL_H

#include "pg/input/input.h"

typedef enum TravelField
{
	TRAVEL_ORIGIN,
	TRAVEL_DESTINATION,
	TRAVEL_DURATION,
	TRAVEL_DISTANCE,
	TRAVEL_BLOCKED
} TravelField;

#define TRAVEL_FIELD_COUNT (TRAVEL_BLOCKED + 1)

typedef struct TravelTable
{
	const Source *source;
	Column *columns[TRAVEL_FIELD_COUNT]; /* the last two may be NULL */
} TravelTable;

extern TravelTable open_travel(Oid relation);

/* Needs the customers.  `customer` is the orders' column, or NULL. */
extern void read_travel(Input *input, const TravelTable *table, const Column *customer);

#endif
