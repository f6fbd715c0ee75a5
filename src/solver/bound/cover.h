/*
 * cover.h
 *	  Which types of a layout can carry which demands.
 *
 * Demands that the same types can carry form a group, and groups and types a bipartite graph.
 */
#ifndef PAPECP_COVER_H
#define PAPECP_COVER_H

#include "solver/bound/layout.h"

typedef struct Group
{
	double size[MOST_RESOURCES];
	int32_t first;  /* its links are Cover.links[first] up to the next group's first */
	int32_t demand; /* one of them */
} Group;

typedef struct Link
{
	int32_t group;
	int32_t type;
	double flow;
} Link;

typedef struct Cover
{
	const Lanes *lanes;
	const Type *types;
	int32_t type_count;
	int32_t group_count;
	Group *groups;     /* and one more, to end the links */
	int32_t *group_of; /* each demand */
	Link *links;
	int32_t *type_first; /* its links are by_type[type_first[t]] up to the next type's first */
	int32_t *by_type;
} Cover;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared here */
#define FOR_EACH_GROUP_LINK(link, cover, group)                                                    \
	for (Link *link = (cover)->links + (cover)->groups[group].first,                               \
			  *link##_end = (cover)->links + (cover)->groups[(group) + 1].first;                   \
		 (link) < link##_end; (link)++)
/* NOLINTEND(bugprone-macro-parentheses) */

extern Cover cover_create(const Lanes *lanes, const Type *types, int32_t type_count);
extern void cover_free(Cover *cover);

/*
 * Sends as much as it can of each group's size, times `stretch`, to the types, in Link.flow.
 * Marks in `stranded` the groups that have some left over and all that compete with them: a
 * minimum cut.  Returns whether there are any.
 */
extern bool cover_flow(Cover *cover, int32_t resource, double stretch, bool *stranded);

#endif
