/*
 * shorten.h
 *	  The second objective: less distance driven, at no more freight.
 */
#ifndef PAPECP_SHORTEN_H
#define PAPECP_SHORTEN_H

#include "solver/model/plan.h"

/* The plan's lists must be in visiting order, and stay so. */
extern void shorten_tours(Plan *plan, double until);

#endif
