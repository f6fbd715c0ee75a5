/*
 * categories.c
 *	  Reads the categories and which may ride together, and matches the orders to them.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/dictionary.h"
#include "pg/base/scratch.h"
#include "pg/base/spelling.h"
#include "pg/reading/categories.h"
#include "pg/reading/features.h"
#include "pg/reading/setup.h"
#include "pg/reading/terms.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"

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
read_categories(Input *input, Dictionary *spellings)
{
	Call *call = input->call;
	const Source *table = open_setup(call, SETUP_CATEGORIES);
	Column *column = require_column_named(table, "category");

	/* The capacity argument sets the fleet aside, and with it what the goods need of a vehicle. */
	Column *needs = call->request.capacity == NULL
						? check_names_column(newer_column(input, table, "requires"))
						: NULL;
	Column *columns[] = {column, needs};
	RowScan *scan = scan_columns(table, columns, lengthof(columns));
	List *categories = NIL;

	while (scan_next(scan))
	{
		const char *name = require_text(scan, column);
		const char *spelling = spelling_of(name);
		Key *key = dictionary_add(spellings, spelling, strlen(spelling));
		List *features = read_features(input, scan, needs);
		Category *category = key->value;

		if (category != NULL)
			ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
					errmsg("categories \"%s\" and \"%s\" would match the same orders",
						   category->name, name),
					errhint("Delete one of them from papecp_categories."));
		MemoryContextSwitchTo(call->memory);
		key->value = category = palloc(sizeof(Category));
		*category = (Category){.name = pstrdup(name),
							   .compatible = list_make1(category),
							   .requires = features,
							   .rule = NONE};
		categories = lappend(categories, category);
	}
	return categories;
}

static void
read_compatibility(Call *call, const Dictionary *spellings)
{
	const Source *table = open_setup(call, SETUP_COMPATIBILITY);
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
read_rules(Input *input)
{
	Dictionary *spellings = dictionary_create();
	List *categories = read_categories(input, spellings);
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
		else
			add_requirements(input, delivery, delivery->category->requires);
	}
}
