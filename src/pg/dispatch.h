/*
 * dispatch.h
 *	  Routes with their exact figures, whether the solver made them or the user did.
 */
#ifndef PAPECP_DISPATCH_H
#define PAPECP_DISPATCH_H

#include "utils/tuplestore.h"

#include "pg/group.h"

typedef struct Route
{
	const Key *key;          /* the user's label, or NULL */
	const Depot *depot;      /* in an audit, NULL if unknown */
	const DepotGroup *group; /* NULL if `located` is zero */
	Delivery **deliveries;   /* in visiting order */
	int32 count;
	int32 located; /* the first ones, which are in the group: all of them, but in an audit */
	Numeric load[MEASURE_COUNT];

	/* Set by measure_route(), which needs a located order. */
	RouteReport report;
	const VehicleType *vehicle;
	Numeric freight;

	double length;
	List *violations; /* of C strings */
} Route;

typedef struct Dispatch
{
	Input *input;
	List *routes; /* in the order of their route_id */
	List *groups;
	Numeric freight;
	Numeric lower_bound; /* NULL where the method proves none */
} Dispatch;

/* solve.c */
extern Dispatch *solve_input(Input *input);

/* audit.c */
extern Dispatch *audit_input(Input *input);

/* route.c: a route of located orders.  It keeps the array. */
extern Route *create_route(const DepotGroup *group, Delivery **deliveries, int32 count);
extern void add_up_loads(Route *route);

/* Checks the route on one type of vehicle or, given NONE, on the one that suits it best. */
extern RouteReport try_vehicle(const Route *route, int32 vehicle, const Host *host);

/* The same, and keeps the report, the vehicle and the exact freight. */
extern void measure_route(Route *route, int32 vehicle, const Host *host);

/* Does the located order at this position begin a stop? */
extern bool begins_stop(const Route *route, int32 position);

/* freight.c */
extern Numeric route_freight(const Route *route);

typedef struct Shares Shares;

/* next_share() takes the route's orders in turn, and may run in a short-lived context. */
extern Shares *begin_shares(const Route *route);
extern Numeric next_share(Shares *shares);

/* violations.c: each adds to route->violations. */
extern void add_violation(Route *route, const char *format, ...) pg_attribute_printf(2, 3);
extern void describe_violations(Route *route);
extern void describe_bad_orders(Route *route);

/* spanning.c: the rules that no route shows on its own. */
extern void describe_split_locks(const Dispatch *dispatch);
extern void describe_split_bundles(const DepotGroup *group, const List *routes, const Host *host);
extern void describe_fleet_use(const DepotGroup *group, const List *routes);

/* allotment.c: measures a depot's audited routes, each on the vehicle that it is to be billed for.
 */
extern void allot_vehicles(const DepotGroup *group, const List *routes, const Host *host);

/* tours.c */
extern void measure_tours(const Dispatch *dispatch);
extern Datum tour_line(const Route *route);

/* rows.c */
extern void put_deliveries(const Dispatch *dispatch, Tuplestorestate *rows, TupleDesc columns);
extern void put_routes(const Dispatch *dispatch, Tuplestorestate *rows, TupleDesc columns);
extern Datum text_array(const List *strings);

/* save.c */
extern void check_can_save(const Call *call);
extern int64 save_plan(const Dispatch *dispatch, FunctionCallInfo fcinfo);

#endif
