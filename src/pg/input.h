/*
 * input.h
 *	  The input of a call, read from its tables and checked.
 *
 * Amounts are kept here as exact numerics.  The solver sees them as integers and doubles, one
 * depot at a time: see group.h.
 */
#ifndef PAPECP_INPUT_H
#define PAPECP_INPUT_H

#include "pg/decimal.h"
#include "pg/source.h"

/* Distances are whole millionths of a kilometre, or of a plane's unit. */
#define DISTANCE_DECIMALS 6
#define DISTANCE_STEPS 1e6

/* Why an order has no route.  Of several reasons, the first is reported. */
typedef enum Reason
{
	REASON_UNKNOWN_CUSTOMER,
	REASON_NO_LOCATION,
	REASON_INVALID_LOCATION,
	REASON_TOO_FAR,
	REASON_INVALID_QUANTITY,
	REASON_OVER_CAPACITY,
	REASON_UNKNOWN_CATEGORY,
	REASON_UNKNOWN_DEPOT,
	REASON_NO_RATE,
	REASON_NO_VEHICLE,
	REASON_NO_ROUTE /* in an audit */
} Reason;

#define REASON_COUNT (REASON_NO_ROUTE + 1)
#define BECAUSE(reason) (1U << (reason))

/* The two ways in which an order takes up room. */
typedef enum Measure
{
	QUANTITY,
	VOLUME
} Measure;

#define MEASURE_COUNT (VOLUME + 1)

typedef struct Depot Depot;

/* A place as seen from a depot. */
typedef struct Bearing
{
	const Depot *depot; /* NULL until it is measured */
	double distance;
	double degrees; /* 0 to 360, exclusive */
} Bearing;

/* A distinct location. */
typedef struct Place
{
	Position given;
	Position world; /* longitude and latitude on WGS 84; on a plane, the same as given */
	int32 srid;
	unsigned reasons; /* what makes it unusable */
	Bearing bearing;  /* the last one measured, since many orders share a place */
} Place;

#define NO_CONTRACT (-1.0)

/* Where an order or a customer is. */
typedef struct Site
{
	Place *place;             /* NULL for none */
	double contract_distance; /* NO_CONTRACT for none, NaN for an invalid one */
} Site;

struct Depot
{
	const char *name; /* NULL for the depot argument */
	Place *place;
	int32 rank; /* among the depots, by name */
};

typedef struct Category
{
	const char *name;
	int32 rank;       /* among the categories, by name */
	List *compatible; /* itself and the others that it may ride with, by rank */
	int32 rule;       /* its row of Instance.compatible while an instance is built; else NONE */
} Category;

typedef struct Rate
{
	Numeric up_to;
	Numeric price;
} Rate;

typedef struct VehicleType
{
	const char *name;             /* NULL for the capacity argument */
	Numeric limit[MEASURE_COUNT]; /* NULL for none */
	Numeric fixed_cost;
	Numeric cost_per_km;
	Numeric cost_per_stop;
	Numeric minimum_freight;
	List *rates;   /* nearest first */
	Vehicle model; /* all but its capacity and volume, whose unit depends on the orders */
} VehicleType;

/* An order, and what becomes of it. */
typedef struct Delivery
{
	const Key *key;
	const Key *customer;
	const Key *category_key;
	const Key *depot_key;
	const Key *lock;
	Numeric quantity;            /* as given, even if invalid */
	Numeric load[MEASURE_COUNT]; /* NULL where missing or invalid */
	Site site;
	Category *category;
	const Depot *depot;

	/* The user's own plan, for an audit. */
	const Key *route_key;
	const Key *vehicle_key;
	double given_stop;

	bool measured;   /* it has a depot and a usable place, and so these three: */
	int32 azimuth;   /* the solver's, or NO_AZIMUTH */
	Bearing bearing; /* to a millionth, whatever the `round` option says */
	double distance; /* the one billed */

	unsigned reasons;
	int32 index; /* among the orders of its Instance */
} Delivery;

/* The columns that say where an order goes, on the orders or on their customers. */
typedef struct LocationColumns
{
	Column *shape;
	Column *longitude;
	Column *latitude;
	Column *distance;
} LocationColumns;

typedef struct Input
{
	Call *call;
	const Source *source;
	Delivery *deliveries; /* as they were read */
	int32 count;

	List *depots; /* by rank */
	VehicleType *vehicles;
	int32 vehicle_count;

	Dictionary *places;
	Dictionary *customer_keys;
	Dictionary *category_keys;
	Dictionary *depot_keys;
	Dictionary *lock_keys;

	bool has_category;
	bool has_stop_order;
	bool limits_volume;
	int32 srid; /* the one that all measured orders on the earth share, or else WGS 84 */
} Input;

/* The customers relation that an input's orders refer to. */
typedef struct Customers
{
	const Source *source;
	Column *key;
	LocationColumns location;
	const char *condition; /* SQL that matches its key to an order's */
} Customers;

/* input.c: leaves the search path pinned. */
extern Input *read_input(Call *call);

/* orders.c: returns the customers that remain to be read, if any. */
extern const Customers *read_orders(Input *input);

/* customers.c */
extern const Customers *find_customers(const Input *input, const Column *customer,
									   LocationColumns *on_orders);
extern void read_customers(Input *input, const Customers *customers);

/* places.c */
extern LocationColumns find_location_columns(const Source *source, const Call *call);
extern bool has_location(const LocationColumns *columns);
extern Place *place_of_shape(Input *input, Datum shape, Oid type);
extern Site read_site(Input *input, const RowScan *scan, const LocationColumns *columns);
extern void project_places(Input *input);

/* bearings.c */
extern void measure_deliveries(Input *input);

/* depots.c */
extern void read_depots(Input *input);
extern void assign_depots(Input *input);
extern const char *describe_depot(const Depot *depot);

/* fleet.c */
extern void read_fleet(Input *input);
extern VehicleType *find_vehicle(const Input *input, const char *name); /* or NULL */

/* categories.c */
extern void assign_categories(Input *input);
extern void merge_categories(Delivery *const *deliveries, Order *orders, Instance *instance);

/* reasons.c */
extern const char *reason_name(Reason reason);
extern Reason first_reason(unsigned reasons);

/* Raises one warning with the counts, or under `strict` an error. */
extern void report_unassigned(Input *input);

#endif
