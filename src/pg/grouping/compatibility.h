/*
 * compatibility.h
 *	  Reduces the categories of a depot to the rules that tell them apart.
 */
#ifndef PAPECP_PG_GROUPING_COMPATIBILITY_H
#define PAPECP_PG_GROUPING_COMPATIBILITY_H

#include "pg/input/delivery.h"

extern void merge_categories(Delivery *const *deliveries, Order *orders, Instance *instance);

#endif
