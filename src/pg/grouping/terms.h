/*
 * terms.h
 *	  Puts the terms of a depot's orders and locks into its instance.
 */
#ifndef PAPECP_PG_GROUPING_TERMS_H
#define PAPECP_PG_GROUPING_TERMS_H

#include "pg/grouping/depot_group.h"

/* Needs the vehicles and the locks numbered. */
extern void apply_terms(DepotGroup *group);

#endif
