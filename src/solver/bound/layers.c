/*
 * layers.c
 *	  How many routes must reach each distance.
 */
#include "solver/bound/layers.h"

#include <string.h>

#define MOST_FAMILIES 24
#define MOST_LAYERS 8192

/* Rounding to whole vehicles matters less and less as they add up. */
#define MOST_ROUNDED 400

typedef struct Families
{
	int32_t count;
	uint64_t cliques[MOST_FAMILIES];
} Families;

static void
add_family(Families *families, uint64_t cliques)
{
	for (int32_t f = 0; f < families->count; f++)
		if (families->cliques[f] == cliques)
			return;
	if (families->count < MOST_FAMILIES)
		families->cliques[families->count++] = cliques;
}

/* The cliques of each item, and unions of those that overlap; other unions add nothing. */
static Families
list_families(const Lanes *lanes)
{
	Families families = {1, {UINT64_MAX >> (64 - lanes->clique_count)}};

	for (int32_t d = lanes->item_count - 1; d >= 0; d--)
	{
		add_family(&families, lanes->items[d].cliques);
		spend(lanes->problem->run, 10);
	}
	for (int32_t a = 1; a < families.count; a++)
		for (int32_t b = 1; b < a; b++)
			if (families.cliques[a] & families.cliques[b])
				add_family(&families, families.cliques[a] | families.cliques[b]);
	return families;
}

/* Going inwards, a layer wherever the family's items call for one more vehicle of this type. */
static void
add_layers(const Lanes *lanes, Layers *layers, uint64_t cliques, int32_t resource, int32_t unit)
{
	int32_t vehicles = lanes->problem->vehicle_count;
	double size = 0;
	double need = 0;

	for (int32_t d = lanes->item_count - 1;
		 d >= 0 && need < MOST_ROUNDED && layers->count < MOST_LAYERS; d--)
	{
		const LaneItem *item = &lanes->items[d];

		if ((item->cliques & ~cliques) == 0)
			size += item->size[resource];
		spend(lanes->problem->run, 3);
		if ((d > 0 && item[-1].level == item->level) ||
			size * (1 - SIZE_ERROR) <= need * lanes->capacity[unit][resource])
			continue;
		need = vehicles_needed(lanes, resource, size, unit,
							   layers->weights + (size_t) layers->count * vehicles);
		layers->layers[layers->count++] = (Layer){cliques, item->level, need};
	}
}

static Layers
sort_inwards(const Problem *problem, Layers *layers)
{
	Run *run = problem->run;
	size_t vehicles = problem->vehicle_count;
	SortEntry *order = ALLOCATE(run, SortEntry, layers->count);
	Layers sorted = {layers->count, ALLOCATE(run, Layer, layers->count),
					 ALLOCATE(run, double, layers->count *vehicles)};

	for (int32_t l = 0; l < layers->count; l++)
		order[l] = (SortEntry){-layers->layers[l].level, l};
	sort_entries(run, order, layers->count);
	for (int32_t l = 0; l < layers->count; l++)
	{
		sorted.layers[l] = layers->layers[order[l].index];
		memcpy(sorted.weights + l * vehicles, layers->weights + order[l].index * vehicles,
			   sizeof(double) * vehicles);
	}
	run_release(run, order);
	layers_free(run, layers);
	return sorted;
}

Layers
layers_create(const Lanes *lanes)
{
	const Problem *problem = lanes->problem;
	Families families = list_families(lanes);
	int64_t possible = (int64_t) families.count * lanes->resource_count * problem->vehicle_count *
					   lanes->level_count;
	int64_t most = MIN(possible, MOST_LAYERS) + problem->vehicle_count;
	Layers layers = {0, ALLOCATE(problem->run, Layer, most),
					 ALLOCATE(problem->run, double, most * problem->vehicle_count)};

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		if (!vehicle_is_scarce(problem, v))
			continue;
		layers.weights[(size_t) layers.count * problem->vehicle_count + v] = -1;
		layers.layers[layers.count++] =
			(Layer){families.cliques[0], 0, -problem->vehicles[v].available};
	}
	for (int32_t f = 0; f < families.count; f++)
		for (int32_t r = 0; r < lanes->resource_count; r++)
			for (int32_t v = 0; v < problem->vehicle_count; v++)
				if (problem->vehicles[v].available > 0)
					add_layers(lanes, &layers, families.cliques[f], r, v);
	return sort_inwards(problem, &layers);
}

void
layers_free(Run *run, Layers *layers)
{
	RELEASE(run, layers->layers, layers->weights);
}
