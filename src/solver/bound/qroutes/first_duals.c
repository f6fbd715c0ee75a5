/*
 * first_duals.c
 *	  Where the duals of q-route pricing start.
 */
#include "solver/bound/qroutes/first_duals.h"

/* The mean length or time of a vertex's closest few arcs. */
static double
isolation_of(const Graph *graph, const Driver *quickest, int32_t to)
{
	const Vertex *vertex = &graph->vertices[to];
	int32_t count = MIN(vertex->likely_count, ISOLATION_ARCS);
	double sum = 0;

	for (int32_t l = 0; l < count; l++)
		sum += quickest != NULL ? arc_time(graph, quickest, vertex->likely[l], to)
								: graph->lengths[arc_number(graph, vertex->likely[l], to)];
	return count > 0 ? sum / count : 0;
}

void
set_first_duals(const Graph *graph, const Plan *plan, bool by_length)
{
	const Relaxation *relaxation = graph->relaxation;
	Master *master = relaxation->master;
	Driver quickest = quickest_driver(plan->problem);
	const Driver *timed = plan->problem->timings != NULL && !by_length ? &quickest : NULL;
	double rest = FIRST_DUALS * (plan->freight - plan->routes[NONE].freight);
	double isolation = 0;

	for (int32_t i = 0; i < plan->problem->item_count; i++)
		if (plan->route_of[i] != NONE && graph->discrete->item_of[i] != NONE)
		{
			int32_t item = relaxation->domains->item_of[graph->discrete->item_of[i]];

			rest -= master->duals[item];
			isolation += isolation_of(graph, timed, graph->vertex_of[item]);
		}
	for (int32_t v = 0; v < graph->count && rest > 0 && isolation > 0; v++)
	{
		int32_t item = graph->vertices[v].item;
		double dual = master->duals[item] + rest * isolation_of(graph, timed, v) / isolation;

		dual = fmin(dual, problem_item(relaxation->domains, item)->spot_freight);
		master_set_row(master, item, 1, fmax(dual, master->steps[item].scale), INFINITY);
		master_set_dual(master, item, dual);
	}
	spend(relaxation->run, INT64_C(100) * graph->count);
}
