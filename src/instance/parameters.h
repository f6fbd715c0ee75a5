/*
 * parameters.h
 *	  How an instance is to be solved, and how that ended.
 */
#ifndef PAPECP_PARAMETERS_H
#define PAPECP_PARAMETERS_H

#include "instance/instance.h"

typedef enum Method
{
	METHOD_AUTO,
	METHOD_MSPT,
	METHOD_CW_SEQ,
	METHOD_CW_PAR,
	METHOD_CCP
} Method;

typedef struct Parameters
{
	Method method;
	int32_t seed;
	double time_limit; /* seconds from the call; negative to stop on counted work instead */
	double effort;     /* multiplies the counted work of auto; above zero */
	double gap;        /* stop once freight - bound <= gap * freight */
	bool shorten;      /* auto: move orders between routes to cut the distance driven */
	bool enumerate;    /* auto: solve tiny cases by enumeration; tests turn it off */

	int32_t restarts;     /* omega: the most constructions improved, and the most discarded */
	int32_t iterations;   /* tau: the most tabu iterations after one construction */
	double stall;         /* sigma: stop after this fraction of tau without a new best plan */
	double perturb_every; /* pi: perturb at this fraction of tau; 0 for never */
	double quality;       /* epsilon: improve constructions below this times the best freight */
	double shape;         /* lambda: weight in a saving of the distance between two orders */
	double demand_weight; /* gamma: weight in a saving of their quantities */
	bool adaptive;        /* choose constructions by their record instead of uniformly */
} Parameters;

typedef enum Verdict
{
	SOLVED,
	LOCK_BREAKS_RULE,   /* no type of vehicle can run the orders of lock `culprit` as a route */
	LOCKS_EXCEED_FLEET, /* each lock is valid, but no vehicle is left for lock `culprit` */
	METHOD_NEEDS_UNLIMITED_FLEET /* only auto obeys `available`; `culprit` is the vehicle */
} Verdict;

typedef struct Outcome
{
	Verdict verdict;
	int32_t culprit;
	InstancePlan plan; /* when SOLVED; its arrays are the host's memory */
} Outcome;

#endif
