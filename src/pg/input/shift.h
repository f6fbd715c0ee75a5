/*
 * shift.h
 *	  A row of papecp_shifts.
 */
#ifndef PAPECP_PG_INPUT_SHIFT_H
#define PAPECP_PG_INPUT_SHIFT_H

#include "pg/input/vehicle.h"

/* No price is NULL. */
typedef struct ShiftType
{
	const char *name;
	const VehicleType *vehicle;
	const Depot *depot; /* NULL for each depot that has the type */
	bool is_worked;     /* on the plan's date */

	Numeric cost_per_shift;
	Numeric cost_per_hour;
	Numeric overtime_per_hour;
	Shift model; /* without its vehicle, whose number depends on the depot */
} ShiftType;

static inline bool
belongs_to(const ShiftType *shift, const Depot *depot)
{
	return (shift->depot == NULL || shift->depot == depot) && runs_from(shift->vehicle, depot);
}

#endif
