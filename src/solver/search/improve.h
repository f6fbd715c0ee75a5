/*
 * improve.h
 *	  One cooling, in which ruin and recreate and the search over layouts take turns.
 */
#ifndef PAPECP_IMPROVE_H
#define PAPECP_IMPROVE_H

#include "solver/search/cooling.h"

/* Anneals `current`, and copies it to `best` where it does better than that. */
extern void improve_plan(Plan *current, Plan *best, Cooling cooling);

/* A brief cooling by ruin and recreate alone. */
extern void warm_up(Plan *best, double enough, double until);

/* Unless the fleet is plainly too small, seeks a plan that serves every item, and stops at one. */
extern void seek_complete_plan(Plan *best, double until);

/* Serves as much as it can, as cheaply as it can.  It stops if that turns out to be everything. */
extern void improve_short_plan(Plan *best, double until);

#endif
