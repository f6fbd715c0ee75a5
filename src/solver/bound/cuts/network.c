/*
 * network.c
 *	  Which types of a layout can carry which items, and the maximum flow between them.
 */
#include "solver/bound/cuts/network.h"

typedef struct MaximumFlow
{
	Network *network;
	double least;   /* amounts below this are nothing */
	double *excess; /* of each group */
	double *room;   /* of each type */
	int32_t *group_depth;
	int32_t *type_depth; /* of the groups that reach it */
	int32_t *queue;
} MaximumFlow;

static inline uint64_t
type_word(const Network *network, int32_t type, int32_t word)
{
	return network->holds[(size_t) type * network->domains->words + word];
}

/* Refines the partition by one type after another: its items leave their group for a twin. */
static void
find_groups(Network *network)
{
	const Domains *domains = network->domains;
	Run *run = domains->problem->run;
	int32_t most = 2 * domains->item_count + 1;
	int32_t *twin = run_scratch(run, sizeof(int32_t) * 4 * most);
	int32_t *split_by = twin + most;
	int32_t *members = split_by + most;
	int32_t *spare = members + most;
	int32_t spare_count = 0;
	int32_t used = 1;

	members[0] = domains->item_count;
	split_by[0] = NONE;
	for (int32_t t = 0; t < network->type_count; t++)
	{
		int64_t work = 0;

		for (int32_t word = 0; word < domains->words; word++)
			FOR_EACH_BIT (bit, type_word(network, t, word))
			{
				int32_t *group = &network->group_of[word * 64 + (int32_t) bit];

				if (split_by[*group] != t)
				{
					int32_t fresh = spare_count > 0 ? spare[--spare_count] : used++;

					split_by[*group] = t;
					twin[*group] = fresh;
					split_by[fresh] = NONE;
					members[fresh] = 0;
				}
				if (--members[*group] == 0)
					spare[spare_count++] = *group;
				*group = twin[*group];
				members[*group]++;
				work += 5;
			}
		spend(run, work + domains->words);
	}

	/* Number them farthest first. */
	network->groups = ALLOCATE(run, ItemGroup, used - spare_count + 1);
	for (int32_t g = 0; g < used; g++)
		twin[g] = NONE;
	for (int32_t d = domains->item_count - 1; d >= 0; d--)
	{
		int32_t *number = &twin[network->group_of[d]];

		if (*number == NONE)
		{
			*number = network->group_count++;
			network->groups[*number].item = d;
		}
		network->group_of[d] = *number;
		for (int32_t r = 0; r < domains->resource_count; r++)
			network->groups[*number].size[r] += domains->items[d].size[r];
	}
	spend(run, INT64_C(6) * domains->item_count);
}

Network
network_create(const Domains *domains, const RouteType *types, int32_t type_count,
			   const uint64_t *holds)
{
	Run *run = domains->problem->run;
	Network network = {.domains = domains,
					   .types = types,
					   .type_count = type_count,
					   .holds = holds,
					   .group_of = ALLOCATE(run, int32_t, domains->item_count),
					   .type_first = ALLOCATE(run, int32_t, type_count + 1)};
	uint64_t *heads = ALLOCATE(run, uint64_t, domains->words);
	int32_t count = 0;

	find_groups(&network);
	for (int32_t g = 0; g < network.group_count; g++)
		heads[network.groups[g].item / 64] |= BIT(network.groups[g].item & 63);

	/* CountRow each group's links, turn the counts into ends, then fill from the ends back. */
	for (int32_t pass = 0; pass < 2; pass++)
	{
		count = 0;
		for (int32_t t = 0; t < type_count; t++)
		{
			network.type_first[t] = count;
			for (int32_t word = 0; word < domains->words; word++)
				FOR_EACH_BIT (bit, type_word(&network, t, word) & heads[word])
				{
					int32_t g = network.group_of[word * 64 + (int32_t) bit];

					if (pass == 0)
						network.groups[g].first++;
					else
					{
						network.by_type[count] = --network.groups[g].first;
						network.links[network.groups[g].first] = (GroupLink){g, t, 0};
					}
					count++;
				}
			spend(run, INT64_C(4) * (count - network.type_first[t]) + domains->words);
		}
		if (pass > 0)
			break;
		for (int32_t g = 0; g < network.group_count; g++)
			network.groups[g + 1].first += network.groups[g].first;
		network.links = ALLOCATE(run, GroupLink, count);
		network.by_type = ALLOCATE(run, int32_t, count);
	}
	network.type_first[type_count] = count;
	run_release(run, heads);
	return network;
}

void
network_free(Network *network)
{
	Run *run = network->domains->problem->run;

	RELEASE(run, network->groups, network->group_of, network->links, network->type_first,
			network->by_type);
}

/* A breadth-first search from the groups with excess.  Returns whether it met any room. */
static bool
find_depths(MaximumFlow *flow)
{
	const Network *network = flow->network;
	int32_t count = 0;
	bool room = false;

	for (int32_t t = 0; t < network->type_count; t++)
		flow->type_depth[t] = NONE;
	for (int32_t g = 0; g < network->group_count; g++)
	{
		flow->group_depth[g] = flow->excess[g] > flow->least ? 0 : NONE;
		if (flow->group_depth[g] == 0)
			flow->queue[count++] = g;
	}
	for (int32_t at = 0; at < count; at++)
		FOR_EACH_GROUP_LINK (link, network, flow->queue[at])
		{
			int32_t t = link->type;

			if (flow->type_depth[t] != NONE)
				continue;
			flow->type_depth[t] = flow->group_depth[link->group];
			room |= flow->room[t] > flow->least;
			for (int32_t i = network->type_first[t]; i < network->type_first[t + 1]; i++)
			{
				const GroupLink *back = &network->links[network->by_type[i]];

				if (back->flow > flow->least && flow->group_depth[back->group] == NONE)
				{
					flow->group_depth[back->group] = flow->type_depth[t] + 1;
					flow->queue[count++] = back->group;
				}
			}
		}
	spend(network->domains->problem->run, INT64_C(8) * network->type_first[network->type_count]);
	return room;
}

/* Dinic's blocking flow: sends up to `amount` on from a group, and returns what went. */
static double
push(MaximumFlow *flow, int32_t group, double amount)
{
	Network *network = flow->network;
	int32_t depth = flow->group_depth[group];
	double left = amount;

	FOR_EACH_GROUP_LINK (link, network, group)
	{
		int32_t t = link->type;
		double sent;

		if (flow->type_depth[t] != depth)
			continue;
		sent = MIN(left, flow->room[t]);
		flow->room[t] -= sent;
		for (int32_t i = network->type_first[t];
			 i < network->type_first[t + 1] && left - sent > flow->least; i++)
		{
			GroupLink *back = &network->links[network->by_type[i]];

			if (back->flow > flow->least && flow->group_depth[back->group] == depth + 1)
			{
				double displaced = push(flow, back->group, MIN(left - sent, back->flow));

				back->flow -= displaced;
				sent += displaced;
			}
		}
		link->flow += sent;
		left -= sent;
		if (left <= flow->least)
			return amount - left;
		flow->type_depth[t] = NONE;
	}
	flow->group_depth[group] = NONE;
	return amount - left;
}

bool
network_flow(Network *network, int32_t resource, double stretch, bool *stranded)
{
	const Domains *domains = network->domains;
	Run *run = domains->problem->run;
	int32_t nodes = network->group_count + network->type_count;
	double *amounts = run_scratch(run, (sizeof(double) + 2 * sizeof(int32_t)) * nodes);
	int32_t *depths = (int32_t *) (amounts + nodes);
	MaximumFlow flow = {network,       INFINITY,
						amounts,       amounts + network->group_count,
						depths,        depths + network->group_count,
						depths + nodes};
	bool any = false;

	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
		flow.least = MIN(flow.least, 1e-7 * domains->capacity[v][resource]);
	for (int32_t t = 0; t < network->type_count; t++)
		flow.room[t] =
			network->types[t].count * domains->capacity[network->types[t].vehicle][resource];
	for (int32_t g = 0; g < network->group_count; g++)
	{
		flow.excess[g] = stretch * network->groups[g].size[resource];
		FOR_EACH_GROUP_LINK (link, network, g)
		{
			link->flow = MIN(flow.excess[g], flow.room[link->type]);
			flow.excess[g] -= link->flow;
			flow.room[link->type] -= link->flow;
		}
	}

	/* Each phase lengthens the shortest path, so only rounding could ask for more of them. */
	for (int32_t phase = 0; find_depths(&flow) && phase <= network->type_count; phase++)
		for (int32_t g = 0; g < network->group_count; g++)
			if (flow.group_depth[g] == 0)
				flow.excess[g] -= push(&flow, g, flow.excess[g]);
	for (int32_t g = 0; g < network->group_count; g++)
	{
		stranded[g] = flow.group_depth[g] != NONE;
		any |= stranded[g];
	}
	return any;
}
