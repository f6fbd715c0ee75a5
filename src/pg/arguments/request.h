/*
 * request.h
 *	  The arguments and options of a call, checked.
 */
#ifndef PAPECP_PG_ARGUMENTS_REQUEST_H
#define PAPECP_PG_ARGUMENTS_REQUEST_H

#include "fmgr.h"
#include "utils/date.h"
#include "utils/jsonb.h"
#include "utils/numeric.h"

#include "check/check.h"
#include "solver/solver.h"

/* The arguments of papecp_plan.  Other functions have some of them, in this order. */
typedef enum Argument
{
	ARGUMENT_ORDERS,
	ARGUMENT_MAX_ANGLE,
	ARGUMENT_CUSTOMERS,
	ARGUMENT_DEPOT,
	ARGUMENT_CAPACITY,
	ARGUMENT_METHOD,
	ARGUMENT_TIME_LIMIT,
	ARGUMENT_SEED,
	ARGUMENT_OPTIONS,
	ARGUMENT_LABEL
} Argument;

#define ARGUMENT_COUNT (ARGUMENT_LABEL + 1)

typedef enum Job
{
	JOB_SOLVE,
	JOB_SOLVE_QUERY,
	JOB_AUDIT,
	JOB_PLAN
} Job;

/* What a column of the input is for. */
typedef enum Role
{
	ROLE_ORDER,
	ROLE_CUSTOMER,
	ROLE_QUANTITY,
	ROLE_CATEGORY,
	ROLE_LOCATION,
	ROLE_LONGITUDE,
	ROLE_LATITUDE,
	ROLE_DISTANCE,
	ROLE_VOLUME,
	ROLE_DEPOT,
	ROLE_LOCK,
	ROLE_ROUTE,
	ROLE_VEHICLE,
	ROLE_STOP,
	ROLE_REQUIRES,
	ROLE_WINDOW_START,
	ROLE_WINDOW_END,
	ROLE_SERVICE_TIME,
	ROLE_ZONE,
	ROLE_PRIORITY,
	ROLE_SPOT_FREIGHT,
	ROLE_LOCKED_VEHICLE,
	ROLE_LOCK_CLOSED,
	ROLE_WINDOWS, /* from here on, no role has a usual name */
	ROLE_READY_AT,
	ROLE_PICKUP,
	ROLE_PICKUP_VOLUME,
	ROLE_PLACE,
	ROLE_DAY,
	ROLE_SHIFT,
	ROLE_DUTY,
	ROLE_TRIP
} Role;

#define ROLE_COUNT (ROLE_TRIP + 1)
#define MAX_USUAL_NAMES 3

typedef struct RoleNames
{
	const char *role;
	const char *usual[MAX_USUAL_NAMES + 1]; /* of its column, best first, ending in NULL */
} RoleNames;

extern const RoleNames role_names[ROLE_COUNT];

/* An entry of the `columns` option. */
typedef struct ColumnChoice
{
	bool given;
	const char *name; /* NULL to do without the column */
} ColumnChoice;

/* The set-up tables, for which the `setup` option may name stand-ins. */
typedef enum SetupPart
{
	SETUP_DEPOTS,
	SETUP_VEHICLES,
	SETUP_RATES,
	SETUP_ZONE_RATES,
	SETUP_SHIFTS,
	SETUP_CATEGORIES,
	SETUP_COMPATIBILITY,
	SETUP_CARRIERS
} SetupPart;

#define SETUP_PART_COUNT (SETUP_CARRIERS + 1)

extern const char *const setup_part_names[SETUP_PART_COUNT];
extern char *setup_table_name(SetupPart part);

typedef enum Sharing
{
	SHARE_BY_DISTANCE,
	SHARE_BY_QUANTITY,
	SHARE_BY_CONTRACT
} Sharing;

typedef struct Request
{
	Job job;
	Oid orders; /* or else a query */
	const char *query;
	Oid customers; /* InvalidOid, 0 or NULL where an argument is null */
	Datum depot;
	Numeric capacity;
	double max_angle;
	const char *method; /* NULL for an audit */
	NullableDatum time_limit;
	Parameters parameters; /* with the time limit of the whole call */
	Jsonb *options;
	const char *label;

	ColumnChoice columns[ROLE_COUNT];
	bool strict;
	bool round;
	double max_distance; /* 0 for the default */
	NullableDatum plan_date;
	Oid travel;     /* InvalidOid for none */
	int64 previous; /* a saved plan's id, or 0 */
	double min_saving;
	bool together;
	int32 freight_decimals; /* NONE to leave freight exact */
	double margin;          /* in seconds */
	bool leave_early;
	Oid setup[SETUP_PART_COUNT]; /* InvalidOid for the table itself */
	Sharing shares;
	int32 min_orders;
} Request;

/* The function's own arguments, as those of papecp_plan: null for the ones that it lacks. */
extern NullableDatum *arguments_of(FunctionCallInfo fcinfo, Job job);
extern void read_arguments(Request *request, const NullableDatum *arguments, Job job);

/* The `plan_date` option, or else today. */
extern DateADT plan_day(const Request *request);
extern char *iso_date(DateADT day);

/* Fills in what request->options sets. */
extern void read_options(Request *request);

#endif
