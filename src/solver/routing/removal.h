/*
 * removal.h
 *	  The first half of a step over tours: lift jobs that lie near each other.
 */
#ifndef PAPECP_REMOVAL_H
#define PAPECP_REMOVAL_H

#include "solver/routing/routing.h"

/* It may also change the vehicles of the tours that it cuts, and open an empty tour. */
extern void remove_strings(Routing *routing);

#endif
