/*
 * pack.c
 *	  Turns a layout into a plan.
 *
 * A flow spreads the items over the routes as if they could be divided.  Rounding it overloads
 * some routes a little, which a tabu search over moves and swaps then mends.
 */
#include "solver/bound/layouts/pack.h"

#include "solver/bound/cuts/network.h"
#include "solver/bound/layouts/tuning.h"
#include "solver/model/first_fit.h"

typedef struct Packing
{
	const Domains *domains;
	Network network; /* of one type for each route */
	int32_t *route_of;
	int32_t *free_at;
	double (*load)[MOST_RESOURCES];
	double *overload;
	double *urgency; /* an overload counts this much extra; it grows while the route is stuck */
	int32_t *first;  /* each route's items, listed through `next` */
	int32_t *next;
} Packing;

static const DomainItem nothing = {.item = NONE};

static inline double
overload_after(const Packing *packing, int32_t route, const DomainItem *in, const DomainItem *out)
{
	const double *capacity = packing->domains->capacity[packing->network.types[route].vehicle];
	double overload = 0;

	for (int32_t r = 0; r < packing->domains->resource_count; r++)
	{
		double excess = packing->load[route][r] + in->size[r] - out->size[r] - capacity[r];

		overload += excess > 0 ? excess / capacity[r] : 0;
	}
	return overload;
}

static void
shift_load(Packing *packing, int32_t item, double sign)
{
	int32_t route = packing->route_of[item];

	for (int32_t r = 0; r < packing->domains->resource_count; r++)
		packing->load[route][r] += sign * packing->domains->items[item].size[r];
	packing->overload[route] = overload_after(packing, route, &nothing, &nothing);
}

static void
place(Packing *packing, int32_t item, int32_t route)
{
	if (packing->route_of[item] != NONE)
	{
		int32_t *link = &packing->first[packing->route_of[item]];

		while (*link != item)
			link = &packing->next[*link];
		*link = packing->next[item];
		shift_load(packing, item, -1);
	}
	packing->route_of[item] = route;
	packing->next[item] = packing->first[route];
	packing->first[route] = item;
	shift_load(packing, item, 1);
}

/* Each item, largest first, goes where most of its group's flow is still to be made good. */
static void
round_flow(Packing *packing)
{
	const Domains *domains = packing->domains;
	Run *run = domains->problem->run;
	SortEntry *order = ALLOCATE(run, SortEntry, domains->item_count);
	bool *stranded = ALLOCATE(run, bool, packing->network.group_count);

	network_flow(&packing->network, QUANTITY, 1, stranded);
	for (int32_t d = 0; d < domains->item_count; d++)
		order[d] = (SortEntry){-domains->items[d].size[QUANTITY], d};
	sort_entries(run, order, domains->item_count);
	for (int32_t i = 0; i < domains->item_count; i++)
	{
		int32_t d = order[i].index;
		GroupLink *widest = NULL;

		packing->route_of[d] = NONE;
		FOR_EACH_GROUP_LINK (link, &packing->network, packing->network.group_of[d])
			if (widest == NULL || link->flow > widest->flow)
				widest = link;
		spend(run, 30);
		if (widest == NULL)
			continue;
		widest->flow -= domains->items[d].size[QUANTITY];
		place(packing, d, widest->type);
	}
	RELEASE(run, order, stranded);
}

static inline bool
may_carry(const Packing *packing, int32_t route, int32_t item)
{
	const RouteType *type = &packing->network.types[route];

	return packing->domains->items[item].level <= type->level &&
		   has_bit(domain_members(packing->domains, type->domain), item);
}

/* The best move or swap out of an overloaded route, even if it only passes the overload on. */
static void
relieve(Packing *packing, int32_t route, int32_t iteration)
{
	const DomainItem *items = packing->domains->items;
	Run *run = packing->domains->problem->run;
	double least = INFINITY;
	int32_t best[3] = {NONE, NONE, NONE}; /* the item, its new route, and what comes back */

	for (int32_t d = packing->first[route]; d != NONE; d = packing->next[d])
	{
		if (packing->free_at[d] > iteration)
			continue;
		FOR_EACH_GROUP_LINK (link, &packing->network, packing->network.group_of[d])
		{
			int32_t to = link->type;
			int32_t back = NONE;
			double base = 1e-6 * random_fraction(run);
			int64_t work = 0;

			if (to == route)
				continue;
			do
			{
				const DomainItem *returned = back == NONE ? &nothing : &items[back];

				work += 6;
				if (back == NONE ||
					(packing->free_at[back] <= iteration && may_carry(packing, route, back)))
				{
					double rest = overload_after(packing, route, returned, &items[d]);
					double change =
						base + (1 + packing->urgency[route]) * (rest - packing->overload[route]) +
						(1 + packing->urgency[to]) *
							(overload_after(packing, to, &items[d], returned) -
							 packing->overload[to]);

					if (change < least && rest < packing->overload[route])
					{
						least = change;
						best[0] = d;
						best[1] = to;
						best[2] = back;
					}
				}
				back = back == NONE ? packing->first[to] : packing->next[back];
			} while (back != NONE);
			spend(run, work);
		}
	}
	if (least >= 0)
		packing->urgency[route] += URGENCY_STEP;
	for (int32_t side = 0; side <= 2 && best[side] != NONE; side += 2)
	{
		place(packing, best[side], side == 0 ? best[1] : route);
		packing->free_at[best[side]] = iteration + 2 + random_below(run, TENURE);
	}
}

static void
mend_overloads(Packing *packing, double until)
{
	Run *run = packing->domains->problem->run;
	int32_t routes = packing->network.type_count;

	for (int32_t iteration = 0; iteration < MOVES_PER_ROUTE * routes && run->now < until;
		 iteration++)
	{
		int32_t route = random_below(run, routes);
		int32_t left = routes;

		for (; left > 0 && packing->overload[route] == 0; left--)
			route = (route + 1) % routes;
		if (left == 0)
			return;
		spend(run, 20 + routes - left);
		relieve(packing, route, iteration);
	}
}

/* The plan's own rules have the last word on every item. */
static void
write_routes(const Packing *packing, Plan *plan)
{
	const Domains *domains = packing->domains;
	const Item *items = domains->problem->items;
	int32_t *written = packing->first; /* now each route's number in the plan */

	plan_reset(plan);
	for (int32_t route = 0; route < packing->network.type_count; route++)
		written[route] = NONE;
	for (int32_t d = 0; d < domains->item_count; d++)
		if (packing->route_of[d] != NONE && items[domains->items[d].item].lock != NONE)
			written[packing->route_of[d]] = items[domains->items[d].item].lock;
	for (int32_t d = domains->item_count - 1; d >= 0; d--)
	{
		int32_t item = domains->items[d].item;
		int32_t route = packing->route_of[d];

		if (route == NONE || items[item].lock != NONE)
			continue;
		if (written[route] == NONE)
			written[route] = plan_start_route(plan, item);
		else
			plan_insert(plan, written[route], item);
		spend(domains->problem->run, 40);
	}
	insert_unserved(plan);
}

void
pack_layout(const Domains *domains, const RouteType *types, int32_t type_count, double until,
			Plan *plan)
{
	Run *run = domains->problem->run;
	RouteType *routes = ALLOCATE(run, RouteType, domains->item_count);
	int32_t count = 0;
	uint64_t *holds;
	Packing packing;

	for (int32_t t = 0; t < type_count; t++)
		for (int32_t copy = 0; copy < types[t].count - 0.5 && count < domains->item_count; copy++)
		{
			routes[count] = types[t];
			routes[count++].count = 1;
		}
	holds = list_holds(domains, routes, count);
	packing = (Packing){domains,
						network_create(domains, routes, count, holds),
						ALLOCATE(run, int32_t, domains->item_count),
						ALLOCATE(run, int32_t, domains->item_count),
						run_allocate(run, count, sizeof(*packing.load)),
						ALLOCATE(run, double, count),
						ALLOCATE(run, double, count),
						ALLOCATE(run, int32_t, count),
						ALLOCATE(run, int32_t, domains->item_count)};
	for (int32_t route = 0; route < count; route++)
		packing.first[route] = NONE;
	round_flow(&packing);
	mend_overloads(&packing, until);
	write_routes(&packing, plan);
	network_free(&packing.network);
	RELEASE(run, routes, holds, packing.route_of, packing.free_at, packing.load, packing.overload,
			packing.urgency, packing.first, packing.next);
}
