/*
 * direction.h
 *	  Which way round a route goes, where that changes neither its freight nor its length.
 */
#ifndef PAPECP_TOURS_DIRECTION_H
#define PAPECP_TOURS_DIRECTION_H

#include "solver/model/plan.h"

/* The way in which its quantity rides less far, or failing that its visits come sooner. */
extern void choose_directions(Plan *plan);

#endif
