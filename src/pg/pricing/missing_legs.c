/*
 * missing_legs.c
 *	  Reports the legs of a plan that the `travel` relation lacks.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/pricing/missing_legs.h"

typedef struct LegCount
{
	int32 driven;
	int32 missing;
	const char *first; /* the first that is missing, in words */
} LegCount;

static const char *
describe_end(const PricedRoute *route, const Delivery *delivery)
{
	if (delivery == NULL)
		return describe_depot(route->depot);
	if (delivery->terms->place != NULL)
		return psprintf("place \"%s\"", delivery->terms->place->text);
	return delivery->customer != NULL ? psprintf("customer \"%s\"", delivery->customer->text)
									  : psprintf("order \"%s\"", delivery->key->text);
}

/* NULL stands for the depot.  Between two visits to one customer or place there is no road to look
 * for. */
static void
count_leg(LegCount *count, const PricedRoute *route, const Delivery *from, const Delivery *to,
		  bool by_road)
{
	if (from != NULL && to != NULL && travel_key(from) == travel_key(to) &&
		(from->site.place == to->site.place || from->terms->place != NULL))
		return;
	count->driven++;
	if (!by_road && count->missing++ == 0)
		count->first = psprintf("The first is from %s to %s.", describe_end(route, from),
								describe_end(route, to));
}

static void
count_legs(LegCount *count, const PricedRoute *route)
{
	const Delivery *from = NULL;

	for (int32 i = 0; i < route->report.tour.visits; i++)
	{
		const Delivery *to = route->deliveries[route->visits[i].first];

		CHECK_FOR_INTERRUPTS();
		count_leg(count, route, from, to, route->visits[i].way != BY_LINE);
		from = to;
	}
	if (route->report.tour.returns)
		count_leg(count, route, from, NULL, route->report.tour.way_back != BY_LINE);
}

void
report_missing_legs(const DayPlan *plan)
{
	LegCount count = {0};
	ListCell *cell;

	if (plan->input->travel == NULL)
		return;
	foreach (cell, plan->routes)
		if (((const PricedRoute *) lfirst(cell))->visits != NULL)
			count_legs(&count, lfirst(cell));
	if (count.missing > 0)
		tell_caller(
			plan->input->call, NOTICE,
			psprintf("%d of %d legs %s by the straight line, for want of a row in \"travel\"",
					 count.missing, count.driven, count.missing == 1 ? "goes" : "go"),
			count.first,
			"A null duration is a missing row. Where there is no road, set \"blocked\".");
}
