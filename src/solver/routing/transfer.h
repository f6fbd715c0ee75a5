/*
 * transfer.h
 *	  Takes some of a plan's routes and loose items out as a district, and puts them back.
 */
#ifndef PAPECP_TRANSFER_H
#define PAPECP_TRANSFER_H

#include "solver/routing/routing.h"

/* Where a previous plan had things. */
typedef struct PreviousRoutes
{
	const PreviousPlan *plan;
	int32_t *of_item;  /* its previous route, BY_SPOT or NONE */
	int32_t *of_route; /* for each route of the plan: the one that it continues, or NONE */
	double move_cost;  /* what moving an item must save */
} PreviousRoutes;

/* A plan whose lists are in visiting order, as the search over tours sees it. */
typedef struct Day
{
	Plan *plan;
	const Driving *driving;
	PreviousRoutes *before; /* NULL to plan afresh */
} Day;

/* Each is a route's number, or the complement of an item that is on no route. */
typedef struct Selection
{
	const int32_t *members;
	int32_t count;
} Selection;

/* The district may use `share` of the vehicles that the plan leaves idle. */
extern Routing *take_district(const Day *day, Selection selection, double share, bool long_search);

/* Frees the routing. */
extern void return_district(const Day *day, Selection selection, Routing *routing);

#endif
