/*
 * instances.h
 *	  Solves several instances, side by side where there are workers.
 */
#ifndef PAPECP_PG_SOLVING_INSTANCES_H
#define PAPECP_PG_SOLVING_INSTANCES_H

#include "instance/host.h"
#include "instance/parameters.h"

typedef struct Solve
{
	const Instance *instance;
	const Parameters *parameters; /* whose time limit is not read */
	const char *subject;          /* for progress notices; may be NULL */
	Outcome outcome;              /* its arrays are in the current memory context */
} Solve;

/* The seconds are for all of them together, or negative for no limit.  Resets the host. */
extern void solve_instances(Solve *solves, int count, double seconds, Host *host);

#endif
