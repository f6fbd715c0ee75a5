/*
 * categories.c
 *	  Matches orders to categories, and reduces the categories to the rules that tell them apart.
 */
#include "postgres.h"

#include "catalog/pg_collation.h"
#include "miscadmin.h"
#include "parser/scansup.h"
#include "utils/formatting.h"

#include "pg/input.h"

/* Marks a category that some order has, until it gets its rule. */
#define PRESENT (-2)

static char *
spelling_of(const char *name)
{
	size_t length;

	while (scanner_isspace(*name))
		name++;
	length = strlen(name);
	while (length > 0 && scanner_isspace(name[length - 1]))
		length--;
	return str_tolower(name, length, DEFAULT_COLLATION_OID);
}

static Category *
find_category(const Dictionary *spellings, const char *name)
{
	const char *spelling = spelling_of(name);
	const Key *key = dictionary_find(spellings, spelling, strlen(spelling));

	return key != NULL ? key->value : NULL;
}

static int
compare_names(const ListCell *a, const ListCell *b)
{
	return strcmp(((const Category *) lfirst(a))->name, ((const Category *) lfirst(b))->name);
}

static int
compare_ranks(const ListCell *a, const ListCell *b)
{
	return ((const Category *) lfirst(a))->rank - ((const Category *) lfirst(b))->rank;
}

static List *
read_categories(const Call *call, Dictionary *spellings)
{
	const Source *table = open_setup_table(call, "papecp_categories");
	Column *column = require_column_named(table, "category");
	RowScan *scan = scan_columns(table, &column, 1);
	List *categories = NIL;

	while (scan_next(scan))
	{
		const char *name = require_text(scan, column);
		const char *spelling = spelling_of(name);
		Key *key = dictionary_add(spellings, spelling, strlen(spelling));
		Category *category = key->value;

		if (category != NULL)
			ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
					errmsg("categories \"%s\" and \"%s\" would match the same orders",
						   category->name, name),
					errhint("Delete one of them from papecp_categories."));
		MemoryContextSwitchTo(call->memory);
		key->value = category = palloc(sizeof(Category));
		*category =
			(Category){.name = pstrdup(name), .compatible = list_make1(category), .rule = NONE};
		categories = lappend(categories, category);
	}
	return categories;
}

static void
read_compatibility(const Call *call, const Dictionary *spellings)
{
	const Source *table = open_setup_table(call, "papecp_compatibility");
	Column *columns[] = {require_column_named(table, "category_a"),
						 require_column_named(table, "category_b")};
	RowScan *scan = scan_columns(table, columns, lengthof(columns));

	while (scan_next(scan))
	{
		Category *a = find_category(spellings, require_text(scan, columns[0]));
		Category *b = find_category(spellings, require_text(scan, columns[1]));

		/* The lists exist already, and so they grow in the call's memory. */
		if (a != NULL && b != NULL)
		{
			a->compatible = lappend(a->compatible, b);
			b->compatible = lappend(b->compatible, a);
		}
	}
}

static Dictionary *
read_rules(const Input *input)
{
	Dictionary *spellings = dictionary_create();
	List *categories = read_categories(input->call, spellings);
	ListCell *cell;

	if (categories == NIL)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("%s has a category column, but papecp_categories is empty",
					   input->source->label),
				errhint("Insert your categories, or call papecp_load_default_categories(). To let "
						"all orders mix, pass the options {\"columns\": {\"category\": null}}."));
	read_compatibility(input->call, spellings);

	list_sort(categories, compare_names);
	foreach (cell, categories)
		((Category *) lfirst(cell))->rank = foreach_current_index(cell);
	foreach (cell, categories)
	{
		CHECK_FOR_INTERRUPTS();
		list_sort(((Category *) lfirst(cell))->compatible, compare_ranks);
	}
	return spellings;
}

void
assign_categories(Input *input)
{
	const Dictionary *spellings;
	MemoryContext scratch;
	ListCell *cell;

	if (!input->has_category || input->count == 0)
		return;

	spellings = read_rules(input);
	scratch = begin_scratch();
	foreach (cell, input->category_keys->keys)
	{
		Key *key = lfirst(cell);

		next_scratch(scratch);
		key->value = find_category(spellings, key->text);
	}
	end_scratch(scratch);

	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		delivery->category = delivery->category_key != NULL ? delivery->category_key->value : NULL;
		if (delivery->category == NULL)
			delivery->reasons |= BECAUSE(REASON_UNKNOWN_CATEGORY);
	}
}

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
