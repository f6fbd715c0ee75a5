/*
 * first_duals.h
 *	  Where the duals of q-route pricing start.
 */
#ifndef PAPECP_BOUND_QROUTES_FIRST_DUALS_H
#define PAPECP_BOUND_QROUTES_FIRST_DUALS_H

#include "solver/bound/qroutes/graph.h"

/*
 * The relaxation gives each item its share of a full vehicle.  This shares out the rest of the
 * plan's freight by how far each lies from the others: in length, or else in time.
 */
extern void set_first_duals(const Graph *graph, const Plan *plan, bool by_length);

#endif
