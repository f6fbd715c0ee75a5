/*
 * network.h
 *	  Which types of a layout can carry which items.
 *
 * Items that the same types can carry form a group, and groups and types a bipartite graph.
 */
#ifndef PAPECP_BOUND_CUTS_NETWORK_H
#define PAPECP_BOUND_CUTS_NETWORK_H

#include "solver/bound/domains/domains.h"

typedef struct ItemGroup
{
	double size[MOST_RESOURCES];
	int32_t first; /* its links are Network.links[first] up to the next group's first */
	int32_t item;  /* one of them */
} ItemGroup;

typedef struct GroupLink
{
	int32_t group;
	int32_t type;
	double flow;
} GroupLink;

typedef struct Network
{
	const Domains *domains;
	const RouteType *types;
	int32_t type_count;
	const uint64_t *holds;
	int32_t group_count;
	ItemGroup *groups; /* and one more, to end the links */
	int32_t *group_of; /* each item */
	GroupLink *links;
	int32_t *type_first; /* its links are by_type[type_first[t]] up to the next type's first */
	int32_t *by_type;
} Network;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared here */
#define FOR_EACH_GROUP_LINK(link, network, group)                                                  \
	for (GroupLink *link = (network)->links + (network)->groups[group].first,                      \
				   *link##_end = (network)->links + (network)->groups[(group) + 1].first;          \
		 (link) < link##_end; (link)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* `holds` has Domains.words for each type: a bit for each item that it can carry. */
extern Network network_create(const Domains *domains, const RouteType *types, int32_t type_count,
							  const uint64_t *holds);
extern void network_free(Network *network);

/*
 * Sends as much as it can of each group's size, times `stretch`, to the types, in GroupLink.flow.
 * Marks in `stranded` the groups that have some left over and all that compete with them: a
 * minimum cut.  Returns whether there are any.
 */
extern bool network_flow(Network *network, int32_t resource, double stretch, bool *stranded);

#endif
