/*
 * compatibility.c
 *	  Reduces the categories of a depot to the rules that tell them apart.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/dictionary.h"
#include "pg/grouping/compatibility.h"

/* Marks a category that some order has, until it gets its rule. */
#define PRESENT (-2)

/* Categories have the same rule if they may ride with the same ones among those present. */
static int32
find_rule(Dictionary *rules, const Category *category)
{
	int32 *ranks = palloc(sizeof(int32) * list_length(category->compatible));
	int count = 0;
	int32 rule;
	ListCell *cell;

	foreach (cell, category->compatible)
	{
		const Category *other = lfirst(cell);

		if (other->rule != NONE && (count == 0 || ranks[count - 1] != other->rank))
			ranks[count++] = other->rank;
	}
	rule = dictionary_add(rules, ranks, sizeof(int32) * count)->index;
	pfree(ranks);

	if (rule >= MAX_CATEGORIES)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("the orders of one depot have more than %d distinct category rules",
					   MAX_CATEGORIES),
				errdetail("Categories that may ride with the same categories count as one."),
				errhint("Give more categories the same pairs in papecp_compatibility."));
	return rule;
}

static List *
mark_present(Delivery *const *deliveries, int32 count)
{
	List *present = NIL;

	for (int32 i = 0; i < count; i++)
	{
		Category *category = deliveries[i]->category;

		CHECK_FOR_INTERRUPTS();
		if (category != NULL && category->rule == NONE)
		{
			category->rule = PRESENT;
			present = lappend(present, category);
		}
	}
	return present;
}

static uint64
compatible_rules(const Category *category)
{
	uint64 rules = 0;
	ListCell *cell;

	foreach (cell, category->compatible)
	{
		const Category *other = lfirst(cell);

		if (other->rule != NONE)
			rules |= UINT64CONST(1) << other->rule;
	}
	return rules;
}

/* Sets the instance's matrix and its orders' rows in it.  An order with no category gets row 0. */
void
merge_categories(Delivery *const *deliveries, Order *orders, Instance *instance)
{
	List *present = mark_present(deliveries, instance->order_count);
	Dictionary *rules = dictionary_create();
	ListCell *cell;

	foreach (cell, present)
	{
		CHECK_FOR_INTERRUPTS();
		((Category *) lfirst(cell))->rule = find_rule(rules, lfirst(cell));
	}
	instance->category_count = Max(list_length(rules->keys), 1);
	instance->compatible[0] = 1;
	foreach (cell, present)
	{
		CHECK_FOR_INTERRUPTS();
		instance->compatible[((Category *) lfirst(cell))->rule] = compatible_rules(lfirst(cell));
	}

	for (int32 i = 0; i < instance->order_count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		orders[i].category = deliveries[i]->category != NULL ? deliveries[i]->category->rule : 0;
	}
	foreach (cell, present)
		((Category *) lfirst(cell))->rule = NONE;
}
