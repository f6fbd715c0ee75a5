/*
 * offers.h
 *	  Loads again the best routes that a family's sweeps have met, and offers them to the master.
 */
#ifndef PAPECP_OFFERS_H
#define PAPECP_OFFERS_H

#include "solver/prices/sweep.h"

/* It clears the finds. */
extern void offer_finds(Sweep *sweep);

#endif
