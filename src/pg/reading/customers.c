/*
 * customers.c
 *	  Finds the customer that each order names, and gives the order what that row says.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "pg/base/dictionary.h"
#include "pg/reading/customers.h"
#include "pg/reading/places.h"
#include "pg/reading/terms.h"
#include "pg/relations/columns.h"
#include "pg/relations/lookup.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"

/* The value of each Key that spells this customer. */
typedef struct Customer
{
	const Key *key;
	bool spelled_otherwise; /* by some other order */
	const Terms *terms;     /* NULL until its row is found */
	Site site;
} Customer;

/* The column's equality says which of the orders' keys are one customer. */
static Lookup *
gather_customers(const Input *input, Oid key_type, Column *judge)
{
	const List *keys = input->customer_keys->keys;
	Customer *customers = palloc0(sizeof(Customer) * list_length(keys));
	Lookup *lookup = create_lookup(judge, list_length(keys));
	ListCell *cell;

	foreach (cell, keys)
	{
		Key *key = lfirst(cell);
		Customer *customer = add_to_lookup(lookup, key->text, key_type, &customers[key->index]);

		if (customer == NULL)
			continue;
		customer->spelled_otherwise = customer->key != NULL;
		if (compare_keys(key, customer->key) < 0)
			customer->key = key;
		key->value = customer;
	}
	return lookup;
}

/* The row's own spelling names the customer too, and it prevails where the orders disagree. */
static void
add_own_spelling(const Input *input, Customer *customer, const char *text)
{
	Key *key = dictionary_add(input->customer_keys, text, strlen(text));

	if (key->value == NULL)
		key->value = customer;
	if (customer->spelled_otherwise)
		customer->key = key;
}

/* Only the customers that have orders are fetched, which may be few of a large table. */
static void
read_rows(Input *input, const Customers *customers, Lookup *lookup)
{
	Column *key = customers->columns[ROLE_CUSTOMER];
	bool has_spellings = is_string_type(key->type);
	Filter filter = lookup_filter(lookup);
	RowScan *scan = scan_filtered(customers->source, customers->columns, ROLE_COUNT, &filter, 1);

	while (scan_next(scan))
	{
		Customer *customer = look_up(lookup, scan);

		if (customer == NULL)
			continue;
		if (customer->terms != NULL)
			ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
					errmsg("column \"%s\" of %s has customer \"%s\" more than once", key->name,
						   customers->source->label, customer->key->text),
					errhint("Keep one row for each customer, or put the location on the orders."));
		customer->site = read_site(input, scan, &customers->location);
		customer->terms = read_terms(input, scan, customers->columns, NULL);
		if (has_spellings)
			add_own_spelling(input, customer, read_text(scan, key));
	}
}

static void
join_customer(const Input *input, Delivery *delivery, bool gives_location)
{
	const Customer *customer = delivery->customer != NULL ? delivery->customer->value : NULL;

	if (customer != NULL)
		delivery->customer = customer->key;
	if (customer == NULL || customer->terms == NULL)
	{
		if (gives_location)
			delivery->reasons |= BECAUSE(REASON_UNKNOWN_CUSTOMER);
		return;
	}
	if (gives_location)
		delivery->site.place = customer->site.place;
	if (delivery->site.contract_distance == NO_CONTRACT)
		delivery->site.contract_distance = customer->site.contract_distance;
	add_customer_terms(input, delivery, customer->terms);
}

/* As citext does, and text under a collation that ignores case or accents. */
static bool
equates_spellings(const Column *column)
{
	if (column->type == TEXTOID || column->type == VARCHAROID || column->type == BPCHAROID)
		return !get_collation_isdeterministic(column->collation);
	return is_string_type(column->type) && can_look_up(column);
}

void
read_customers(Input *input, Column *customer, const Customers *customers)
{
	Lookup *lookup;

	if (customers == NULL && (customer == NULL || !equates_spellings(customer)))
		return;

	lookup = gather_customers(input, customer->type,
							  customers != NULL ? customers->columns[ROLE_CUSTOMER] : customer);
	if (customers != NULL)
		read_rows(input, customers, lookup);
	destroy_lookup(lookup);

	for (int32 i = 0; i < input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		join_customer(input, &input->deliveries[i],
					  customers != NULL && has_location(&customers->location));
	}
}

const Key *
customer_spelled(const Key *spelling)
{
	const Customer *customer = spelling->value;

	return customer != NULL ? customer->key : spelling;
}
