/*
 * counts.c
 *	  Rows of the master that count routes by their type.
 */
#include "solver/prices/counts.h"

#include <string.h>

/* These many rows are kept for the branches. */
#define SPARE_COUNTS 32

#define MEMO_SLOTS 1024 /* a power of two */
#define MEMO_ENTRIES (32 * MOST_COUNTS)

typedef struct MemoSlot
{
	Type type;
	int64_t edition;
	int32_t first;
	int32_t length;
} MemoSlot;

/* The entries of the types written lately.  Many columns have the same type. */
typedef struct Memo
{
	int64_t edition; /* the slots of older ones are void */
	int32_t entry_count;
	MemoSlot slots[MEMO_SLOTS];
	Entry entries[MEMO_ENTRIES];
} Memo;

static void
forget_entries(Memo *memo)
{
	memo->edition++;
	memo->entry_count = 0;
}

Counts *
counts_create(const Lanes *lanes, const Ranking *rankings, Master *master, double route_cost)
{
	Run *run = master->run;
	Counts *counts = ALLOCATE(run, Counts, 1);

	counts->lanes = lanes;
	counts->rankings = rankings;
	counts->master = master;
	counts->first_row = master_add_rows(master, MOST_COUNTS);
	counts->route_cost = route_cost;
	counts->sets_of = ALLOCATE(run, CountSet, lanes->item_count);
	counts->enough = ALLOCATE(run, double, MOST_COUNTS *(lanes->problem->vehicle_count + 1));
	counts->tally = ALLOCATE(run, Tally, 1);
	counts->tally->counts = counts;
	counts->memo = ALLOCATE(run, Memo, 1);
	forget_entries(counts->memo);
	return counts;
}

void
counts_free(Counts *counts)
{
	RELEASE(counts->master->run, counts->sets_of, counts->enough, counts->tally, counts->memo,
			counts);
}

Count
count_of_routes(uint64_t vehicles, double sign, double limit)
{
	return (Count){PRESENCE, {1, 1, 1}, vehicles, false, sign, limit, 0, 0};
}

/* The vehicle may be NONE. */
static inline double *
enough_for(const Counts *counts, int32_t vehicle)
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
open_row(Counts *counts, int32_t slot)
{
	const Lanes *lanes = counts->lanes;
	const Count *count = &counts->counts[slot];

	counts->stale.words[slot / 64] |= BIT(slot & 63);
	enough_for(counts, NONE)[slot] = INFINITY;
	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
		enough_for(counts, v)[slot] =
			count->resource == PRESENCE
				? count->rounding.need / count->rounding.per_unit
				: size_of_full_share(&count->rounding, lanes->capacity[v][count->resource]);
	master_set_row(counts->master, counts->first_row + slot, count->sign * count->limit,
				   counts->route_cost / (count->limit + 1), INFINITY);
}

int32_t
counts_add(Counts *counts, Count count, const uint64_t *items)
{
	const Lanes *lanes = counts->lanes;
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
	counts->used.words[slot / 64] |= BIT(slot & 63);
	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		uint64_t *word = &counts->sets_of[d].words[slot / 64];

		*word = (*word & ~BIT(slot & 63)) | (uint64_t) (items == NULL || has_bit(items, d))
												<< (slot & 63);
	}
	spend(counts->master->run, INT64_C(2) * lanes->item_count + 100);
	open_row(counts, slot);
	return slot;
}

int32_t
counts_room(const Counts *counts)
{
	int32_t room = MOST_COUNTS - SPARE_COUNTS;

	for (int32_t word = 0; word < COUNT_WORDS; word++)
		room -= count_bits(counts->used.words[word]);
	return room;
}

void
counts_read_set(const Counts *counts, int32_t slot, uint64_t *items)
{
	const Lanes *lanes = counts->lanes;

	memset(items, 0, sizeof(uint64_t) * lanes->words);
	for (int32_t d = 0; d < lanes->item_count; d++)
		items[d / 64] |= (uint64_t) has_bit(counts->sets_of[d].words, slot) << (d & 63);
	spend(counts->master->run, INT64_C(2) * lanes->item_count);
}

void
counts_remove(Counts *counts, int32_t slot)
{
	forget_entries(counts->memo);
	counts->used.words[slot / 64] &= ~BIT(slot & 63);
	counts->partial.words[slot / 64] &= ~BIT(slot & 63);
	counts->stale.words[slot / 64] |= BIT(slot & 63);
	master_set_row(counts->master, counts->first_row + slot, 0, 0, 0);
}

void
tally_restart(Tally *tally, int32_t lane)
{
	for (int32_t word = 0; word < COUNT_WORDS; word++)
		tally->touched.words[word] |= tally->changed.words[word];
	FOR_EACH_COUNT (slot, tally->touched)
		tally->sizes[slot] = tally->shares[slot] = 0;
	tally->open = tally->wanted;
	FOR_EACH_COUNT (slot, tally->counts->partial)
		if (!lane_counts(tally->counts->lanes, tally->counts->counts[slot].other_cliques, lane))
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
	const Counts *counts = tally->counts;

	tally->vehicle = vehicle;
	tally->enough = enough_for(counts, vehicle);
	tally->wanted = (CountSet){{0}};
	FOR_EACH_COUNT (slot, *rows)
	{
		const Count *count = &counts->counts[slot];

		if (has_bit(counts->used.words, slot) &&
			(vehicle == NONE ? count->cut : (count->vehicles & BIT(vehicle)) != 0))
			tally->wanted.words[slot / 64] |= BIT(slot & 63);
		tally->work += 3;
	}
}

void
tally_open(Tally *tally, const Counts *counts, int32_t vehicle)
{
	CountSet priced = {{0}};

	FOR_EACH_COUNT (slot, counts->used)
		if (counts->master->prices[counts->first_row + slot] > 0)
			priced.words[slot / 64] |= BIT(slot & 63);
	tally->counts = counts;
	tally_select(tally, &priced, vehicle);
}

static inline double
tally_share(const Tally *tally, int32_t slot)
{
	const Count *count = &tally->counts->counts[slot];

	return count->sign *
		   rounded_share(&count->rounding, MIN(tally->sizes[slot], tally->enough[slot]));
}

double
tally_bonus(Tally *tally)
{
	const double *prices = tally->counts->master->prices + tally->counts->first_row;

	if (!tally->has_changed)
		return tally->bonus;
	FOR_EACH_COUNT (slot, tally->changed)
	{
		double share = tally_share(tally, slot);

		tally->bonus += prices[slot] * (share - tally->shares[slot]);
		tally->shares[slot] = share;
		tally->touched.words[slot / 64] |= BIT(slot & 63);
		tally->work += 9;
	}
	tally->changed = (CountSet){{0}};
	tally->has_changed = false;
	return tally->bonus;
}

static void
tally_type(Tally *tally, const Type *type)
{
	const Counts *counts = tally->counts;
	const Ranking *ranking;
	Members members;

	if (type->lane == NONE)
	{
		tally_add(tally, type->level);
		return;
	}
	ranking = &counts->rankings[type->vehicle];
	members = type_members(counts->lanes, counts->rankings, type);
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
write_rows(Counts *counts, const CountSet *rows, const Type *type, Entry *entries)
{
	Tally *tally = counts->tally;
	Memo *memo = counts->memo;
	uint32_t hash = (uint32_t) type->lane * 40503 + (uint32_t) type->level * 31 +
					(uint32_t) type->vehicle * 331;
	MemoSlot *known = &memo->slots[hash & (MEMO_SLOTS - 1)];

	if (known->edition != memo->edition || !same_type(&known->type, type))
	{
		if (memo->entry_count + MOST_COUNTS > MEMO_ENTRIES)
			forget_entries(memo);
		*known = (MemoSlot){*type, memo->edition, memo->entry_count, 0};
		tally_select(tally, rows, type->vehicle);
		tally_restart(tally, type->lane);
		tally_type(tally, type);
		FOR_EACH_COUNT (slot, tally->changed)
			memo->entries[known->first + known->length++] =
				(Entry){counts->first_row + slot, (float) tally_share(tally, slot)};
		memo->entry_count += known->length;
		tally->work += INT64_C(5) * known->length;
	}
	memcpy(entries, memo->entries + known->first, sizeof(Entry) * known->length);
	return known->length;
}

int32_t
counts_write(Counts *counts, const Type *type, Entry *entries)
{
	return write_rows(counts, &counts->used, type, entries);
}

static int32_t
write_stale(void *context, const Type *type, Entry *entries)
{
	Counts *counts = context;

	return write_rows(counts, &counts->stale, type, entries);
}

/* The items' own rows are cleared too, unless that is NULL. */
static void
rewrite_columns(Counts *counts, const uint64_t *items)
{
	Master *master = counts->master;
	bool *marked = ALLOCATE(master->run, bool, master->row_count);
	int32_t most = 0;

	FOR_EACH_COUNT (slot, counts->stale)
	{
		marked[counts->first_row + slot] = true;
		most++;
	}
	for (int32_t d = 0; d < counts->lanes->item_count && items != NULL; d++)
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
counts_settle(Counts *counts)
{
	rewrite_columns(counts, NULL);
}

void
counts_strike(Counts *counts, const uint64_t *items)
{
	const Lanes *lanes = counts->lanes;
	double *sizes = ALLOCATE(counts->master->run, double, MOST_COUNTS);

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		if (has_bit(items, d))
			counts->sets_of[d] = (CountSet){{0}};
		FOR_EACH_COUNT (slot, counts->sets_of[d])
		{
			int32_t resource = counts->counts[slot].resource;

			sizes[slot] += resource == PRESENCE ? 1 : lanes->items[d].size[resource];
			spend(counts->master->run, 2);
		}
	}
	FOR_EACH_COUNT (slot, counts->used)
	{
		Count *count = &counts->counts[slot];
		double price = counts->master->prices[counts->first_row + slot];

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
		master_set_price(counts->master, counts->first_row + slot, price);
	}
	rewrite_columns(counts, items);
	run_release(counts->master->run, sizes);
}
