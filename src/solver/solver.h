/*
 * solver.h
 *	  The solver's entry point.
 */
#ifndef PAPECP_SOLVER_H
#define PAPECP_SOLVER_H

#include "instance/host.h"
#include "instance/parameters.h"

/* auto, seed 1, no time limit, and the paper's values for MSPT. */
extern Parameters default_parameters(void);

/*
 * Plans one depot's orders.  Where the fleet is too small, the plan serves as much quantity as
 * it can, as instance.h defines that, and only then saves freight.  Working memory is
 * not all released: the host reclaims it.
 */
extern Outcome solve_instance(const Instance *instance, const Parameters *parameters,
							  const Host *host);

/*
 * Reorders the orders of one route of an instance with `driving`, to keep the windows, the depot's
 * hours, the limits of that type's driver and the room for pick-ups, or else to break them least;
 * and then to be short.  No other rule counts, and no shift.
 */
extern void order_visits(const Instance *instance, int32_t *orders, int32_t count, int32_t vehicle,
						 const Host *host);

#endif
