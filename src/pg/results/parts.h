/*
 * parts.h
 *	  A plan as the rows that will be saved, for each of its tables.
 */
#ifndef PAPECP_PG_RESULTS_PARTS_H
#define PAPECP_PG_RESULTS_PARTS_H

#include "pg/pricing/day_plan.h"

typedef enum SavedPart
{
	PART_DEPOTS,
	PART_ROUTES,
	PART_ORDERS,
	PART_STOPS, /* version 1.0 lacks this one and the rest */
	PART_DUTIES,
	PART_PICKUPS,
	PART_VEHICLES,
	PART_SETUP,
	PART_MARKS
} SavedPart;

#define PART_COUNT (PART_MARKS + 1)

/* Rows that wait in a tuplestore, where SQL can select from them.  They have no plan_id yet. */
typedef struct PartRows
{
	Tuplestorestate *rows; /* NULL for a part that the plan does not have */
	TupleDesc columns;
} PartRows;

typedef struct PlanRows
{
	const Input *input;
	PartRows parts[PART_COUNT];
	Numeric freight;
	Numeric lower_bound;
	int32 left_behind;
	Jsonb *history; /* what a changed plan adds to its parameters, or NULL */
} PlanRows;

extern const char *part_table(SavedPart part);
extern TupleDesc part_columns(const Call *call, SavedPart part);
extern char *column_list(TupleDesc columns);

extern PlanRows *collect_rows(const DayPlan *plan);

/* Begins the part, if the plan did not have it. */
extern PartRows *open_part(PlanRows *plan, SavedPart part);
extern int32 count_rows(const PlanRows *plan, SavedPart part);

/* Until hide_rows(), statements can select from it under this name. */
extern void show_rows(PlanRows *plan, SavedPart part, const char *name);
extern void hide_rows(const char *name);

#endif
