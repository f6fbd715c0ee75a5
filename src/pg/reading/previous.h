/*
 * previous.h
 *	  Reads the saved plan that the `previous` option names, and finds today's orders in it.
 */
#ifndef PAPECP_PG_READING_PREVIOUS_H
#define PAPECP_PG_READING_PREVIOUS_H

#include "pg/input/input.h"

/* Needs the orders.  `order` is their key's column. */
extern void read_previous_plan(Input *input, const Column *order);

/* What the input has for a depot or a type that a plan names, or NULL. */
extern const Depot *same_depot(const Input *input, const char *name);
extern const VehicleType *same_vehicle(const Input *input, const char *name);

/* Warns where the date, the label or the options are not that plan's.  Needs the path pinned. */
extern void compare_with_previous_call(Call *call);

#endif
