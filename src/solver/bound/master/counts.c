/*
 * counts.c
 *	  Rows of the master that count routes by their type.
 */
#include "solver/bound/master/counts.h"

#include <string.h>

#include "solver/bound/master/tuning.h"

#define CACHED_TYPES 1024 /* a power of two */
#define CACHED_ENTRIES (32 * MOST_COUNTS)

typedef struct CachedType
{
	RouteType type;
	int64_t edition;
	int32_t first;
	int32_t length;
} CachedType;

/* The entries of the types written lately.  Many columns have the same type. */
typedef struct TypeCache
{
	int64_t edition; /* the slots of older ones are void */
	int32_t entry_count;
	CachedType slots[CACHED_TYPES];
	Coefficient entries[CACHED_ENTRIES];
} TypeCache;

static void
forget_entries(TypeCache *memo)
{
	memo->edition++;
	memo->entry_count = 0;
}

CountRows *
counts_create(const Domains *domains, const Ranking *rankings, Master *master, double route_cost)
{
	Run *run = master->run;
	CountRows *counts = ALLOCATE(run, CountRows, 1);

	counts->domains = domains;
	counts->rankings = rankings;
	counts->master = master;
	counts->first_row = master_add_rows(master, MOST_COUNTS);
	counts->route_cost = route_cost;
	counts->sets_of = ALLOCATE(run, CountSet, domains->item_count);
	counts->enough = ALLOCATE(run, double, MOST_COUNTS *(domains->problem->vehicle_count + 1));
	counts->tally = ALLOCATE(run, Tally, 1);
	counts->tally->counts = counts;
	counts->memo = ALLOCATE(run, TypeCache, 1);
	forget_entries(counts->memo);
	return counts;
}

void
counts_free(CountRows *counts)
{
	RELEASE(counts->master->run, counts->sets_of, counts->enough, counts->tally, counts->memo,
			counts);
}

CountRow
count_of_routes(uint64_t vehicles, double sign, double limit)
{
	return (CountRow){PRESENCE, {1, 1, 1}, vehicles, false, sign, limit, 0, 0, false};
}

/* The vehicle may be NONE. */
static inline double *
enough_for(const CountRows *counts, int32_t vehicle)
{
	return counts->enough + (size_t) (vehicle + 1) * MOST_COUNTS;
}

/* A full vehicle's share is already that of a smaller load, where it ends on a level stretch. */
static double
size_of_full_share(const Rounding *rounding, double capacity)
{
	double share = rounded_share(rounding, capacity);
	double size = (share - 1 + 1 / rounding->per_remainder) / rounding->per_unit * (1 + 1e-9);

	return size < capacity && rounded_share(rounding, size) == share ? size : capacity;
}

static void
open_row(CountRows *counts, int32_t slot)
{
	const Domains *domains = counts->domains;
	const CountRow *count = &counts->counts[slot];

	counts->stale.words[slot / 64] |= BIT(slot & 63);
	enough_for(counts, NONE)[slot] = INFINITY;
	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
		enough_for(counts, v)[slot] =
			count->resource == PRESENCE
				? count->rounding.need / count->rounding.per_unit
				: size_of_full_share(&count->rounding, domains->capacity[v][count->resource]);
	master_set_row(counts->master, counts->first_row + slot, count->sign * count->limit,
				   counts->route_cost * (count->on_arcs ? ARC_CUT_SCALE : 1) / (count->limit + 1),
				   INFINITY);
}

int32_t
counts_add(CountRows *counts, CountRow count, const uint64_t *items)
{
	const Domains *domains = counts->domains;
	int32_t slot = 0;

	while (slot < MOST_COUNTS && has_bit(counts->used.words, slot))
		slot++;
	if (slot == MOST_COUNTS)
		return NONE;
	counts->counts[slot] = count;
	if (count.tag == 0)
		counts->counts[slot].tag = counts->last_tag + 1;
	counts->last_tag = MAX(counts->last_tag, counts->counts[slot].tag);
	forget_entries(counts->memo);
	counts->idle[slot] = 0;
	counts->partial.words[slot / 64] |= (uint64_t) (count.other_cliques != 0) << (slot & 63);
	counts->on_arcs.words[slot / 64] |= (uint64_t) count.on_arcs << (slot & 63);
	counts->used.words[slot / 64] |= BIT(slot & 63);
	for (int32_t d = 0; d < domains->item_count; d++)
	{
		uint64_t *word = &counts->sets_of[d].words[slot / 64];

		*word = (*word & ~BIT(slot & 63)) | (uint64_t) (items == NULL || has_bit(items, d))
												<< (slot & 63);
	}
	spend(counts->master->run, INT64_C(2) * domains->item_count + 100);
	open_row(counts, slot);
	return slot;
}

int32_t
counts_room(const CountRows *counts)
{
	int32_t room = MOST_COUNTS - SPARE_COUNTS;

	for (int32_t word = 0; word < COUNT_WORDS; word++)
		room -= count_bits(counts->used.words[word]);
	return room;
}

void
counts_read_set(const CountRows *counts, int32_t slot, uint64_t *items)
{
	const Domains *domains = counts->domains;

	memset(items, 0, sizeof(uint64_t) * domains->words);
	for (int32_t d = 0; d < domains->item_count; d++)
		items[d / 64] |= (uint64_t) has_bit(counts->sets_of[d].words, slot) << (d & 63);
	spend(counts->master->run, INT64_C(2) * domains->item_count);
}

void
counts_remove(CountRows *counts, int32_t slot)
{
	forget_entries(counts->memo);
	counts->on_arcs.words[slot / 64] &= ~BIT(slot & 63);
	counts->used.words[slot / 64] &= ~BIT(slot & 63);
	counts->partial.words[slot / 64] &= ~BIT(slot & 63);
	counts->stale.words[slot / 64] |= BIT(slot & 63);
	master_set_row(counts->master, counts->first_row + slot, 0, 0, 0);
}

void
tally_restart(Tally *tally, int32_t domain)
{
	for (int32_t word = 0; word < COUNT_WORDS; word++)
		tally->touched.words[word] |= tally->changed.words[word];
	FOR_EACH_COUNT (slot, tally->touched)
		tally->sizes[slot] = tally->shares[slot] = 0;
	tally->open = tally->wanted;
	FOR_EACH_COUNT (slot, tally->counts->partial)
		if (!domain_counts(tally->counts->domains, tally->counts->counts[slot].other_cliques,
						   domain))
			tally->open.words[slot / 64] &= ~BIT(slot & 63);
	tally->changed = tally->touched = (CountSet){{0}};
	tally->bonus = 0;
	spend(tally->counts->master->run, tally->work + 10);
	tally->work = 0;
}

/* Those of the rows in use that count this vehicle, which may be NONE. */
static void
tally_select(Tally *tally, const CountSet *rows, int32_t vehicle)
{
	const CountRows *counts = tally->counts;

	tally->vehicle = vehicle;
	tally->enough = enough_for(counts, vehicle);
	tally->wanted = (CountSet){{0}};
	FOR_EACH_COUNT (slot, *rows)
	{
		const CountRow *count = &counts->counts[slot];

		if (has_bit(counts->used.words, slot) &&
			(vehicle == NONE ? count->cut : (count->vehicles & BIT(vehicle)) != 0))
			tally->wanted.words[slot / 64] |= BIT(slot & 63);
		tally->work += 3;
	}
}

void
tally_open(Tally *tally, const CountRows *counts, int32_t vehicle)
{
	CountSet priced = {{0}};

	FOR_EACH_COUNT (slot, counts->used)
		if (counts->master->duals[counts->first_row + slot] > 0)
			priced.words[slot / 64] |= BIT(slot & 63);
	tally->counts = counts;
	tally_select(tally, &priced, vehicle);
}

static inline double
tally_share(const Tally *tally, int32_t slot)
{
	const CountRow *count = &tally->counts->counts[slot];

	return count->sign *
		   rounded_share(&count->rounding, MIN(tally->sizes[slot], tally->enough[slot]));
}

double
tally_bonus(Tally *tally)
{
	const double *duals = tally->counts->master->duals + tally->counts->first_row;

	if (!tally->has_changed)
		return tally->bonus;
	FOR_EACH_COUNT (slot, tally->changed)
	{
		double share = tally_share(tally, slot);

		tally->bonus += duals[slot] * (share - tally->shares[slot]);
		tally->shares[slot] = share;
		tally->touched.words[slot / 64] |= BIT(slot & 63);
		tally->work += 9;
	}
	tally->changed = (CountSet){{0}};
	tally->has_changed = false;
	return tally->bonus;
}

static void
tally_type(Tally *tally, const RouteType *type)
{
	const CountRows *counts = tally->counts;
	const Ranking *ranking;
	Members members;

	if (type->domain == NONE)
	{
		tally_add(tally, type->level);
		return;
	}
	ranking = &counts->rankings[type->vehicle];
	members = type_members(counts->domains, counts->rankings, type);
	FOR_EACH_MEMBER (place, members, ranking->levels[type->level].end)
	{
		if (set_is_empty(&tally->open))
			return;
		tally_add(tally, ranking->items[place]);
		tally->work += 9;
	}
}

/* The memo must be of the same rows. */
static int32_t
write_rows(CountRows *counts, const CountSet *rows, const RouteType *type, Coefficient *entries)
{
	Tally *tally = counts->tally;
	TypeCache *memo = counts->memo;
	uint32_t hash = (uint32_t) type->domain * 40503 + (uint32_t) type->level * 31 +
					(uint32_t) type->vehicle * 331;
	CachedType *known = &memo->slots[hash & (CACHED_TYPES - 1)];

	if (known->edition != memo->edition || !same_type(&known->type, type))
	{
		if (memo->entry_count + MOST_COUNTS > CACHED_ENTRIES)
			forget_entries(memo);
		*known = (CachedType){*type, memo->edition, memo->entry_count, 0};
		tally_select(tally, rows, type->vehicle);
		tally_restart(tally, type->domain);
		tally_type(tally, type);
		FOR_EACH_COUNT (slot, tally->changed)
			memo->entries[known->first + known->length++] =
				(Coefficient){counts->first_row + slot, (float) tally_share(tally, slot)};
		memo->entry_count += known->length;
		tally->work += INT64_C(5) * known->length;
	}
	memcpy(entries, memo->entries + known->first, sizeof(Coefficient) * known->length);
	return known->length;
}

/* How often the visits at the head of a column enter each set. */
static int32_t
write_arc_rows(const CountRows *counts, const CountSet *rows, const Coefficient *visits,
			   int32_t length, Coefficient *entries)
{
	CountSet wanted;
	int16_t entry_of[MOST_COUNTS];
	CountSet seen = {{0}};
	int32_t written = 0;

	for (int32_t word = 0; word < COUNT_WORDS; word++)
		wanted.words[word] = rows->words[word] & counts->on_arcs.words[word];
	if (set_is_empty(&wanted))
		return 0;
	for (int32_t e = 0; e < length && visits[e].row < counts->domains->item_count; e++)
	{
		CountSet entered =
			sets_entered(counts, &wanted, e > 0 ? visits[e - 1].row : NONE, visits[e].row);

		FOR_EACH_COUNT (slot, entered)
		{
			if (!has_bit(seen.words, slot))
			{
				entry_of[slot] = (int16_t) written;
				entries[written++] = (Coefficient){counts->first_row + slot, 0};
			}
			seen.words[slot / 64] |= BIT(slot & 63);
			entries[entry_of[slot]].share++;
		}
	}
	spend(counts->master->run, INT64_C(20) * length + INT64_C(10) * written);
	return written;
}

static int32_t
write_column(CountRows *counts, const CountSet *rows, const RouteType *type, Coefficient *entries,
			 int32_t length)
{
	int32_t written = write_rows(counts, rows, type, entries + length);

	if (type->vehicle != NONE)
		written += write_arc_rows(counts, rows, entries, length, entries + length + written);
	return written;
}

int32_t
counts_write(CountRows *counts, const RouteType *type, Coefficient *entries, int32_t length)
{
	return write_column(counts, &counts->used, type, entries, length);
}

static int32_t
write_stale(void *context, const RouteType *type, Coefficient *entries, int32_t length)
{
	CountRows *counts = context;

	return write_column(counts, &counts->stale, type, entries, length);
}

/* The items' own rows are cleared too, unless that is NULL. */
static void
rewrite_columns(CountRows *counts, const uint64_t *items)
{
	Master *master = counts->master;
	bool *marked = ALLOCATE(master->run, bool, master->row_count);
	int32_t most = 0;

	FOR_EACH_COUNT (slot, counts->stale)
	{
		marked[counts->first_row + slot] = true;
		most++;
	}
	for (int32_t d = 0; d < counts->domains->item_count && items != NULL; d++)
		marked[d] = has_bit(items, d);
	if (most > 0 || items != NULL)
	{
		forget_entries(counts->memo);
		master_rewrite_rows(master, marked, most, write_stale, counts);
		forget_entries(counts->memo);
	}
	counts->stale = (CountSet){{0}};
	run_release(master->run, marked);
}

void
counts_settle(CountRows *counts)
{
	rewrite_columns(counts, NULL);
}

void
counts_strike(CountRows *counts, const uint64_t *items)
{
	const Domains *domains = counts->domains;
	double *sizes = ALLOCATE(counts->master->run, double, MOST_COUNTS);

	for (int32_t d = 0; d < domains->item_count; d++)
	{
		if (has_bit(items, d))
			counts->sets_of[d] = (CountSet){{0}};
		FOR_EACH_COUNT (slot, counts->sets_of[d])
		{
			int32_t resource = counts->counts[slot].resource;

			sizes[slot] += resource == PRESENCE ? 1 : domains->items[d].size[resource];
			spend(counts->master->run, 2);
		}
	}
	FOR_EACH_COUNT (slot, counts->used)
	{
		CountRow *count = &counts->counts[slot];
		double dual = counts->master->duals[counts->first_row + slot];

		if (count->cut && sizes[slot] == 0)
		{
			counts_remove(counts, slot);
			continue;
		}
		if (count->cut)
		{
			count->rounding = round_up(sizes[slot], 1 / count->rounding.per_unit);
			count->limit = count->rounding.need;
		}
		open_row(counts, slot);
		master_set_dual(counts->master, counts->first_row + slot, dual);
	}
	rewrite_columns(counts, items);
	run_release(counts->master->run, sizes);
}
