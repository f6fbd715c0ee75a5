/*
 * layers.h
 *	  How many routes must reach each distance.
 *
 * The items beyond a distance that only some cliques can carry need whole vehicles of those
 * cliques, going at least that far.  The limits of the fleet are stated in the same form.
 */
#ifndef PAPECP_LAYERS_H
#define PAPECP_LAYERS_H

#include "solver/lanes/lanes.h"

typedef struct Layer
{
	uint64_t cliques;
	int32_t level;
	double need;
} Layer;

/* For each layer: the routes of its cliques that reach its level, by weight, meet its need. */
typedef struct Layers
{
	int32_t count;
	Layer *layers;   /* farthest first */
	double *weights; /* [layer * vehicle_count + vehicle] */
} Layers;

extern Layers layers_create(const Lanes *lanes);
extern void layers_free(Run *run, Layers *layers);

#endif
