/*
 * layout.c
 *	  The linear relaxation of a layout, solved by column generation.
 */
#include "solver/bound/layouts/layout.h"

#include "solver/bound/layouts/tuning.h"

#define FLEET_OWNER (-2)

static void
enter_row(Layout *layout)
{
	const LayoutRow *row = &layout->rows[layout->simplex->row_count];

	layout->coefficients[0] = 1;
	for (int32_t t = 1; t < layout->simplex->column_count; t++)
		layout->coefficients[t] = row_coefficient(row, &layout->types[t]);
	simplex_add_row(layout->simplex, layout->coefficients, row->need);
}

static void
enter_type(Layout *layout)
{
	const RouteType *type = &layout->types[layout->simplex->column_count];

	for (int32_t r = 0; r < layout->simplex->row_count; r++)
		layout->coefficients[r] = row_coefficient(&layout->rows[r], type);
	simplex_add_column(layout->simplex, layout->coefficients,
					   type_cost(layout, type) / layout->unit);
}

/* Writes the tableau afresh, which sheds its rounding errors. */
static void
rebuild(Layout *layout, int32_t row_count, int32_t type_count)
{
	simplex_clear(layout->simplex);
	simplex_add_column(layout->simplex, layout->coefficients, STAND_IN_COST);
	for (int32_t t = 1; t < type_count; t++)
		enter_type(layout);
	for (int32_t r = 0; r < row_count; r++)
		enter_row(layout);
}

static void
list_costs(Layout *layout)
{
	const Domains *domains = layout->domains;
	const Problem *problem = domains->problem;

	for (int32_t level = 0; level < domains->level_count; level++)
		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			Charge charge =
				item_charge(problem, problem_item(domains, domains->level_end[level] - 1), v);

			layout->cost[level * problem->vehicle_count + v] =
				problem->vehicles[v].available == 0 ? INFINITY
													: route_price(problem, v, charge, 0, 0);
			spend(problem->run, 15);
		}
}

Layout *
layout_create(const Domains *domains, const Plan *plan)
{
	const Problem *problem = domains->problem;
	Run *run = problem->run;
	Layout *layout = ALLOCATE(run, Layout, 1);
	int32_t rows = ROOM + ROOM_PER_ROUTE * plan->route_count;
	int32_t types = rows;
	size_t prices = (size_t) domains->level_count * problem->vehicle_count;

	*layout =
		(Layout){.domains = domains,
				 .simplex = simplex_create(run, rows, types),
				 .most_rows = rows,
				 .most_types = types,
				 .rows = ALLOCATE(run, LayoutRow, rows),
				 .types = ALLOCATE(run, RouteType, types),
				 .unit = plan->freight,
				 .cost = ALLOCATE(run, double, prices),
				 .support = ALLOCATE(run, RouteType, types),
				 .coefficients = ALLOCATE(run, double, MAX(rows, types)),
				 .bonus = ALLOCATE(run, double, prices),
				 .bonus_levels = ALLOCATE(run, uint64_t, domains->level_count / 64 + 1),
				 .offers = ALLOCATE(run, SortEntry, domains->domain_count),
				 .offered = ALLOCATE(run, RouteType, domains->domain_count),
				 .level_storage = ALLOCATE(run, int32_t, (size_t) rows * domains->domain_count)};
	for (int32_t r = 0; r < rows; r++)
		layout->rows[r].from_level = layout->level_storage + (size_t) r * domains->domain_count;
	list_costs(layout);
	rebuild(layout, 0, 1);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		LayoutRow *row;

		if (!vehicle_is_scarce(problem, v))
			continue;
		row = layout_next_row(layout);
		row->weight[v] = -1;
		row->need = -problem->vehicles[v].available;
		layout_add_row(layout, FLEET_OWNER);
	}
	return layout;
}

void
layout_free(Layout *layout)
{
	Run *run = layout->domains->problem->run;

	simplex_free(layout->simplex);
	RELEASE(run, layout->rows, layout->types, layout->cost, layout->support, layout->offers,
			layout->coefficients, layout->bonus, layout->bonus_levels, layout->offered,
			layout->level_storage);
	run_release(run, layout);
}

void
layout_remove_row(Layout *layout, int32_t row)
{
	LayoutRow removed = layout->rows[row];

	simplex_remove_row(layout->simplex, row);
	layout->rows[row] = layout->rows[layout->simplex->row_count];
	layout->rows[layout->simplex->row_count] = removed;
}

static void
drop_rows(Layout *layout, int32_t idle)
{
	for (int32_t r = layout->simplex->row_count - 1; r >= 0; r--)
		if (layout->rows[r].owner == NONE && layout->rows[r].idle >= idle &&
			!simplex_is_binding(layout->simplex, r))
			layout_remove_row(layout, r);
}

static void
drop_types(Layout *layout, int32_t idle)
{
	for (int32_t t = layout->simplex->column_count - 1; t > 0; t--)
	{
		if (layout->types[t].idle < idle || simplex_is_basic(layout->simplex, t))
			continue;
		simplex_remove_column(layout->simplex, t);
		layout->types[t] = layout->types[layout->simplex->column_count];
	}
}

void
layout_tidy(Layout *layout)
{
	const Simplex *simplex = layout->simplex;

	for (int32_t r = 0; r < simplex->row_count; r++)
		layout->rows[r].idle = simplex_is_binding(simplex, r) ? 0 : layout->rows[r].idle + 1;
	for (int32_t t = 0; t < simplex->column_count; t++)
		layout->types[t].idle = simplex_is_basic(simplex, t) ? 0 : layout->types[t].idle + 1;
	for (int32_t idle = LONG_IDLE; idle > 0 && simplex->row_count > layout->most_rows * 3 / 4;
		 idle = idle * 2 / 3)
		drop_rows(layout, idle);
	for (int32_t idle = LONG_IDLE; idle > 0 && simplex->column_count > layout->most_types * 3 / 4;
		 idle = idle * 2 / 3)
		drop_types(layout, idle);
}

LayoutRow *
layout_next_row(Layout *layout)
{
	LayoutRow *row;

	if (layout->simplex->row_count == layout->most_rows)
		drop_rows(layout, 1);
	if (layout->simplex->row_count == layout->most_rows)
		return NULL;
	row = &layout->rows[layout->simplex->row_count];
	*row = (LayoutRow){.from_level = row->from_level};
	return row;
}

void
layout_add_row(Layout *layout, int32_t owner)
{
	layout->rows[layout->simplex->row_count].owner = owner;
	enter_row(layout);
}

uint64_t *
list_holds(const Domains *domains, const RouteType *types, int32_t type_count)
{
	uint64_t *holds =
		ALLOCATE(domains->problem->run, uint64_t, (size_t) type_count * domains->words);

	for (int32_t t = 0; t < type_count; t++)
	{
		int32_t end = domains->level_end[types[t].level];

		for (int32_t word = 0; word * 64 < end; word++)
			holds[(size_t) t * domains->words + word] =
				members_before(domains, types[t].domain, end, word);
	}
	return holds;
}

void
layout_reach(const Layout *layout, const uint64_t *items, int32_t *from_level)
{
	const Domains *domains = layout->domains;
	int32_t first = 0;
	int32_t end = domains->words;
	int64_t work = 0;

	while (first < end && items[first] == 0)
		first++;
	while (first < end && items[end - 1] == 0)
		end--;
	for (int32_t domain = 0; domain < domains->domain_count; domain++)
	{
		const uint64_t *members = domain_members(domains, domain);
		int32_t word = first;

		while (word < end && (members[word] & items[word]) == 0)
			word++;
		from_level[domain] =
			word == end ? NO_LEVEL
						: domains->items[word * 64 + lowest_bit(members[word] & items[word])].level;
		work += 4 + word - first;
	}
	spend(domains->problem->run, work);
}

/*
 * The domain's type with the least reduced cost, or 0 if none is negative.  What the rows pay
 * changes only at their levels, and costs never fall with the level, so only those are tried.
 */
static double
price_domain(Layout *layout, int32_t domain, const SortEntry *paying, int32_t paying_count)
{
	int32_t vehicles = layout->domains->problem->vehicle_count;
	double paid[LAYOUT_VEHICLES] = {0};
	double least = 0;

	for (int32_t i = 0; i < paying_count; i++)
	{
		const LayoutRow *row = &layout->rows[paying[i].index];
		int32_t level = row->from_level[domain];

		if (level == NO_LEVEL)
			continue;
		layout->bonus_levels[level / 64] |= BIT(level & 63);
		for (int32_t v = 0; v < vehicles; v++)
			layout->bonus[level * vehicles + v] += paying[i].key * row->weight[v];
	}
	for (int32_t word = 0; word <= layout->domains->level_count / 64; word++)
	{
		FOR_EACH_BIT (bit, layout->bonus_levels[word])
		{
			int32_t level = word * 64 + (int32_t) bit;

			for (int32_t v = 0; v < vehicles; v++)
			{
				paid[v] += layout->bonus[level * vehicles + v];
				layout->bonus[level * vehicles + v] = 0;
				if (layout->cost[level * vehicles + v] - paid[v] < least)
				{
					least = layout->cost[level * vehicles + v] - paid[v];
					layout->offered[domain] = (RouteType){domain, level, v, 0, 0};
				}
			}
		}
		layout->bonus_levels[word] = 0;
	}
	spend(layout->domains->problem->run,
		  (int64_t) paying_count * (2 + vehicles) + layout->domains->level_count / 64 + 10);
	return least;
}

/*
 * Lists the types that would lower the cost, and returns the bound that the duals prove.  For
 * any duals u >= 0, a plan costs at least u . need plus the reduced costs of its routes, and it
 * has no more routes than there are items.
 */
static double
price_types(Layout *layout, int32_t *offer_count, double *dual_value)
{
	const Domains *domains = layout->domains;
	const Simplex *simplex = layout->simplex;
	SortEntry *paying = run_scratch(simplex->run, sizeof(SortEntry) * simplex->row_count);
	int32_t paying_count = 0;
	double magnitude = 0;
	double least = 0;

	*dual_value = 0;
	for (int32_t r = 0; r < simplex->row_count; r++)
	{
		double dual = simplex_dual(simplex, r) * layout->unit;

		if (!(dual > 0))
			continue;
		paying[paying_count++] = (SortEntry){dual, r};
		*dual_value += dual * layout->rows[r].need;
		magnitude += dual * fabs(layout->rows[r].need);
	}
	*offer_count = 0;
	for (int32_t domain = 0; domain < domains->domain_count; domain++)
	{
		double reduced = price_domain(layout, domain, paying, paying_count);

		least = MIN(least, reduced);
		if (reduced < -PROFITABLE * layout->unit)
			layout->offers[(*offer_count)++] = (SortEntry){reduced, domain};
	}
	if (!isfinite(magnitude))
		return 0;
	return *dual_value + least * domains->item_count - 1e-12 * magnitude;
}

/* Adds the best offers, passing over those that likely repeat the one before. */
static int32_t
add_offers(Layout *layout, int32_t offer_count)
{
	Simplex *simplex = layout->simplex;
	int32_t wanted = layout->most_types / 10;
	int32_t added = 0;

	sort_entries(simplex->run, layout->offers, offer_count);
	for (int32_t idle = 16;
		 idle >= 0 && simplex->column_count + MIN(wanted, offer_count) > layout->most_types;
		 idle = idle / 2 - (idle == 0))
		drop_types(layout, idle);
	for (int32_t i = 0;
		 i < offer_count && added < wanted && simplex->column_count < layout->most_types; i++)
	{
		if (i > 0 && layout->offers[i].key == layout->offers[i - 1].key)
			continue;
		layout->types[simplex->column_count] = layout->offered[layout->offers[i].index];
		enter_type(layout);
		added++;
	}
	return added;
}

/* Reads the types in use, and returns their cost. */
static double
read_support(Layout *layout)
{
	double stand_in = simplex_value(layout->simplex, 0);
	double value = stand_in * STAND_IN_COST * layout->unit;

	layout->feasible = stand_in < WHOLE;
	layout->support_count = 0;
	for (int32_t t = 1; t < layout->simplex->column_count; t++)
	{
		RouteType type = layout->types[t];

		type.count = simplex_value(layout->simplex, t);
		value += type.count * type_cost(layout, &type);
		if (type.count > WHOLE)
			layout->support[layout->support_count++] = type;
	}
	return value;
}

double
layout_solve(Layout *layout, double cutoff)
{
	Simplex *simplex = layout->simplex;
	double bound = 0;
	int32_t rebuilds = 0;

	layout->value = INFINITY;
	for (int32_t round = 0; round < MOST_ROUNDS && rebuilds < MOST_REBUILDS; round++)
	{
		bool solved = simplex_solve(simplex, layout->until);
		double value = read_support(layout);
		double dual_value;
		int32_t offer_count;
		double proved = price_types(layout, &offer_count, &dual_value);

		bound = MAX(bound, proved);
		if (bound >= cutoff || simplex->run->now >= layout->until)
			break;
		if (!solved || !(fabs(value - dual_value) <= 1e-8 * layout->unit) ||
			(round + 1) % ROUNDS_BETWEEN_REBUILDS == 0)
		{
			rebuild(layout, simplex->row_count, simplex->column_count);
			rebuilds++;
		}
		else if (offer_count == 0 || add_offers(layout, offer_count) == 0)
		{
			layout->value = value;
			break;
		}
	}
	return bound;
}
