/*
 * given_routes.c
 *	  Routes that are decided already, and the plan that they make.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/audit/audit.h"
#include "pg/base/decimal.h"
#include "pg/changing/given_routes.h"
#include "pg/pricing/freight.h"
#include "pg/reading/previous.h"
#include "pg/relations/values.h"
#include "pg/runtime/host.h"

GivenRoute *
copy_route(const GivenRoute *route)
{
	GivenRoute *copy = memcpy(palloc(sizeof(GivenRoute)), route, sizeof(GivenRoute));

	copy->orders = list_copy(route->orders);
	return copy;
}

List *
copy_routes(const List *routes)
{
	List *copies = NIL;
	ListCell *cell;

	foreach (cell, routes)
	{
		CHECK_FOR_INTERRUPTS();
		copies = lappend(copies, copy_route(lfirst(cell)));
	}
	return copies;
}

GivenRoute *
find_route(const List *routes, int32 id)
{
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach (cell, routes)
		if (((const GivenRoute *) lfirst(cell))->id == id)
			return lfirst(cell);
	return NULL;
}

bool
share_a_driver(const GivenRoute *a, const GivenRoute *b)
{
	return a->id == b->id || (a->duty != 0 && a->duty == b->duty && a->depot == b->depot);
}

static int
compare_trips(const ListCell *a, const ListCell *b)
{
	return ((const GivenRoute *) lfirst(a))->trip - ((const GivenRoute *) lfirst(b))->trip;
}

List *
trips_with(const List *routes, const GivenRoute *route)
{
	List *trips = NIL;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach (cell, routes)
		if (share_a_driver(route, lfirst(cell)))
			trips = lappend(trips, lfirst(cell));
	list_sort(trips, compare_trips);
	return trips;
}

Delivery *
find_order(const Input *input, const char *key)
{
	const Key *found =
		dictionary_find(input->order_keys, key, identifying_length(key, input->order_column));

	return found != NULL ? &input->deliveries[found->index] : NULL;
}

List *
routes_of_plan(const DayPlan *plan, const Input *input)
{
	List *routes = NIL;
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);
		GivenRoute *given;

		if (route->located == 0)
			continue;
		given = palloc(sizeof(GivenRoute));
		*given = (GivenRoute){.id = route->id,
							  .depot = same_depot(input, route->depot->name),
							  .vehicle = same_vehicle(input, route->vehicle->name),
							  .shift = route->shift != NULL ? find_shift(input, route->shift->name)
															: NULL,
							  .duty = route->duty,
							  .trip = route->trip};
		for (int32 i = 0; i < route->located; i++)
		{
			Delivery *order = find_order(input, route->deliveries[i]->key->text);

			CHECK_FOR_INTERRUPTS();
			if (order != NULL && order->reasons == 0 && order->depot == given->depot)
				given->orders = lappend(given->orders, order);
		}
		routes = lappend(routes, given);
	}
	return routes;
}

Delivery *
without_route(const Delivery *order, unsigned reasons)
{
	Delivery *copy = memcpy(palloc(sizeof(Delivery)), order, sizeof(Delivery));

	if (reasons == BECAUSE(REASON_SPOT) && order->terms->spot_freight == NULL)
		reasons = BECAUSE(REASON_NO_ROUTE);
	if (order->reasons == 0 || reasons == BECAUSE(REASON_HELD))
		copy->reasons = reasons;
	return copy;
}

Input *
input_of_orders(const Input *input, const List *orders)
{
	Input *part = memcpy(palloc(sizeof(Input)), input, sizeof(Input));
	ListCell *cell;

	part->busy = list_copy(input->busy);
	part->count = 0;
	part->deliveries = palloc_extended(sizeof(Delivery) * list_length(orders), MCXT_ALLOC_HUGE);
	foreach (cell, orders)
	{
		Delivery *copy = &part->deliveries[part->count++];

		CHECK_FOR_INTERRUPTS();
		*copy = *(const Delivery *) lfirst(cell);
		copy->index = NONE;
	}
	return part;
}

void
take_from_fleet(Input *input, const List *routes)
{
	Bitmapset *duties = NULL;
	ListCell *cell;

	foreach (cell, routes)
	{
		const GivenRoute *route = lfirst(cell);
		BusyVehicle *busy;

		CHECK_FOR_INTERRUPTS();
		if (route->duty != 0 && bms_is_member(route->duty, duties))
			continue;
		duties = bms_add_member(duties, route->duty);
		busy = palloc(sizeof(BusyVehicle));
		*busy = (BusyVehicle){route->depot, route->vehicle, route->shift};
		input->busy = lappend(input->busy, busy);
	}
}

static Key *
label(Dictionary *labels, const char *text)
{
	return text != NULL ? dictionary_add(labels, text, strlen(text)) : NULL;
}

/* Fills in what an audit reads from the orders' columns, and returns the order after its last. */
static Delivery *
label_orders(Delivery *order, const GivenRoute *route, Dictionary *ids, Dictionary *labels)
{
	Key *id = label(ids, psprintf("%d", route->id));
	const Key *vehicle = label(labels, route->vehicle != NULL ? route->vehicle->name : NULL);
	const Key *shift = label(labels, route->shift != NULL ? route->shift->name : NULL);
	int32 duty = route->duty != 0 ? route->duty : -route->id;

	id->value = unconstify(GivenRoute *, route);
	for (int32 i = 0; i < list_length(route->orders); i++, order++)
	{
		CHECK_FOR_INTERRUPTS();
		order->reasons = 0;
		order->route_key = id;
		order->vehicle_key = vehicle;
		order->given_stop = i;
		order->shift_key = shift;
		order->duty_key = shift != NULL || duty > 0 ? label(labels, psprintf("%d", duty)) : NULL;
		order->given_trip = route->trip;
	}
	return order;
}

/* The audit has numbered the routes and the duties in its own way. */
static void
restore_names(const DayPlan *plan, int32 last_duty, const Host *host)
{
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		PricedRoute *route = lfirst(cell);
		const GivenRoute *given = route->key->value;

		route->id = given->id;
		route->key = given->key;
		if (route->shift != NULL)
			route->duty = given->duty != 0 ? given->duty : ++last_duty;
		for (int32 i = 0; i < route->count; i++)
			if (route->deliveries[i]->lock != NULL)
				route->key = route->deliveries[i]->lock;
		sort_within_visits(route, host);
	}
}

void
add_up_freight(DayPlan *plan)
{
	ListCell *cell;

	plan->freight = int64_to_numeric(0);
	foreach (cell, plan->routes)
		decimal_accumulate(&plan->freight, ((const PricedRoute *) lfirst(cell))->freight);
	for (int32 i = 0; i < plan->input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		decimal_accumulate(&plan->freight, spot_freight(&plan->input->deliveries[i]));
	}
}

DayPlan *
price_routes(const Input *input, const List *routes, const List *loose)
{
	Dictionary *ids = dictionary_create();
	Dictionary *labels = dictionary_create();
	int32 last_duty = input->last_duty;
	List *orders = NIL;
	Input *audited;
	Delivery *next;
	DayPlan *plan;
	ListCell *cell;

	foreach (cell, routes)
		orders = list_concat(orders, ((const GivenRoute *) lfirst(cell))->orders);
	audited = input_of_orders(input, list_concat(orders, loose));
	next = audited->deliveries;
	foreach (cell, routes)
	{
		next = label_orders(next, lfirst(cell), ids, labels);
		last_duty = Max(last_duty, ((const GivenRoute *) lfirst(cell))->duty);
	}

	audited->call = copy_call(input->call);
	audited->call->quiet = true;
	audited->call->request.job = JOB_AUDIT;
	audited->call->request.strict = false;
	audited->has_stop_order = true;
	audited->count -= list_length(loose);
	plan = audit_input(audited);
	audited->count += list_length(loose);
	audited->call = input->call;

	restore_names(plan, last_duty, create_host());
	sort_routes_by_id(plan->routes);
	add_up_freight(plan);
	return plan;
}

void
report_violations(const DayPlan *plan, bool refuse)
{
	const PricedRoute *first = NULL;
	int32 count = 0;
	const char *detail;
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);

		if (route->violations != NIL && count++ == 0)
			first = route;
	}
	if (first == NULL)
		return;
	detail = psprintf("Route %d: %s.", first->id, (const char *) linitial(first->violations));
	if (refuse)
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
				errmsg("%d route%s would break a rule", count, count == 1 ? "" : "s"),
				errdetail_internal("%s", detail),
				errhint("A plan without the \"strict\" option is saved with its violations."));
	tell_caller(plan->input->call, WARNING,
				psprintf("rules are broken on %d route%s", count, count == 1 ? "" : "s"), detail,
				"The column violations of papecp_plan_routes lists them all.");
}
