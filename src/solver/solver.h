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
 * it can, then as many orders of zero quantity, and only then saves freight.  Working memory is
 * not all released: the host reclaims it.
 */
extern Outcome solve_instance(const Instance *instance, const Parameters *parameters,
							  const Host *host);

#endif
