/*
 * bundles.c
 *	  Verifies that one customer's orders of one category are divided only where they must be.
 *
 * A bundle's free orders ride with its locked ones where there is room.  Otherwise they ride, or
 * are left, all together, unless no available type of vehicle takes them all.  An order that no
 * available type takes even alone is no part of its bundle.
 */
#include "check/common.h"

#define SEVERAL (-2)

/* In the three that name a route: NONE until there is one, and SEVERAL once there are two. */
typedef struct BundleRecord
{
	Cargo free_cargo;
	int32_t route;
	int32_t locked_route;
	int32_t free_route;
	bool left; /* some free order is unassigned */
} BundleRecord;

/* Whether a type that has more than `used` vehicles takes the cargo. */
static bool
fleet_takes(const Instance *instance, const int32_t *used, const Cargo *cargo)
{
	for (int32_t type = 0; type < instance->vehicle_count; type++)
	{
		const Vehicle *vehicle = &instance->vehicles[type];

		if (vehicle->available > used[type] && cargo_violations(vehicle, cargo) == 0)
			return true;
	}
	return false;
}

static bool
is_carriable(const Instance *instance, const Cargo *cargo)
{
	static const int32_t none_used[MAX_VEHICLES];

	return fleet_takes(instance, none_used, cargo);
}

/* Left, and no vehicle could have taken it even alone. */
static bool
is_set_aside(const Instance *instance, const Ledger *ledger, int32_t order)
{
	Cargo cargo = {0};

	cargo_add(&cargo, &instance->orders[order]);
	return ledger->route_of[order] == NONE && !is_carriable(instance, &cargo);
}

static void
note_route(int32_t *noted, int32_t route)
{
	*noted = *noted == NONE || *noted == route ? route : SEVERAL;
}

static void
record_bundles(const Instance *instance, const Ledger *ledger, BundleRecord *records,
			   const Host *host)
{
	for (int32_t bundle = 0; bundle < instance->order_count; bundle++)
	{
		check_pace(host, bundle);
		records[bundle] = (BundleRecord){.route = NONE, .locked_route = NONE, .free_route = NONE};
	}
	for (int32_t index = 0; index < instance->order_count; index++)
	{
		const Order *order = &instance->orders[index];
		BundleRecord *record = &records[order->bundle];
		int32_t route = ledger->route_of[index];

		check_pace(host, index);
		if (is_set_aside(instance, ledger, index))
			continue;
		if (order->lock == NONE)
			cargo_add(&record->free_cargo, order);
		if (route == NONE)
			record->left = true;
		else
		{
			note_route(&record->route, route);
			note_route(order->lock == NONE ? &record->free_route : &record->locked_route, route);
		}
	}
}

/*
 * Whether the free orders could be added to the finished route of their bundle's one lock.  They
 * bring no new stop, azimuth or category, so only the cargo matters.
 */
static bool
lock_has_room(const Instance *instance, const InstancePlan *plan, const Ledger *ledger,
			  const BundleRecord *record)
{
	Cargo cargo = record->free_cargo;

	if (record->locked_route < 0 || (record->free_route == record->locked_route && !record->left))
		return false;
	cargo.quantity += ledger->cargo_of[record->locked_route].quantity;
	cargo.volume += ledger->cargo_of[record->locked_route].volume;
	return cargo_violations(&instance->vehicles[plan->routes[record->locked_route].vehicle],
							&cargo) == 0;
}

static const char *
free_order_fault(const Instance *instance, const InstancePlan *plan, const Ledger *ledger,
				 const BundleRecord *record, int32_t order)
{
	bool divided = record->free_route == SEVERAL || (record->free_route != NONE && record->left);
	bool indivisible;
	Cargo cargo = {0};

	if (lock_has_room(instance, plan, ledger, record))
		return "an order rides apart from its bundle's lock, which has room for it";
	if (!divided && !record->left)
		return NULL;

	indivisible = is_carriable(instance, &record->free_cargo);
	if (divided && indivisible)
		return "a bundle that one vehicle could carry is divided";
	cargo_add(&cargo, &instance->orders[order]);
	if (plan->unassigned[order] == NO_VEHICLE &&
		fleet_takes(instance, ledger->used, indivisible ? &record->free_cargo : &cargo))
		return "an order is left although a vehicle is free for it";
	return NULL;
}

static Fault
verify_records(const Instance *instance, const InstancePlan *plan, const Ledger *ledger,
			   const BundleRecord *records, const Host *host)
{
	int32_t divided = 0;

	for (int32_t index = 0; index < instance->order_count; index++)
	{
		const Order *order = &instance->orders[index];
		const char *message = NULL;

		check_pace(host, index);
		if (order->lock == NONE && !is_set_aside(instance, ledger, index))
			message = free_order_fault(instance, plan, ledger, &records[order->bundle], index);
		if (message != NULL)
			return fault_at(message, ledger->route_of[index], index);
		divided += records[index].route == SEVERAL;
	}
	if (divided > plan->divided_bundles)
		return fault_at("a bundle is divided without notice", NONE, NONE);
	return no_fault();
}

Fault
check_bundles(const Instance *instance, const InstancePlan *plan, const Ledger *ledger,
			  const Host *host)
{
	BundleRecord *records =
		host->allocate(host->context, sizeof(BundleRecord) * ((size_t) instance->order_count + 1));
	Fault fault;

	record_bundles(instance, ledger, records, host);
	fault = verify_records(instance, plan, ledger, records, host);
	host->release(host->context, records);
	return fault;
}
