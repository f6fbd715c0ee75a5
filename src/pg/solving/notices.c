/*
 * notices.c
 *	  Tells the caller what the rows of a plan do not.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/solving/notices.h"

#define TYPES_NAMED 8

typedef struct Shortage
{
	int32 covered; /* of the orders left, those that the vehicles below would take */
	int32 vehicles;
	int32 types;
	bool has_drivers; /* some are of a type with shifts */
	StringInfoData listing;
} Shortage;

static const char *
plural(int32 count)
{
	return count == 1 ? "" : "s";
}

static int32
count_without_vehicle(const DepotPlan *plan)
{
	int32 count = 0;

	for (int32 i = 0; i < plan->group->instance.order_count; i++)
		count += plan->solved.unassigned[i] == NO_VEHICLE;
	return count;
}

/* Returns false if the solver named none. */
static bool
list_more_vehicles(Shortage *shortage, const DepotPlan *plan)
{
	const DepotGroup *group = plan->group;
	int32 before = shortage->vehicles;

	for (int32 type = 0; type < group->instance.vehicle_count; type++)
	{
		int32 more = plan->solved.more_vehicles[type];

		shortage->vehicles += more;
		shortage->has_drivers |= more > 0 && !is_bookable(group, type);
		if (more == 0 || ++shortage->types > TYPES_NAMED)
			continue;
		appendStringInfo(&shortage->listing, "%s%d \"%s\"", shortage->types > 1 ? ", " : "", more,
						 group->types[type]->name);
		if (list_length(group->input->depots) > 1)
			appendStringInfo(&shortage->listing, " at %s", describe_depot(group->depot));
	}
	return shortage->vehicles > before;
}

/* The solver never sees the orders of a depot where no type of vehicle runs. */
static int32
count_left(const Input *input, const Depot **bare_depot)
{
	int32 left = 0;

	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (delivery->reasons != BECAUSE(REASON_NO_VEHICLE))
			continue;
		left++;
		if (delivery->depot->vehicle_count == 0 &&
			(*bare_depot == NULL || delivery->depot->rank < (*bare_depot)->rank))
			*bare_depot = delivery->depot;
	}
	return left;
}

const char *
explain_short_fleet(const Input *input, const List *depot_plans)
{
	const Depot *bare_depot = NULL;
	int32 left = count_left(input, &bare_depot);
	Shortage shortage = {0};
	bool proved = true;
	StringInfoData text;
	ListCell *cell;

	if (left == 0)
		return NULL;
	initStringInfo(&shortage.listing);
	foreach (cell, depot_plans)
	{
		const DepotPlan *plan = lfirst(cell);
		int32 count = count_without_vehicle(plan);

		if (count > 0 && !plan->solved.serves_most)
			proved = false;
		if (list_more_vehicles(&shortage, plan))
			shortage.covered += count;
	}

	initStringInfo(&text);
	appendStringInfo(&text, "It is %s that no plan serves more with this fleet.",
					 proved ? "proved" : "not proved");
	appendStringInfoString(&text, " More means quantity, by priority, and not orders.");
	if (list_length(input->depots) > 1)
		appendStringInfoString(&text, " It assumes that each order keeps its depot.");
	if (shortage.vehicles > 0)
		appendStringInfo(&text, " %d more vehicle%s would carry %s: %s%s.", shortage.vehicles,
						 plural(shortage.vehicles),
						 shortage.covered == left ? "the rest"
												  : psprintf("%d of the rest", shortage.covered),
						 shortage.listing.data, shortage.types > TYPES_NAMED ? ", and others" : "");
	if (shortage.vehicles > 0)
		appendStringInfoString(&text,
							   " That takes a new plan for the whole day, and fewer may do.");
	if (shortage.has_drivers)
		appendStringInfoString(&text, " For a type with shifts, they are drivers.");
	if (bare_depot != NULL)
		appendStringInfo(&text, " No type of vehicle runs from %s.", describe_depot(bare_depot));
	return text.data;
}

void
report_bundles(Call *call, const List *depot_plans)
{
	int32 divided = 0;
	const Key *costly = NULL;
	ListCell *cell;

	foreach (cell, depot_plans)
	{
		const DepotPlan *plan = lfirst(cell);

		divided += plan->solved.divided_bundles;
		if (costly == NULL && plan->solved.dividing_saves)
			costly = plan->group->deliveries[plan->solved.costly_order]->customer;
	}
	if (divided > 0)
		tell_caller(call, NOTICE,
					psprintf("a customer's orders of one category were divided in %d case%s",
							 divided, plural(divided)),
					"No vehicle that is left idle could take them all.", NULL);
	if (costly != NULL)
		tell_caller(
			call, NOTICE,
			psprintf("option \"together\" raises the freight: the orders of customer \"%s\" "
					 "would cost less on separate vehicles",
					 costly->text),
			NULL, "Set \"together\" to false to let a customer's orders ride apart.");
}

static int32
count_staying(const DayPlan *plan)
{
	int32 count = 0;
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		for (int32 i = 0; i < route->count; i++)
			count += route->deliveries[i]->saved_route != NULL &&
					 route->deliveries[i]->saved_route->route_id == route->id;
	}
	return count;
}

void
report_replanning(const DayPlan *plan, const List *depot_plans)
{
	const Input *input = plan->input;
	long long previous = input->call->request.previous;
	const Depot *afresh = NULL;
	int32 carried = input->from_stopped;
	const char *moves;
	ListCell *cell;

	if (previous == 0)
		return;
	foreach (cell, depot_plans)
	{
		const DepotPlan *of_depot = lfirst(cell);

		if (afresh == NULL && of_depot->group->instance.previous != NULL &&
			!of_depot->solved.repaired)
			afresh = of_depot->group->depot;
	}
	for (int32 i = 0; i < input->count; i++)
		carried += input->deliveries[i].saved_route != NULL;
	if (carried == 0)
		return;
	moves = psprintf("%d of its %d order%s changed route", carried - count_staying(plan),
					 carried + input->routed_elsewhere, plural(carried + input->routed_elsewhere));

	if (afresh == NULL)
		tell_caller(input->call, NOTICE, psprintf("plan %lld was repaired: %s", previous, moves),
					NULL, NULL);
	else
		tell_caller(
			input->call, NOTICE,
			psprintf("a fresh plan was better than a repair of plan %lld: %s", previous, moves),
			psprintf("At %s it serves more, or saves more than \"min_saving\".",
					 describe_depot(afresh)),
			NULL);
}
