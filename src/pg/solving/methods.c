/*
 * methods.c
 *	  Keeps the paper's methods from the rules that they do not know.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/solving/methods.h"

static void
refuse(const Input *input, const char *rule, const char *remedy)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("method \"%s\" cannot obey %s", input->call->request.method, rule),
			errhint("Use method \"auto\", or %s.", remedy));
}

/* The first column of papecp_vehicles that asks for such a rule, or NULL. */
static const char *
unknown_column(const VehicleType *type)
{
	if (type->driver.speed > 0)
		return "speed";
	if (isfinite(type->driver.max_length))
		return "max_length";
	if (type->model.cost_per_km_driven > 0)
		return "cost_per_km_driven";
	return NULL;
}

static void
refuse_vehicle(const Input *input, const VehicleType *type)
{
	const char *column = unknown_column(type);

	if (column != NULL)
		refuse(input, psprintf("the \"%s\" of vehicle \"%s\"", column, type->name),
			   psprintf("set papecp_vehicles.%s to null", column));
	if (type->model.available != UNLIMITED)
		refuse(input, psprintf("the \"available\" limit of vehicle \"%s\"", type->name),
			   "set papecp_vehicles.available to null");
}

static void
refuse_spot_freight(const DepotGroup *group)
{
	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (group->orders[i].has_spot)
			refuse(
				group->input,
				psprintf("the \"spot_freight\" of order \"%s\"", group->deliveries[i]->key->text),
				"take spot_freight out of the \"columns\" option");
	}
}

static void
refuse_timing_and_pickups(const Input *input)
{
	static const Role roles[] = {ROLE_WINDOWS, ROLE_READY_AT, ROLE_PICKUP, ROLE_PICKUP_VOLUME,
								 ROLE_PLACE};
	const Request *request = &input->call->request;

	for (size_t i = 0; i < lengthof(roles); i++)
		if (request->columns[roles[i]].name != NULL)
			refuse(input, psprintf("the \"%s\" column", role_names[roles[i]].role),
				   psprintf("take %s out of the \"columns\" option", role_names[roles[i]].role));
	if (request->margin > 0)
		refuse(input, "the \"margin\" option", "plan without it");
	if (request->leave_early)
		refuse(input, "the \"leave\" option", "plan without it");
}

void
refuse_unknown_rules(const Input *input, const List *groups)
{
	const Request *request = &input->call->request;
	ListCell *cell;

	if (request->parameters.method == METHOD_AUTO)
		return;
	if (request->previous != 0)
		refuse(input, "the \"previous\" option", "plan afresh");
	if (input->travel != NULL)
		refuse(input, "the \"travel\" option", "plan without it and without \"speed\"");
	if (input->shift_count > 0)
		refuse(input, psprintf("shift \"%s\" of papecp_shifts", input->shifts[0].name),
			   "delete the shifts");
	refuse_timing_and_pickups(input);
	foreach (cell, groups)
	{
		const DepotGroup *group = lfirst(cell);

		for (int32 type = 0; type < group->instance.vehicle_count; type++)
			refuse_vehicle(input, group->types[type]);
		refuse_spot_freight(group);
	}
}
