/*
 * locks.c
 *	  Reads what the orders of a lock say about its vehicle, and whether it is closed.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/input/depot.h"
#include "pg/input/input.h"
#include "pg/input/vehicle.h"
#include "pg/reading/locks.h"
#include "pg/relations/values.h"

static const VehicleType *
read_locked_vehicle(const Input *input, const RowScan *scan, Column *column, const Delivery *order)
{
	const char *name = read_optional_text(scan, column);
	const VehicleType *vehicle = name != NULL ? find_vehicle(input, name) : NULL;

	if (name != NULL && vehicle == NULL)
		ereport(
			ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
			errmsg("lock \"%s\" of %s is on vehicle \"%s\", which is not in papecp_vehicles",
				   order->lock->text, input->source->label, name),
			errdetail("Order \"%s\" names it in column \"%s\".", order->key->text, column->name));
	return vehicle;
}

void
read_lock_terms(const Input *input, const RowScan *scan, Column *const *columns,
				const Delivery *order, Key *lock)
{
	const VehicleType *vehicle =
		read_locked_vehicle(input, scan, columns[ROLE_LOCKED_VEHICLE], order);
	bool closed = read_flag(scan, columns[ROLE_LOCK_CLOSED], false);
	LockTerms *terms;

	if (vehicle == NULL && !closed)
		return;
	if (lock->value == NULL)
		lock->value = MemoryContextAllocZero(input->call->memory, sizeof(LockTerms));
	terms = lock->value;

	if (vehicle != NULL && terms->vehicle != NULL && vehicle != terms->vehicle)
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
				errmsg("lock \"%s\" of %s is on two vehicles", lock->text, input->source->label),
				errdetail("Order \"%s\" names \"%s\", and another order names \"%s\".",
						  order->key->text, vehicle->name, terms->vehicle->name),
				errhint("Give all its orders the same %s, or null.",
						columns[ROLE_LOCKED_VEHICLE]->name));
	if (vehicle != NULL)
		terms->vehicle = vehicle;
	terms->closed |= closed;
}

void
check_locked_vehicles(const Input *input)
{
	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *delivery = &input->deliveries[i];
		const LockTerms *terms = delivery->lock != NULL ? delivery->lock->value : NULL;

		CHECK_FOR_INTERRUPTS();
		if (terms == NULL || terms->vehicle == NULL || delivery->depot == NULL ||
			runs_from(terms->vehicle, delivery->depot))
			continue;
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
				errmsg("lock \"%s\" of %s is on %s, which belongs to depot \"%s\"",
					   delivery->lock->text, input->source->label, describe_vehicle(terms->vehicle),
					   terms->vehicle->depot_name),
				errdetail("Order \"%s\" leaves from %s.", delivery->key->text,
						  describe_depot(delivery->depot)));
	}
}
